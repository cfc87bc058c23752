// Exact numbers and dates, maps, XQuery's clauses and variables, as `auto` runs them.
import { describe, expect, test } from 'vitest';
import { ask } from '../../support/fixtures';

const ORDERS = `<orders xmlns:t="urn:tax">
  <order id="90071992547409931" kind="a"><sum>0.10</sum><on>2024-03-15</on><takes>PT5M</takes></order>
  <order id="90071992547409932" kind="b"><sum>0.20</sum><on>2023-12-31</on><takes>PT2H</takes></order>
  <order id="3" kind="a"><sum>1.005</sum><t:rate>7</t:rate></order>
</orders>`;

function answer(expression, options) {
  const { values, error } = ask(ORDERS, expression, options);
  return error?.message ?? values.join('|');
}

test.each([
  ["xs:date((//on)[1]) - xs:dayTimeDuration('P106D')", '2023-11-30'],
  ["xs:date('2024-01-31') + xs:yearMonthDuration('P1M')", '2024-02-29'],
  [
    "xs:dateTime('1999-12-31T24:00:00Z'), xs:time('23:30:00') + xs:dayTimeDuration('PT1H')",
    '2000-01-01T00:00:00Z|00:30:00',
  ],
  ['max(//takes/xs:dayTimeDuration(.)), sum(//takes/xs:dayTimeDuration(.))', 'PT2H|PT2H5M'],
  ['sum(//sum/xs:decimal(.)), round(xs:decimal((//sum)[3]), 2), 1 div 8', '1.305|1.01|0.125'],
  ['//order[xs:integer(@id) eq 90071992547409932]/@kind', 'b'],
  ['xs:float(0.1), xs:double(xs:float(0.5)), 1e6, round(35.425e0, 2)', '0.1|0.5|1.0E6|35.42'],
  ["//order[on > '2024-01-01']/@kind", 'a'],
  ["matches('a\nb', 'a.b', 's'), matches('a\nb', 'a.b'), matches('m', '\\p{Lu}', 'i')", 'true|false|false'],
  ["sort(('z', 'ä', 'a'), 'http://www.w3.org/2013/collation/UCA?lang=de')", 'a|ä|z'],
  ['//t:rate/namespace::*[name() eq "t"] ! string()', 'urn:tax'],
  ['json-to-xml(\'{"a":[1,2]}\')//number, xml-to-json(json-to-xml(\'{"a":"/"}\'))', '1|2|{"a":"\\/"}'],
  ["serialize(parse-xml('<a><b>x</b></a>'), map { 'indent': true() })", '<a>\n  <b>x</b>\n</a>'],
  // A map that has been changed is still what it was.
  [
    'let $a := map { 1: 1 }, $b := map:put($a, 2, 2), $c := map:put($a, 1, 3) return ($b, $a, $c, $b)',
    '{"1":1,"2":2}|{"1":1}|{"1":3}|{"1":1,"2":2}',
  ],
  // What is kept from round to round of a loop follows all that it reads.
  ['for $a in (1, 2), $b in (10, 20) return $b + sum((1 to $a) ! (. * $a))', '11|21|16|26'],
  ["(/, parse-xml('<order/>')) ! (for $n in (1, 2) return count(//order))", '3|3|1|1'],
  ['//order ! (for $n in (1, 2) return position() + 0)', '1|1|2|2|3|3'],
  [
    'let $f := function($f, $n) { if ($n = 0) then 0 else sum(for $i in 1 to 2 return $n * 1 + $f($f, $n - 1)) } return $f($f, 3)',
    '22',
  ],
  ['(for $n in (1, 2) return function() { $n * 2 }) ! .()', '2|4'],
])('%s', (expression, expected) => expect(answer(expression)).toBe(expected));

