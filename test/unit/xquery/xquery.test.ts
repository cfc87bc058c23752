import { describe, expect, test } from 'vitest';
import { sourceXmlOf } from '../../../server/src/output/xml';
import { completeQuery } from '../../../server/src/query/complete-query';
import { isBuilt } from '../../../server/src/query/engine';
import { parse } from '../../../server/src/tree/parse';
import { ask, atCursor } from '../../support/fixtures';

const SHOP = `<shop xmlns:m="urn:maker">
  <item sku="1"><name>Kettle</name><m:brand m:id="7">Acme &amp; Co</m:brand></item>
  <item sku="2"><name>Lamp</name></item>
</shop>`;

/** Built nodes as XML, other matches as their text, or else the error. */
function answer(expression, options = {}, xml = SHOP) {
  const { matches, values, error } = ask(xml, expression, { dialect: 'xquery', ...options });
  const shown = values.map((value, at) => (isBuilt(matches[at]) ? sourceXmlOf(undefined, matches[at]) : value));
  return error?.message ?? shown.join('|');
}
const gives = (cases) => test.each(cases)('%s', (expression, expected) => expect(answer(expression)).toBe(expected));

test('auto knows a copy for an update', () => {
  expect(answer('copy $c := /* modify () return $c', { dialect: 'auto' })).toContain('updates are not supported');
});

describe('constructors', () => {
  gives([
    ['<a b="x{1, 2}y{3}">{1, 2}{3}<c/>{4}</a>', '<a b="x1 2y3">1 23<c/>4</a>'],
    ['<a> <b/> {1} &#32;<![CDATA[<&]]>{{}}</a>', '<a><b/>1  &lt;&amp;{}</a>'],
    ['declare boundary-space preserve; <a> {1} </a>', '<a> 1 </a>'],
    ['<a b="1\r\n2&#10;""">(: text :)\r\n</a>', '<a b="1 2&#10;&quot;">(: text :)\n</a>'],
    ['<a>{ 1, <b/>, 2, (3, 4), [5], text { 6 }, 7 }</a>', '<a>1<b/>2 3 4 567</a>'],
    ['count(<a>x{ "y", text { "" } }{ document { "z" } }</a>/node())', '1'],
    [
      'element { "m:a" } { attribute b { 1 }, comment { "c" }, processing-instruction p { " d" } }',
      '<m:a xmlns:m="urn:maker" b="1"><!--c--><?p d?></m:a>',
    ],
    ['attribute a { "<" }, text { () }, document { <a/>, <!--b--> }', 'a="&lt;"|<a/><!--b-->'],
    ['``[a `{ 1, 2 }` &amp; {b}]``', 'a 1 2 &amp; {b}'],
    ['"&lt;&#x41;"', '<A'],
  ]);
});

describe('a built node', () => {
  gives([
    ['count((for $n in 1 to 3 return <a/>)/.)', '3'],
    ['declare function local:f() { <a/> }; count((1 to 3) ! local:f() | ())', '3'],
    ['count(distinct-values((1 to 3) ! generate-id(<a/>)))', '3'],
    ['let $a := <a/> return count((for $n in 1 to 3 return $a)/.)', '1'],
    ['declare variable $a := <a/>; $a is $a, <b>{ $a }</b>/a is $a', 'true|false'],
    [
      'let $a := <a><b/><c/></a> return ($a/.., $a/preceding::*, $a/following-sibling::*, $a/c/preceding::*, root($a/b))',
      '<b/>|<a><b/><c/></a>',
    ],
    ['for $a in (<a n="2"/>, <a n="1"/>) order by $a/@n return $a', '<a n="1"/>|<a n="2"/>'],
    ['document { <a><b/></a> }/a/b/(/a/name())', 'a'],
    ['let $a := <a>{ (1 to 99) ! <b/> }</a> return (count($a//b), <c/>/name(), count($a//c))', '99|c|0'],
    ['serialize(<a><b>x</b></a>, map { "indent": true() })', '<a>\n  <b>x</b>\n</a>'],
    ['serialize(text { "a<" }, map { "method": "html", "cdata-section-elements": xs:QName("b") })', 'a&lt;'],
    ['<r>{ try { <a><b/>{ attribute c {} }</a> } catch * { <d/> } }</r>', '<r><d/></r>'],
  ]);
});

