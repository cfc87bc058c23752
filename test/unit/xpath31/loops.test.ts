// Shortcuts that keep loops linear must not change an answer.
import { describe, expect, test } from 'vitest';
import { OPTIMISER } from '../../../server/src/query/lookup';
import { ask, measure } from '../../support/fixtures';
import { growthOf, LINEAR } from '../../support/work';

function list(length) {
  const items = Array.from(
    { length },
    (_, n) => `<i id="${n}" ref="${length - 1 - n}"><k>${n % 3}</k><k>0${n % 2}</k></i>`,
  );
  return `<r>${items.join('')}</r>`;
}

function answer(xml, expression) {
  const { values, error } = ask(xml, expression, { dialect: 'xpath31' });
  return error?.message ?? values.join('|');
}

describe('a join answers as a scan does', () => {
  const xml = list(20);
  const rounds = [
    "('1', '2', '01', '1', 'x')",
    '(1, 2, 1)',
    '//k',
    "('1', '2', 0, '0')",
    "('1', '2', '3') ! xs:anyURI(.)",
  ];

  test.each([
    '//i[k = $v]/@id',
    '//i[$v = k][2]/@id',
    '//i[position() > 2][k = $v]/@id',
    '//k[2][. = $v]/../@id',
    '//i[@id = $v]/following-sibling::i[k = $v]/@id',
    '$all[k = $v]/@id',
    '$all/k[. = $v]/../@id',
    '$backwards[k = $v] ! @id',
    '$twice[k = $v] ! @id',
    '$ids[. = $v]',
    'exists(//i[@id = $v])',
    'root()//i[k = $v]/@id',
    'for $i in //i where $i/k = $v return $i/@id',
    'for $i in $twice, $n in (1, 2) let $id := $i/@id where $v = $i/k and $id > $n return $id',
    'for $id in $ids where $id = $v return $id',
    'for $i at $n in //i where $i/k = $v return $n',
    'for $i in //i count $n where $i/k = $v return $n',
    'for $i allowing empty in //i where $i/k = $v return $i/@id',
    'for $i in //i let $v := $i/@id where $i/k = $v return $v',
    '//i[2] ! (for $i in //i where k = $v return $i/@id)',
    "let $v := ($v, '2', '00') return //i[k = $v]/@id",
  ])('%s', (body) => {
    const start = 'let $all := //i, $backwards := reverse($all), $twice := ($all, $all), $ids := //@id/data()';
    for (const values of rounds) {
      const run = (text) => answer(xml, `${start} for $v in ${values} return (${text}, ';')`);
      OPTIMISER.isOn = false;
      const scanned = run(body);
      OPTIMISER.isOn = true;
      expect(scanned).toMatch(/;$/);
      expect(run(body)).toBe(scanned);
    }
  });
});

describe('linear time', () => {
  test.each([
    ['count(for $i in //i return //i[@id = $i/@ref])', (n) => [n]],
    ['count(for $i in //i return root()//i[@id = $i/@ref])', (n) => [n]],
    ['count(for $i in //i, $other in //i where $other/@id = $i/@ref return $other)', (n) => [n]],
    ['let $all := //i return count(for $ref in //@ref return $all[$ref = @id])', (n) => [n]],
    ['count(//i[exists(following-sibling::i)]), count(//i[empty(preceding-sibling::i)])', (n) => [n - 1, 1]],
    ['let $some := //i[@id > 9] return count(//i[. except $some])', () => [10]],
    ['(//i ! path())[last()]', (n) => [`/Q{}r[1]/Q{}i[${n}]`]],
    ['map:size(fold-left(//@id, map {}, function($map, $id) { map:merge(($map, map { $id: 1 })) }))', (n) => [n]],
    ['//@id[. = max(//@id)]', (n) => [n - 1]],
    ['count(distinct-values(//@id))', (n) => [n]],
    ['count(//i except //i[position() > 1])', () => [1]],
  ])('%s', (expression, expected) => {
    const stepsFor = (length) => {
      const { steps, values } = measure(list(length), expression, { dialect: 'xpath31' });
      expect(values).toEqual(expected(length).map(String));
      return steps;
    };
    expect(growthOf(stepsFor)).toBeLessThan(LINEAR);
  });
});

test.each([
  ['exists(/r/0), empty(/r/false()), exists(/), boolean(/r/0)', 'true|false|true|false'],
  [
    "let $a := map { 1: 1, 3: 3, 4: 4 }, $b := map:merge(($a, map { 2: 2 }, $a), map { 'duplicates': 'combine' }) return ($b, $a)",
    '{"1":[1,1],"3":[3,3],"4":[4,4],"2":2}|{"1":1,"3":3,"4":4}',
  ],
])('%s', (expression, expected) => expect(answer('<r/>', expression)).toBe(expected));
