import { readFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { attempt } from '../../../server/src/query/engine';
import { xpath31Engine } from '../../../server/src/query/xpath31/engine';
import { REFUSED } from '../../../server/src/query/xpath31/functions/context';
import { parse } from '../../../server/src/tree/parse';
import { ask } from '../../support/fixtures';
import { SHOP } from '../query/shop';

const xpath31 = (expression, xml = SHOP, options = {}) => ask(xml, expression, { dialect: 'xpath31', ...options });

function answer(expression, xml = SHOP) {
  const { values, error } = xpath31(expression, xml);
  return error?.message ?? values.join('|');
}

describe('supplied functions', () => {
  test.each([
    ["matches('Ab', '^a', 'i')", 'true'],
    ["matches('a\nb', '^b$', 'm'), matches('a\nb', '^b$'), matches('a\nb', 'a.b', 's')", 'true|false|true'],
    ["matches('ab', 'a b', 'x'), matches('a.', '.', 'q'), matches('ab', '.', 'q')", 'true|true|false'],
    ["('b', 'e', '-') ! matches(., '[a-z-[aeiou]]')", 'true|false|false'],
    [
      "matches('水', '\\p{IsCJKUnifiedIdeographs}'), matches('a-1', '^\\i\\c*$'), matches('٣', '\\d')",
      'true|true|true',
    ],
    ["replace('abAB', 'a(b)', '[$0$1\\$]', 'i')", '[abb$][ABB$]'],
    ["replace('abc', '(a)', '$12')", 'a2bc'],
    ["tokenize('1A2a', '(a)', 'i'), tokenize(' x  y ')", '1|2||x|y'],
    ["analyze-string('a12', '(\\d)(\\d)')/fn:match/fn:group[@nr = 2]", '2'],
    ["analyze-string('a1<', '\\d')/* ! (name() || .)", 'non-matcha|match1|non-match<'],
    ['sort((10, 9, 0e0 div 0))', 'NaN|9|10'],
    ["sort(('😀', 'ｚ', 'a'))", 'a|ｚ|😀'],
    ['sort(//name), sort(//name/string-length())', ' Desk fan |Kettle|Lamp|4|6|10'],
    ['sort(//@sku, (), function($sku) { -$sku }) ! name(..)', 'item|item|item'],
    ['sort(//item, (), function($item) { $item/@status, -$item/@sku }) ! @sku', '3|1|2'],
    [
      "sort(('P1D', 'PT2H') ! xs:dayTimeDuration(.)), sort(('2020-02-01', '2019-12-31') ! xs:date(.))[1]",
      'PT2H|P1D|2019-12-31',
    ],
    ['array:sort([(3, 1), 2])', '[2,[3,1]]'],
    ["distinct-values((1, 1.0, '1')), distinct-values((2, 2e0))", '1|1|2'],
    ["format-number(1234567.891, '#,##0.00')", '1,234,567.89'],
    ["format-number(12345678, '##,##,##0')", '123,45,678'],
    ["(0.5, 1.5, 2.5) ! format-number(., '#')", '0|2|2'],
    ["format-number(0.14, '01%'), format-number(-6, '000'), format-number(-6, '0;(0)')", '14%|-006|(6)'],
    [
      "format-number(0.234, '#.00e0'), format-number(12345.678, '00.000e00'), format-number(.5, '#.##')",
      '0.23e0|12.346e03|.5',
    ],
    ["format-number((), '0'), format-number(//price, '$0.0 each')", 'NaN|$25.1 each'],
    ["format-date(//date, '[FNn], [D1o] [MNn,*-3] [Y] [[[Y01]]] [YI] [W]')", 'Monday, 1st Jan 2024 [24] MMXXIV 1'],
    [
      "format-dateTime(xs:dateTime('2024-03-01T15:04:05.12+05:30'), '[h]:[m]:[s].[f001] [PN] [z]')",
      '3:04:05.120 PM GMT+05:30',
    ],
    ["format-time(xs:time('00:04:05Z'), '[H01][m] [Z01:01t] [Z0000]')", '0004 Z +0000'],
    [
      '(//name)[2]/path(), //@note/path()',
      '/Q{}shop[1]/Q{}aisle[1]/Q{}item[2]/Q{}name[1]|/Q{}shop[1]/Q{}aisle[2]/Q{}item[1]/@note',
    ],
    ['(innermost(//aisle | //b), outermost(//aisle | //b)) ! name()', 'aisle|b|aisle|aisle'],
    [
      "serialize(//text), parse-xml('<a><b>&lt;</b></a>')//b/serialize(.)",
      '<text xmlns:m="urn:m">hand <b>woven</b> wool</text>|<b>&lt;</b>',
    ],
    ["in-scope-prefixes(/*), namespace-uri-from-QName(resolve-QName('m:a', /*))", 'm|xml|urn:m'],
    ["for-each-pair((1, 2), (3, 4, 5), function($a, $b) { $a + $b }), contains-token('a b', 'b')", '4|6|true'],
    [
      "string-length(normalize-unicode('é', 'NFD')), escape-html-uri('a é'), resolve-uri('../b', 'http://x/a/c')",
      '2|a %C3%A9|http://x/b',
    ],
    ["filter(//name, matches(?, 'l', 'i')), for-each('a b', tokenize#1)", 'Kettle|Lamp|a|b'],
    ["('a', 'b') ! distinct-values(.[. = 'a'])", 'a'],
    ["(parse-xml('<a/>'), parse-xml('<b/>'))[upper-case(string-join(//b/name())) eq 'B' or 1 to 0]/*/name()", 'b'],
    ['count((//item/child::attribute(sku), //item/@element(), //item/@text())), count(//item/@node())', '0|7'],
    ['(1, 2) treat as item()+', '1|2'],
    ['deep-equal(//item[1], //item[1]), deep-equal((//name)[1], (//name)[2]), has-children(//b)', 'true|false|true'],
  ])('%s', (expression, values) => expect(answer(expression)).toBe(values));

  test('id() follows the DTD and xml:id, as in XPath 1.0', () => {
    expect(answer("id(('b a')) ! name()", '<r><x xml:id="a"/><y id="b"/></r>')).toBe('x');
  });

  test('the manual lists all that is refused', () => {
    const manual = readFileSync(new URL('../../../docs/xpath31.md', import.meta.url), 'utf8');
    expect(REFUSED.map(({ label }) => label).filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
  });
});

describe('results', () => {
  test('each item has its kind, and a map or an array is JSON', () => {
    const { matches } = xpath31("1.5, true(), xs:date('2020-01-01'), [//b, ()], map { '__proto__': (1, 'a\"') }, //b");
    expect(matches).toEqual([
      { kind: 'number', text: '1.5' },
      { kind: 'boolean', text: 'true' },
      { kind: 'string', text: '2020-01-01' },
      { kind: 'array', text: '["woven",null]' },
      { kind: 'map', text: '{"__proto__":[1,"a\\""]}' },
      ask(SHOP, '//b').matches[0],
    ]);
  });

  test('a relative path starts at the context', () => {
    expect(
      xpath31('item ! upper-case(name) ! .', SHOP, { context: ask(SHOP, '//aisle[2]').matches[0] }).values,
    ).toEqual(['LAMP']);
  });

  test('namespaces follow the rules of XPath 1.0', () => {
    const xml = '<r xmlns="urn:d" xmlns:xs="urn:mine"><a>1</a><xs:a>2</xs:a><u:a>3</u:a></r>';
    expect(xpath31('max(//a)', xml)).toMatchObject({
      values: ['1'],
      hints: expect.arrayContaining([expect.stringMatching(/default namespace/)]),
    });
    expect(xpath31('max(//a)', xml, { strictNamespaces: true }).values).toEqual([]);
    expect(xpath31('max(//d:a)', xml, { namespaces: { d: 'urn:d' } }).values).toEqual(['1']);
    expect(answer('xs:integer(//xs:a), //u:a, count(//*:a), //Q{urn:d}a', xml)).toBe('2|3|3|1');
    expect(answer('if (1) then 1 else //nope:a', xml)).toMatch(/prefix nope/);
  });

  test.each([
    ['distinct-values(//itme/@sku)', 'distinct-values(//item/@sku)'],
    ['for $i in //item order by $i/@sku return $i/nmae', 'for $i in //item order by $i/@sku return $i/name'],
    ["reverse(//item[name eq 'kettle'])", "reverse(//item[name eq 'Kettle'])"],
    ["//item[matches(name, 'K')]/prise", "//item[matches(name, 'K')]/price"],
    ["for $n in //item[matches(nam, 'K')] return 1", "for $n in //item[matches(name, 'K')] return 1"],
  ])('%s is corrected', (expression, correction) => expect(xpath31(expression).corrections).toEqual([correction]));

  test("an empty result gets no hint about XPath 1.0's comparisons", () => {
    expect(xpath31("//item[date > '2030']").hints).toEqual([
      "Nothing passes [date > '2030'] after //item (3 matches).",
    ]);
  });

  test('a caller can do without the explanation', () => {
    expect(xpath31('max(//itme)', SHOP, { explains: false }).hints).toEqual([]);
  });

  test('completion offers names and functions', () => {
    const labels = (expression) =>
      xpath31Engine.complete({ tree: parse(SHOP), expression }, expression.length).map(({ label }) => label);
    expect(labels('distinct-values(//item/@s')).toEqual(['sku', 'status']);
    expect(labels('for $a in //item where $a/@s')).toEqual(['sku', 'status']);
    expect(labels('for $a in //item[@s')).toEqual(['sku', 'status']);
    expect(labels("//item[matches(name, 'K')] ! upper-case(@sk")).toEqual(['sku']);
    expect(labels("//item[name eq 'Ke")).toEqual(['Kettle']);
    expect(labels('for $a in //item return format-nu')).toEqual(['format-number()']);
  });
});

describe('errors', () => {
  test.each([
    ['1 +', /Expected a path, a value or a function/, ''],
    ['for $a in 1 retrun $a', /Expected 'return'/, 'retrun'],
    ['1 = 2 = 3', /Expected an operator or the end/, '='],
    ["//a[. ~ 'x']", /Expected '\]'/, '~'],
    ['<a/>', /XQuery's constructors of nodes are not supported/, '<a/>'],
    ['1 (: (: :)', /lacks its closing/, '(: (: :)'],
    ['1 + upper-cas(.)', /Did you mean upper-case/, 'upper-cas'],
    ['reverse(1, 2)', /cannot take 2 arguments/, 'reverse'],
    ['(let $a := 1 return $a), $a', /XPST0008: The variable \$a has no value/, '$a'],
  ])('check rejects %s', (expression, message, place) => {
    const { message: actual, start, end } = attempt(() => xpath31Engine.check(expression, {}));
    expect([actual, expression.slice(start, end)]).toEqual([expect.stringMatching(message), place]);
  });

  test.each([
    ["doc('package.json')", /reads only its document/],
    ['//item[name > 3]', /FORG0001/],
    ["//aisle[contains(item, 'x')]", /XPTY0004/],
    ['//item/(name, 1)', /XPTY0018/],
    ['(1, 2)/a', /XPTY0019/],
    ["sort((1, 'a'))", /XPTY0004/],
    ["matches('a', '(?=a)')", /FORX0002/],
    ["tokenize('a', 'b*')", /FORX0003/],
    ["format-number(1, '0#')", /FODF1310/],
    ["format-date(//date, '[H]')", /FOFD1350/],
    ["xs:integer('x')", /^FORG0001/],
    ['count#1', /Call it/],
    ['1 to 1000000000', /limit of 10,000,000/],
  ])('%s fails', (expression, message) => expect(xpath31(expression).error.message).toMatch(message));
});

describe('limits', () => {
  test.each([
    ['brackets', `${'abs('.repeat(199)}1${')'.repeat(199)}`, '1'],
    ['alternatives', `0${' or 0'.repeat(5000)} or 1`, 'true'],
    ['terms', `1${'+1'.repeat(5000)}`, '5001'],
    ['steps', `/*${'/.'.repeat(5000)}/name()`, 'shop'],
  ])('many %s work', (_, expression, value) => expect(answer(expression)).toBe(value));

  test.each([
    ['let $f := function($f) { $f($f) } return $f($f)', /^XPDY0130: The query calls itself/],
    ['fold-left(1 to 40, 1, function($all, $n) { $all, $all })', /^XPDY0130: .* limit/],
    ['fold-left(1 to 40, 3, function($all, $n) { $all * $all })', /^FOAR0002: .* 100,000 digits/],
    ['fold-left(1 to 60, 0.1, function($all, $n) { $all * $all }) > 0', /^FOAR0002: .* 100,000 digits/],
    ["translate(fold-left(1 to 27, 'a', function($all, $n) { $all || $all }), 'a', 'b')", /^XPDY0130: .* limit/],
    ["replace(fold-left(1 to 23, 'a', function($all, $n) { $all || $all }), 'a', 'b')", /^XPDY0130: The pattern/],
    [`${'('.repeat(201)}1${')'.repeat(201)}`, /deeper than the limit/],
    [`1${' => abs()'.repeat(500)}`, /deeper than the limit/],
  ])('%s ends in a message', (expression, message) => expect(answer(expression)).toMatch(message));

  test('long texts count towards the memory', () => {
    let heapUsed = 0;
    const spy = vi
      .spyOn(process, 'memoryUsage')
      .mockImplementation(() => ({ heapUsed: (heapUsed += 1e9), external: 0 }));
    const long = "fold-left(1 to 20, 'a', function($all, $n) { $all || $all })";
    const message = answer(`let $long := ${long} return count((1 to 200) ! substring($long, .))`);
    spy.mockRestore();
    expect(message).toMatch(/memory limit/);
  });

  test('a deep document works', () => {
    const deep = `${'<a>'.repeat(10_000)}1${'</a>'.repeat(10_000)}`;
    expect(answer('xs:integer(/), string-length(serialize(/)), count(innermost(//a)/ancestor::*)', deep)).toBe(
      '1|70001|9999',
    );
  });
});

test.each([
  ['<base href="https://b.example/docs/">', 'https://b.example/docs/intro.html'],
  ['<base target="_top"><base href=" ../up/#top "><base href="/second/">', 'https://a.example/up/intro.html'],
  ['<svg><base href="/svg/"/></svg>', 'https://a.example/x/intro.html'],
])('a link is resolved against %s', (head, link) => {
  const options = { html: true, uri: 'https://a.example/x/page.html' };
  const expression = '//a/(resolve-uri(@href, base-uri(.)), resolve-uri(@href), resolve-uri(@href, base-uri(/)))';
  expect(xpath31(expression, `${head}<a href="intro.html">i</a>`, options).values).toEqual([link, link, link]);
});

test('an element called base means nothing in XML', () => {
  expect(xpath31('base-uri(/r)', '<r><base href="/b/"/></r>', { uri: 'file:///a.xml' }).values).toEqual([
    'file:///a.xml',
  ]);
});
