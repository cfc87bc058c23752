// Scripts as people paste them, against Groovy 4: as they are, and as Copy as Code writes them.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { codeForQuery } from '../../../server/src/codegen/query-code/write-code';
import { parse } from '../../../server/src/tree/parse';
import { ask } from '../../support/fixtures';
import { folderWith } from '../../support/folders.mjs';
import { groovy4ClassPath } from '../../support/groovy';

const XML = `<x:shop xmlns:x="urn:x" id="s"><name>Corner</name>
  <item sku="3" sale="y">a<name>Lamp</name>b<price>42.5</price><item sku="9"><name>Bulb</name></item></item>
  <item sku="1"><name>Kettle</name><price>25.10</price></item><x:item sku="2"><name>Rug</name><price>7</price></x:item></x:shop>`;

const PRINTING = [
  'println shop.item.name',
  'println shop.item.name.list()',
  'println(shop.item[0].@sku); println shop.item.size() / 2',
  'shop.item.each { println it.@sku }',
  'shop.item.each { print it.@sku; print "," }; println(); print 1',
  'shop.item.eachWithIndex { item, i -> println "$i: ${item.name} at $item.price" }',
  'shop.item.each { item ->\n  def price = item.price.toBigDecimal()\n  if (price > 30) println "dear"\n  else if (price > 10) { println "fair" } else println price\n}',
  "shop.item.each { if (it.@sku == '1') return; println it.name }",
  "shop.item.each { if (it.@sku == '1') return println(0); println it.name }",
  'shop.item[0].attributes().sort().each { key, value -> println key + "=" + value }',
  '[a: 1].eachWithIndex { k, v, i -> println([k, v, i]) }.eachWithIndex { e, i -> println e }',
  "shop.'**'.findAll { println it.name(); it.name() == 'price' }",
  "shop.'**'.find { println(it.name()) }",
  "shop.item.findAll { it.@sku != '1' && !println(it.@sku) }.list()",
  'shop.nothing.each { println it }',
  'println shop.nothing; println null; println 1',
  'for (item in shop.item) { println item.name }',
  'def show = { println it.name() }; shop.children().each(show); show(shop); show.call(shop)',
  "def walk; walk = { node, depth -> node.children().each { walk(it, depth + 1) }; println '-' * depth + node.name() }; walk(shop, 0)",
  'def n = 0; shop.item.each { println n++ + ++n }',
  'shop.childNodes().each { println it.name + it.children().size() + it.attributes().sku }',
  'println shop.item[0].childNodes().collect { it.text() }',
  "def m = [:]; shop.'**'.each { m.get(it.name(), []) << 1 }; println m",
  "def m = [:].withDefault { 0 }; shop.'**'.each { m[it.name()]++ }; println m; println m.get('z'); println m.size()",
  'println([:].withDefault { a, b -> a + b }[[1, 2]])',
  'def a = [:]; def b = a.withDefault { [it] }; b.x << 1; println([a.x, a.y])',
  'def m = [a: 1]; println m.put("a", 2); m << [b: 3]; m.putAll([c: 4]); m.each { it.value += 1 }; println m',
  'def l = [1]; l.addAll(l); l.addAll(shop.item); l[0] = 5; l[-4]++; (l as List) << 6; println l',
  "def seen = [] as Set; shop.'**'.each { if (!seen.add(it.name())) println it.name() }; println seen",
  'def s = [2, 1] as Set; s << 1; s += [2, 3]; s.sort(); println([s, s - 3 << 1, s.findAll { it } + 1, s.toList() + 1])',
  'println([[1, 2] as Set == [2, 1] as Set, [1] as Set == [1], [a: 1].keySet() + [a: 2].keySet()])',
  'def m = [all: shop.item.list()]; m.all << 1; println m.all.size()',
  'def grow = { it << 1; it.size() }; println grow(shop.item.list())',
  '[shop].collect { it.item.list() }.each { it.sort { item -> item.name.text() }; println it*.name }',
  'def all = []; for (i in 1..3) { def own = i; all << { [own, i] } }; println all.collect { it() }',
  'def first = { for (a in 1..3) { for (b in 1..3) { if (b == 2) return [a, b] } } }; println first()',
  "// the names\ndef items = shop.item // all\nitems\n  .findAll { it.@sale == 'y' }\n  .each { println it.name }",
];