describe("XQuery's clauses", () => {
  test.each([
    ["for $o in //order where $o/@kind = 'a' order by xs:decimal($o/sum) descending return $o/sum", '1.005|0.10'],
    ['for $o in //order order by $o/on empty greatest return $o/sum', '0.20|0.10|1.005'],
    ['for $o in //order order by $o/on return $o/sum', '1.005|0.20|0.10'],
    ['for $o in //order group by $k := $o/@kind order by $k descending return $k || count($o)', 'b1|a2'],
    ['for $o at $n in //order let $k := $o/@kind group by $k count $c return $c || $k || sum($n)', '1a4|2b2'],
    ['for $o in //order group by $sum := $o/sum where $sum > 1 return $sum * 2', '2.01'],
    ['for $o in //order, $r allowing empty at $n in $o/t:rate return $n', '0|0|1'],
    ["declare namespace x = 'urn:tax'; //x:rate", '7'],
    ["declare default element namespace 'urn:tax'; count(//rate), count(//order)", '1|0'],
    ['xquery version "3.1"; declare variable $a := 2; declare variable $b external := $a + 1; $b', '3'],
  ])('%s', (expression, expected) => expect(answer(expression)).toBe(expected));

  test.each([
    'for $o in //order return <a>{$o}</a>',
    'for $o in //order return element a { $o }',
    'declare function local:f() { 1 }; local:f()',
    'try { 1 } catch * { 2 }',
    'typeswitch (1) case xs:integer return 1 default return 2',
    'for tumbling window $w in (1, 2) start when true() return 1',
  ])('%s is no XPath', (expression) =>
    expect(answer(expression, { dialect: 'xpath31' })).toMatch(/XQuery's .* are not supported/),
  );
});

describe('variables', () => {
  const variables = { kind: 'b', n: '1' };

  test.each([
    ['//order[@kind = $kind]/sum', 'xpath', '0.20'],
    ['//order[sum > $n]/@id', 'xpath', '3'],
    ['//order[sum > $n] ! ($n + 1)', 'xpath31', '2'],
    ['declare variable $n as xs:integer external; //order[$n]/sum', 'xpath31', '0.10'],
    ['.order[@kind=$kind].sum', 'xen', '0.20'],
    ['orders.order.find { it.@kind == kind }.sum', 'gpath', '0.20'],
  ])('%s', (expression, dialect, expected) => {
    expect(ask(ORDERS, expression, { variables })).toMatchObject({ dialect, values: [expected] });
    expect(answer(expression)).toMatch(/variable \$?(kind|n) has no value|no variable kind/);
  });

  test('a number counts as its text, and a list is refused', () => {
    const expression = '//order[@id = $id] ! @kind';
    expect(answer(expression, { variables: { id: 3 } })).toBe('a');
    expect(answer(expression, { variables: { id: [3] } })).toBe('The value of the variable id must be text.');
  });

  test('a minus that has become part of a name is corrected', () => {
    expect(ask(ORDERS, 'let $n := 2 return $n-1').corrections).toEqual(['let $n := 2 return $n -1']);
  });

  test('numbers that are ordered as strings get a hint, if that changes the answer', () => {
    const hints = (least) => ask(ORDERS, '//order[@id > $least] ! @kind', { variables: { least } }).hints;
    expect(hints('10')).toEqual([expect.stringContaining('compares "3" and "10" as strings')]);
    expect(hints('2')).toEqual([]);
  });

  test('a value is never read as syntax', () => {
    expect(answer('//order[@kind = $kind]', { variables: { kind: "' or '1" } })).toBe('');
  });
});

test('an error has its code and its place', () => {
  const expression = '1 + xs:integer(//order[1]/sum)';
  const { error } = ask(ORDERS, expression);
  expect([error.code, error.message]).toEqual(['FORG0001', 'FORG0001: "0.10" is not a valid xs:integer.']);
  expect(expression.slice(error.start, error.end)).toBe('xs:integer(//order[1]/sum)');
});

test('a document knows its URI', () => {
  expect(answer("document-uri(/), resolve-uri('b.xml')", { uri: 'file:///d/a.xml' })).toBe(
    'file:///d/a.xml|file:///d/b.xml',
  );
});

test('a large double prints in plain digits, unless the expression writes numbers with exponents', () => {
  const values = (expression) => ask('<r><p>1042500</p></r>', expression, { dialect: 'xpath31' }).values;
  expect(values('max(//p), string(max(//p))')).toEqual(['1042500', '1.0425E6']);
  expect(values('//p * 1e0')).toEqual(['1.0425E6']);
});
