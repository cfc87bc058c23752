// test/tools/gpath/scripts.test.ts compares what scripts give with Groovy.
import { expect, test } from 'vitest';
import { ask } from '../../support/fixtures';

const XML = '<x:r xmlns:x="urn:x" k="0"><a k="1"><n>p</n><a k="2"><n>q</n></a><n>r</n></a><x:a k="3"/><n>s</n></x:r>';

test.each([
  ["'x:r'.'x:a'.@k", ['3']],
  ["'x:r'.a[0].children().size()", ['3']],
  ["'x:r'.length()", ['3']],
  ['**.find { it.@k == 2 }.n', ['q']],
  ['r..n', ['p', 'q', 'r', 's']],
  ['r..a..n', ['p', 'q', 'r']],
  ['r..a.n.size()', ['3']],
  ['r..@k', ['0', '1', '2', '3']],
  ["r..'x:a'.@k", ['3']],
  ['r..n[1..2]', ['q', 'r']],
  ['def n = 1; r..n[0..n]', ['p', 'q']],
  ['println -1', ['-1']],
  // The box has turned their line ends into spaces.
  ['r.a.each { if (it.@k == 1) return println it.@k }', ['3']],
  ['def n = 0 r.a.each { println it.@k it.n.each { n++ } n += 5 if (n > 9) println n }', ['1', '3', '12']],
  ['r.none.each { println it }', []],
  ['def grow = { it << 1; it.size() }; grow.call(r.a.list())', ['3']],
  ['def f = { a, b, c, d -> a + d }; f.call(1, 2, 3, 4)', ['5']],
])('%s', (expression, values) => {
  expect(ask(XML, expression)).toMatchObject({ dialect: 'gpath', values });
});

test('a step from many nested nodes loses none', () => {
  const xml = `<r>${'<a><a><n/></a><n/></a>'.repeat(100)}</r>`;
  expect(ask(xml, '[r..a.n.size(), r..a.n.parent().size()]').values).toEqual(['200', '200']);
});

test.each(['m.all << it', "m.get('all', []) << it", 'm.all.add(it)', 'm.all.addAll([it])'])(
  'a list that is filled counts once against the limit: %s',
  (fill) => expect(ask(XML, `def m = [all: []]; (1..20000).each { ${fill} }; m.all.size()`).values).toEqual(['20000']),
);

test('a comment that hides the lines after it is named', () => {
  expect(ask(XML, 'def all = r.a // every one all.size()').hints).toEqual([expect.stringContaining('is a comment')]);
  expect(ask(XML, 'r.a.each { // one println it }').error.message).toContain('is a comment');
  expect(ask(XML, 'r.a.size() // how many').hints).toEqual([]);
});

test('a printed node keeps its place', () => {
  expect(ask(XML, 'r.a.each { println it.@k }').matches).toEqual(Array.from(ask(XML, 'r.a.@k').matches));
});

test('an element may be called print or println', () => {
  const xml = '<print><println>1</println></print>';
  for (const expression of ['print', 'print.println', 'println', 'println[1]', '//println'])
    expect(ask(xml, expression).values).toEqual(['1']);
});

test.each([
  ['def f = { f() }; f()', /deeper than the limit/],
  ['def f = { [it].collect(f) }; f(1)', /deeper than the limit/],
  ['def f = { n -> n > 99 ? 0 : f(n + 1) + f(n + 1) }; f(0)', /more often than the limit/],
  ['(1..5000).each { (1..5000).each { println "" } }', /prints more than the limit/],
  ["(1..5000).each { print 'a' * 1000000 }", /prints more than the limit/],
  ['def big = (1..1000000).toList(); (1..99).collect { [].addAll(big) }', /exceed the limit/],
  ['def f = { it }; f', /Call it/],
  ['[1, 2].inject(0) { sum, key, value -> sum + key }', /has 3 parameters/],
  ['r.a.each { break }', /no break/],
  ['def a = r.a; a.@k = 1', /not in nodes/],
])(
  '%s ends in a message',
  (expression, message) => expect(ask(XML, expression).error.message).toMatch(message),
  30_000,
);

test.each([
  ['r.a.each { println it.@kk }', 'r.a.each { println it.@k }'],
  ['r.a.each { it.@k }', 'r.a.collect { it.@k }'],
  ['r..aa', 'r..a'],
  ['r.a.each { k = it.@k; println k }', 'r.a.each { def k = it.@k; println k }'],
  ['r.a.findAll { k = 1 }', 'r.a.findAll { it.@k == 1 }'],
  ["import groovy.xml.* def p = new XmlSlurper().parse(new File('a.xml')) p.a", 'def p = root p.a'],
  ['new groovy.xml.XmlSlurper(false, false).parseText(text).a', 'root.a'],
  ['r..n.length()', 'r..n.size()'],
  ['def l = []; def f = { l += it }; (1..9000).each(f)', 'def l = []; def f = { l << it }; (1..9000).each(f)'],
  ["r.a*.attribute('k')", "r.a*.attributes()*.get('k')"],
  ["'123'.contains(r.a[0].@k)", "'123'.contains(r.a[0].@k.text())"],
  ["'x:rr'.a", "'r'.a"],
  ['def f(a) { a }; f(1)', 'def f = { a -> a }; f(1)'],
  ['String k = r.@k; k', 'def k = r.@k; k'],
  ['assert r.a.size() == 2', 'println r.a.size() == 2'],
  ['r.a[$n].@k', 'r.a[n.toInteger()].@k'],
  ['r.a[n].@k', 'r.a[n.toInteger()].@k'],
  ['r.a.find { it.@k == $n }', 'r.a.find { it.@k == n }'],
])('%s is corrected', (expression, correction) => {
  expect(ask(XML, expression, { variables: { n: '1' } }).corrections[0]).toBe(correction);
});