describe('namespaces', () => {
  gives([
    ['<a>{ //m:brand }</a>', '<a><m:brand xmlns:m="urn:maker" m:id="7">Acme &amp; Co</m:brand></a>'],
    [
      '<a xmlns="urn:a">{ //item[2]/name }<b/></a>',
      '<a xmlns="urn:a"><name xmlns:m="urn:maker" xmlns="">Lamp</name><b/></a>',
    ],
    ['declare copy-namespaces no-preserve, inherit; <a>{ //item[2]/name }</a>', '<a><name>Lamp</name></a>'],
    [
      'declare copy-namespaces preserve, no-inherit; let $b := <b/> return <a xmlns:p="u">{ $b }</a> ! (., in-scope-prefixes(b))',
      '<a xmlns:p="u"><b/></a>|xml',
    ],
    ['<a xmlns:m="other">{ //@*:id }</a>', '<a xmlns:m="other" xmlns:m0="urn:maker" m0:id="7"/>'],
    ['<a b="{ count(//p:brand) }" xmlns:p="urn:maker"/>', '<a xmlns:p="urn:maker" b="1"/>'],
    ['<a>{ namespace p { "u" } }</a>', '<a xmlns:p="u"/>'],
    [
      'declare function local:f() { xs:QName("n") }; <a xmlns="u">{ (xs:QName("n"), local:f()) ! ("[" || namespace-uri-from-QName(.) || "]") }</a>',
      '<a xmlns="u">[u] []</a>',
    ],
  ]);

  test("a constructor's default namespace hides the document's names only if namespaces are strict", () => {
    const count = (strictNamespaces) => answer('string(<a xmlns="urn:a">{ count(//item) }</a>)', { strictNamespaces });
    expect([count(false), count(true)]).toEqual(['2', '0']);
  });
});

describe('the prolog and the other expressions', () => {
  gives([
    [
      'declare variable $a := local:f(); declare function local:f() { $b + 1 }; declare variable $b := count(//item); $a',
      '3',
    ],
    [
      'declare function local:f($a) { 1 }; declare function local:f($a, $b) { $a + $b }; local:f(?, 2)(3), 4 => local:f(), function-lookup(xs:QName("local:f"), 2)(1, 1)',
      '5|1|2',
    ],
    ['declare context item := //item[2]; string(name)', 'Lamp'],
    ['declare default order empty greatest; for $i in //item order by $i/m:brand return $i/@sku', '1|2'],
    [
      'declare default collation "http://www.w3.org/2005/xpath-functions/collation/html-ascii-case-insensitive"; //item[name = "LAMP"]/@sku, distinct-values(("a", "A"))',
      '2|a',
    ],
    [
      'declare default decimal-format decimal-separator="," grouping-separator="."; format-number(-1234.5, "#.##0,00 €")',
      '-1.234,50 €',
    ],
    ['declare base-uri "http://a/b/"; base-uri(<c xml:base="d"/>), resolve-uri("e")', 'http://a/b/d|http://a/b/e'],
    [
      '(1, "a", <b/>) ! (typeswitch (.) case $n as xs:integer | xs:double return $n + 1 case element(b) return "b" default $d return $d)',
      '2|a|b',
    ],
    ['switch (()) case 1 return 1 case 2 case () return 2 default return 3', '2'],
    [
      'try {\n error(QName("u", "e"), "why", 5) } catch err:* { 0 } catch Q{u}e { $err:description, $err:value, $err:line-number }',
      'why|5|2',
    ],
    [
      'for sliding window $w in 1 to 4 start at $s when true() only end $last at $e when $e - $s = 2 return sum($w) || "/" || $last',
      '6/3|9/4',
    ],
    ['for $n in (1, 2, 3) group by $k as xs:integer := $n mod 2 order by $k return sum($n)', '2|4'],
  ]);

  test('a given variable is cast to its declared type, and a function sees one that is not declared', () => {
    const query =
      'declare variable $n as xs:integer external; declare function local:f() { $m }; //item[$n]/name, local:f()';
    expect(answer(query, { variables: { n: '2', m: 'x' } })).toBe('Lamp|x');
  });

  test.each([
    'declare function local:f($n as xs:integer) as xs:integer { if ($n = 0) then 0 else let $m := $n - 1 return local:f($m) }; local:f(50000)',
    'declare function local:a($n) { switch ($n) case 0 return 0 default return local:b($n - 1) }; declare function local:b($n) { local:a($n) }; local:a(50000)',
    'declare function local:f($n) { typeswitch ($n[. > 0]) case $m as xs:integer return local:f($m - 1) default return 0 }; local:f(50000)',
    'let $f := function($f, $n) { if ($n = 0) then 0 else $f($f, $n - 1) } return $f($f, 50000)',
  ])('a tail call takes no stack: %s', (expression) => expect(answer(expression)).toBe('0'));
});

