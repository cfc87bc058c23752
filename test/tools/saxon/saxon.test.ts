// Saxon-HE judges generated expressions on dates, durations, decimals and FLWOR.
import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runQuery } from '../../../server/src/query/run-query';
import { parse } from '../../../server/src/tree/parse';
import { folderWith } from '../../support/folders.mjs';

const SAXON = '/usr/share/java/Saxon-HE.jar';

/** A template whose holes are filled from arbitraries. */
const shape = (texts, ...holes) => fc.tuple(...holes).map((values) => String.raw({ raw: texts }, ...values));
const between = (min, max, width = 1) => fc.integer({ min, max }).map((number) => String(number).padStart(width, '0'));
const among = (words) => fc.constantFrom(...words.split(' '));

const sign = fc.constantFrom('', '', '-');
const integer = shape`(${sign}${fc.oneof(between(1, 1000), fc.bigInt(1n, 10n ** 25n))})`;
const decimal = shape`(${sign}${fc.oneof(between(0, 999), fc.bigInt(0n, 10n ** 20n))}.${between(1, 9999, 4)})`;
const number = fc.oneof(integer, decimal);
const zone = among('Z +01:00 -05:00 +05:45 +14:00 -12:00');
const day = shape`${between(1583, 2400)}-${between(1, 12, 2)}-${fc.oneof(between(1, 31, 2), between(28, 31))}`;
const clock = shape`${between(0, 23, 2)}:${between(0, 59, 2)}:${between(0, 59, 2)}${fc.constantFrom('', '.5', '.125')}`;
const date = shape`xs:date('${day}${zone}')`;
const time = shape`xs:time('${clock}${zone}')`;
const dateTime = shape`xs:dateTime('${day}T${clock}${zone}')`;
const span = shape`xs:dayTimeDuration('${sign}P${between(0, 900)}DT${between(0, 99)}H${between(0, 99)}M${between(1, 99)}.25S')`;
const months = shape`xs:yearMonthDuration('${sign}P${between(0, 30)}Y${between(1, 30)}M')`;
// Saxon 9.9 miscounts a shift of more than a day.
const offset = shape`xs:dayTimeDuration('${sign}PT${between(0, 9)}H30M')`;
const [plusOrMinus, comparison] = [among('+ -'), among('eq lt ge')];
const keys = fc.array(between(1, 4), { minLength: 1, maxLength: 6 });

const EXPRESSIONS = [
  shape`${number} ${among('+ - * idiv mod')} ${number}`,
  // How many digits a quotient has is each processor's choice.
  shape`round(${number} div ${number}, 12)`,
  shape`${among('round round-half-to-even')}(${number}, ${between(-2, 4)})`,
  shape`${among('floor ceiling abs xs:integer')}(${decimal})`,
  shape`${among('sum max min')}((${number}, ${number}, ${number}))`,
  shape`format-number(${number}, '${among('#,##0.00 0 000.# 0.0% #.###;(#)')}')`,
  shape`${fc.oneof(date, dateTime)} ${plusOrMinus} ${fc.oneof(span, months)}`,
  shape`${time} ${plusOrMinus} ${span}`,
  ...[date, time, dateTime].flatMap((moment) => [
    shape`${moment} - ${moment}`,
    shape`${moment} ${comparison} ${moment}`,
  ]),
  ...[span, months].flatMap((duration) => [
    shape`${duration} ${fc.oneof(plusOrMinus, comparison)} ${duration}`,
    shape`${among('sum max min')}((${duration}, ${duration}, ${duration}))`,
    shape`${among('years months days hours minutes seconds')}-from-duration(${duration})`,
  ]),
  shape`${months} * ${between(-9, 99)}`,
  // Saxon 9.9 crashes on some products that have a fraction of a second.
  shape`${span.map((text) => text.replace('.25', ''))} * ${between(-9, 99)}`,
  shape`adjust-dateTime-to-timezone(${dateTime}, ${offset})`,
  shape`adjust-date-to-timezone(${date}, ${offset})`,
  shape`${among('xs:date xs:time xs:gYearMonth xs:gMonthDay')}(${dateTime})`,
  shape`format-dateTime(${dateTime}, '[FNn] [D1o] [MNn,*-3] [Y], day [d], week [W], [h]:[m]:[s] [Z]')`,
  shape`for $a at $n in (${keys}) where $a > 1 order by $a ${among('ascending descending')}, $n count $c return ($c, $n)`,
  shape`for $a at $n in (${keys}), $b in (${keys}) group by $k := ($a + $b) mod 3 order by $k return ($k, sum($n), count($b))`,
];

test('dates, durations, decimals and FLWOR give what Saxon gives', () => {
  const expressions = EXPRESSIONS.flatMap((each) => fc.sample(each, { seed: 1, numRuns: 80 }));
  const joined = expressions.map((expression) => `string-join((${expression}) ! string(), ' ')`);
  const guarded = joined.map((expression) => `try { ${expression} } catch * { 'error' }`);
  const { path } = folderWith({ 'all.xq': `string-join((${guarded.join(',\n')}), '&#10;')` });
  const args = ['-cp', SAXON, 'net.sf.saxon.Query', `-q:${path('all.xq')}`, '!method=text'];
  const expected = execFileSync('java', args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] }).split('\n');
  const tree = parse('<r/>');
  const differences = joined.flatMap((expression, at) => {
    const actual = runQuery({ tree, expression, dialect: 'xpath31' }).matches[0]?.text ?? 'error';
    return actual === expected[at] ? [] : `${expressions[at]} gives ${actual}, not ${expected[at]}`;
  });
  expect(differences.slice(0, 10)).toEqual([]);
  expect(expected.filter((line) => line === 'error').length).toBeLessThan(expected.length / 5);
});