test('a variable is an index in a dot path', () => {
  const at = (n: string) => ask('<r><i>a</i><i>b</i><i>c</i></r>', '.i[$n]', { variables: { n } });
  expect([at('2').values, at('-3').values]).toEqual([['c'], ['a']]);
  expect(at('x').error.message).toMatch(/integer/);
});

test.each([
  ["def s = ''; r.o.each { s += it.@id.text() + ',' }; s.size()", '240000'],
  ["def s = ''; for (o in r.o) { s = s + o.@id + ',' }; s.size()", '240000'],
  ['def l = []; r.o.each { if (it.@id != 0) l += it }; l.size()', '40000'],
  ['def l = [] as Set; r.o.eachWithIndex { o, i -> l += [i, -1] }; l.size()', '40001'],
  ['def m = [:]; r.o.eachWithIndex { o, i -> m += [(i): o] }; m.size()', '40000'],
  ['def m = [:].withDefault { [] }; r.o.each { m[it.name()] += it }; m.o.size()', '40000'],
])('%s stays within the limit on 40,000 records', (expression, size) => {
  expect(ask(`<r>${'<o id="12345"/>'.repeat(40_000)}</r>`, expression).values).toEqual([size]);
});

test("withDefault calls its closure as Groovy does: a list fills the parameters, and another key can't", () => {
  expect(ask('<r/>', '[:].withDefault { a, b -> a + b }[[1, 2]]').values).toEqual(['3']);
  expect(ask('<r/>', '[:].withDefault { a, b -> a }.x').error?.message).toBe(
    'The closure has 2 parameters, but it is given a string.',
  );
});

test.each([
  'def l = []; def all = []; (1..30000).each { l += it; all << l }',
  "def s = ''; (1..30000).collect { s += 'abcdef'; s }",
])('%s keeps every version, and is refused', (expression) => {
  expect(ask(XML, expression).error.message).toMatch(/limit of 20 million/);
});

test('+= leaves alone what another variable or a list holds', () => {
  const script =
    'def l = []; l += 1; l += 2; def k = l; l += 3; def m = [a: []]; m.a += 1; def v = m.values(); m.a += 2';
  expect(ask(XML, `${script}; [k, l, v, m.a]`).values).toEqual(['[1,2]', '[1,2,3]', '[[1]]', '[1,2]']);
});

test.each([
  ["r.a.countBy { it.@k }['3']", ['1'], "r.a.countBy { it.@k.text() }['3']", ['1']],
  ["r.a.collectEntries { [(it.@k): 1] }.get('3')", ['1'], "r.a.collectEntries { [(it.@k.text()): 1] }.get('3')", ['1']],
  ["r.a*.@k.contains('3')", ['false'], "r.a*.@k*.text().contains('3')", ['true']],
  ["'3' in r.a*.@k.toSet()", ['false'], "'3' in r.a*.@k.toSet()*.text().toSet()", ['true']],
  ["['3', '4'] - r.a*.@k", ['4'], "['3', '4'] - r.a*.@k*.text()", ['4']],
  [`r.a.any { "$it.n" in ['pr'] }`, ['true'], `r.a.any { "$it.n".toString() in ['pr'] }`, ['true']],
  [
    'r.a.collectEntries { ["k${it.@k}": 1] }.k3',
    ['1'],
    'r.a.collectEntries { [("k${it.@k}".toString()): 1] }.k3',
    ['1'],
  ],
])('Groovy tells a node or a GString from a string in %s', (expression, values, correction, corrected) => {
  expect(ask(XML, expression)).toMatchObject({
    values,
    hints: [expect.stringMatching(/Groovy/)],
    corrections: [correction],
  });
  expect(ask(XML, correction)).toMatchObject({ values: corrected, hints: [] });
});

test.each([
  ['r.a.countBy { it.@k }[r.a[0].@k]', ['1']],
  ["r.a[0].@k in ['1']", ['true']],
  ['def m = [:]; r.a.each { m["k${it.@k}"] = 1 }; m.k3', ['1']],
  [`r.a.collect { "\${it.@k}" } - '1'`, ['3']],
  ['[3, 2, 3, 1].intersect([1, 3])', ['3', '3', '1']],
])("%s has Groovy's answer, and no hint", (expression, values) => {
  expect(ask(XML, expression)).toMatchObject({ values, hints: [] });
});