const GIVING = [
  'def label = { node -> node.name() }; shop.depthFirst().collect(label)',
  'def dear = { it.price.toBigDecimal() > 10 }\nshop.item.findAll(dear)*.name',
  'def add = { a -> { b -> a + b } }; def one = add(1); def two = add(2); [one(5), two(5), add(3)(5)]',
  'def all = (1..3).collect { n -> { -> n } }; all.collect { it() }',
  'def f; f = { n -> def mine = n; n < 2 ? 1 : f(n - 1) * mine }; f(5)',
  'def plus = { a, b -> a + b }; [plus([1, 2]), [1, 2, 3].inject(plus)]',
  'def total = 0; shop.item.each { total += it.price.toBigDecimal() }; total',
  'def names = []; shop.item.each { names << it.name.text(); names.add(1) }; names',
  'def items = shop.item.list(); items.sort { it.@sku.text() }; items*.name',
  'def list = [2, 1, 2]; list.sort(false); def copy = list.toUnique(); list.unique(); list + copy',
  'def map = [:]; shop.item.each { map[it.@sku.text()] = it.name.text() }; map.values()',
  'def m = [all: shop.item.list()]; m.all.sort { it.@sku.text() }; m.all*.name',
  'def l = []; l += 1; l += 2; def k = l; l += 3; l += l; l += [l.size()]; [[k, l].toString()]',
  'def l = []; l += 1; l += 2; l.each { l += it }; [(1..2).collect { l += it }.toString()]',
  'def l = []; l += 1; def f = { l += 5; 6 }; l += 2; l += f(); l = l + 7 + l; l',
  'def m = [a: [], b: []]; def e = m.entrySet(); m.b += 1; m.collect { k, v -> m.b += 2; m.b += 3; v.size() }',
  'def m = [:]; m += [a: 1]; m += [b: 2]; def k = m; m += [a: 3]; [[k, m].toString()]',
  'def all = [[]]; all[0] += 1; def k = all[0]; all[0] += 2; [[k, all].toString()]',
  'def l = [3, 2, 3, 1]; [[l.intersect([1, 3]), [1].intersect([1, 2, 1])].toString()]',
  'def a = 1\n+ 2\na',
  'def a = (1\n+ 2)\n[a]',
  'def a = true\n&& false\na',
  'def n = 2; [(1..n).sum(), shop.item[0..n].size(), (n..shop.item.size()).sum(), (0..<n).sum()]',
  'def n = 3; (1..2).collect { (it..n).sum() }',
  '(shop.name.size()..shop.item.size()).collect { it }',
  "('a'..'c').collect { it }",
  "def p = ~/b+/; ['abbcb' - p, 'abc'.minus(p), 'bb' in p, 'abb' in p, 'abbcb'.replaceAll(p, '-'), 'x' + p]",
  'def s = [1, 2, 3].toSet(); [s.take(1), s.drop(2), s.takeWhile { it < 2 }, s.tail(), s.takeRight(1), s.dropRight(2)].collect { (it + it).size() }',
  "def s = 'ab1c'; [s.takeWhile { it != '1' }, s.dropWhile { it != '1' }, s.take(9), s.dropRight(1)]",
  'def result = shop.item.size(); if (result > 1) return result; 0 // few',
  'items = shop.item; items.size()',
  'shop.item.each { it.name }',
  'shop.childNodes()*.name()',
  'shop.item.childNodes().findAll { it.name == "price" }*.text()',
];

/** Groovy reads these otherwise, or not at all. */
const REWRITTEN = [
  "'x:shop'.'x:item'[0].name",
  "'x:shop'.item.each { println it.@sku }",
  "'**'.findAll { it.name() == 'price' }",
  'shop..name',
  'println shop..name; println "${shop..price}"; println shop..price.list()',
  "**.find { it.@sku == '9' }.name",
  'shop..item.name',
  'shop..item[1].name',
  'shop..item..name[0]',
  'shop..@sku',
  'shop..item.@sale.size()',
  'shop..price.text()',
  "'x:shop'..item.findAll { it.@sku == '9' }.name",
  'shop.item.collect { node -> node..name.size() }',
  'def shop = 2; .item[shop].name',
  'println [1, 2]',
  "shop.item.each { if (it.@sku == '1') return println it.name it.name.each { print 1 } }",
  'shop.item.each { log.info it.name; log.info(1); System.out.println(it.@sku) }',
  'def items = shop.item items.each { println it.name } println 1',
  'def depth = { node -> 1 + (node.children().collect(depth).max() ?: 0) }; depth(shop)',
  'shop.childNodes().collect { it.@sku.text() }',
  'println item[0].name; println item[1].name',
  'println root.name; println xml.@id',
];

function printedBy(programs: string[]): string[] {
  const script = fileURLToPath(new URL('RunPrograms.groovy', import.meta.url));
  const args = ['-XX:TieredStopAtLevel=1', '-cp', groovy4ClassPath(), 'groovy.ui.GroovyMain', script];
  return JSON.parse(execFileSync('java', args, { input: JSON.stringify(programs), encoding: 'utf8' }));
}

function expectSame(expressions: string[], programs: string[]): void {
  for (const [at, printed] of printedBy(programs).entries()) {
    const { values, dialect, error } = ask(XML, expressions[at]);
    expect
      .soft([dialect, error, values.join('\n')], programs[at])
      .toEqual(['gpath', undefined, printed.replace(/\n$/, '')]);
  }
}

test('a script gives what Groovy prints', () => {
  const start = `def shop = new groovy.xml.XmlSlurper().parseText('''${XML}''')\n`;
  const giving = GIVING.map((script) => `def value = { ->\n${script}\n}()\nvalue.each { println it }`);
  expectSame(
    [...PRINTING, ...GIVING],
    [...PRINTING, ...giving].map((script) => start + script),
  );
});

test('Copy as Code prints what the script gives', () => {
  const file = join(folderWith({ 'a.xml': XML }).root, 'a.xml');
  const expressions = [...PRINTING, ...GIVING, ...REWRITTEN];
  const programs = expressions.map((expression) => codeForQuery({ tree: parse(XML), expression }, 'groovy', file).code);
  expect(programs.filter((program) => !program.includes('XmlSlurper'))).toEqual([]);
  expectSame(expressions, programs);
});