test.each([
  ['<a><b></a>', 'XQST0118: Expected </b>, not </a>.', 'a'],
  ['<a b={1}/>', 'a value in quotes', '{'],
  ['<a>b & c</a>', 'Write &amp;', '&'],
  ['<a>{ //name, //@sku }</a>', 'The attribute sku must come before', '<a>{ //name, //@sku }</a>'],
  ['element { "a b" } {}', 'XQDY0074', '{ "a b" }'],
  ['<a/>/(//b)', 'A built node is in no document', '//b'],
  ['declare function local:total() { 1 }; local:totl()', 'Did you mean local:total()?', 'local:totl'],
  ['declare function local:f($a) { 1 }; local:f()', 'takes 1 argument, not 0', 'local:f'],
  [
    'declare function local:f() as xs:integer { local:g() }; declare function local:g() { "a" }; local:f()',
    'the result of local:f()',
    'local:f()',
  ],
  ['declare variable $a := local:f(); declare function local:f() { $a }; $a', '$a depends on itself', '$a'],
  ['declare variable $a := 1 div 0; try { $a } catch * { 0 }', 'FOAR0001', '1 div 0'],
  ['try { 1 to 99999999999 } catch * { 0 }', 'XPDY0130', '1 to 99999999999'],
  ['declare option output:use-character-maps "a"; 1', 'XQST0109', 'output:use-character-maps'],
  ['<a>{ for $a at $n as xs:integer in 1 return $a }</a>', "Expected 'in'", 'as'],
  ['delete node //a', "XQuery's updates are not supported.", 'delete node //a'],
])('%s is an error at its place', (expression, message, part) => {
  const { error, dialect } = ask(SHOP, expression);
  expect([dialect, error.message, expression.slice(error.start, error.end)]).toEqual([
    'xquery',
    expect.stringContaining(message),
    part,
  ]);
});

test.each([
  ['<a>r.b.size()</a>', 'xquery'],
  ['xquery encoding "utf-8"; 1', 'xquery'],
  ['for $i in m:f(//item) return <a/>', 'xquery'],
  ['for $i in //item return "&amp;"', 'xpath31'],
  ['element', 'xen'],
  ['//item[', 'xpath'],
])('auto takes %s for %s', (expression, dialect) => expect(ask(SHOP, expression).dialect).toBe(dialect));

test('a path inside a constructor is corrected', () => {
  expect(ask(SHOP, '<list>{ //itme }</list>').corrections).toEqual(['<list>{ //item }</list>']);
  expect(ask(SHOP, '<list/>')).toMatchObject({ hints: [], corrections: [] });
});

test('an output declaration gets a hint', () => {
  expect(ask(SHOP, 'declare option output:indent "yes"; <a>1</a>').hints).toEqual([
    expect.stringContaining('serialize()'),
  ]);
});

test.each([
  'for $i in //item return <a>{ $i/na‸',
  'for $i in //item return <a><b>{ $i/na‸ }</b></a>',
  'for $i in //item return <a b="{ $i/na‸ }"/>',
  "for $i in //item return <a>it's { $i/na‸",
  'declare function local:f($a) { $a }; local:f(//item/na‸',
  'try { //item/na‸',
])('%s is completed', (fixture) => {
  const { text: expression, offset } = atCursor(fixture);
  const { items } = completeQuery({ tree: parse(SHOP), expression }, offset);
  expect(items[0]?.label).toBe('name');
});

test('no beginning of a query makes completion or the query throw', () => {
  const query = `declare namespace p = "u"; declare variable $v external := 1; declare %private function p:f($a) { $a };
    <p:a b="{ p:f(//item[<c/> or $v]/@sku) }" xmlns:q="v"><!--c--><?p d?>{ \`\`[a\`{1}\`]\`\`, typeswitch (1) case node() return 1
    default return try { for tumbling window $w in //item start when true() return element e { $w } } catch * { (# p:x #) { 1 } } }</p:a>`;
  const tree = parse(SHOP);
  for (let end = 1; end < query.length; end++) {
    const expression = query.slice(0, end);
    expect(completeQuery({ tree, expression, dialect: 'xquery' }, end).dialect).toBe('xquery');
    expect(ask(SHOP, expression, { dialect: 'xquery' }).dialect).toBe('xquery');
  }
  expect(ask(SHOP, query).error).toBeUndefined();
});
