// What needs no Groovy to check. test/tools/gpath compares the meaning of expressions with Groovy's.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { gpathEngine } from '../../../server/src/query/gpath';
import { METHOD_NAMES } from '../../../server/src/query/gpath/methods';
import { parse } from '../../../server/src/tree/parse';
import { ask, atCursor, measure } from '../../support/fixtures';
import { growthOf, LINEAR } from '../../support/work';
import { SHOP } from '../query/shop';

const gpath = (expression, xml = SHOP, options = {}) => ask(xml, expression, { dialect: 'gpath', ...options });

describe('values', () => {
  test.each([
    ['0.1 + 0.2', '0.3'],
    ['1 / 3', '0.3333333333'],
    ['1.50 * 2.0', '3.000'],
    ['1000 / 10.0', '1.0E+2'],
    ['1 % 2.50', '1'],
    ['-2 ** 2', '-4'],
    ['2 ** 70', '1180591620717411303424'],
    ['2147483647 + 1', '2147483648'],
    ["'1.1'.toFloat() + 1", '2.100000023841858'],
    ['1e10d', '1.0E10'],
    ['010 + 0x10 + 1_000', '1024'],
    ["'5' as Integer", '5'],
    ["('ab' =~ /(a)(b)/)[0][2]", 'b'],
    ["'a.b'.replaceAll(/(\\w)\\./) { all, letter -> letter * 2 }", 'aab'],
    ["'ab1c'.takeWhile { !it.isNumber() }", 'ab'],
    ["'ab1c'.dropWhile { !it.isNumber() }", '1c'],
    ["'abbcb' - ~/b+/", 'acb'],
    ["def p = ~/a.c/; 'abc' in p && 'abc' ==~ p && 'abc'.matches(p)", 'true'],
    ["'abc'.count('')", '4'],
    ["['d', 'abcd', '', 'ab', 'Z'].collect { 'ab'.compareTo(it) }.join(' ')", '-3 -2 2 0 7'],
    ["'a' <=> 'd'", '-1'],
    ["['\u00a0', '\u2003 ', ' a\u00a0 ', ''].collect { it.strip().size() }.join()", '1020'],
    ["'\u2003 '.isBlank() && !'\u00a0'.isBlank()", 'true'],
    ['def p = ~/a/; p == p', 'true'],
    ['([1, 2].toSet().take(1) + 1).size()', '1'],
    ["'a,b,,'.split(',').length", '2'],
    ['[1, 2, 3].subList(1, 3).findResult { it > 2 ? -it : null }', '-3'],
    ['[1, 2].containsAll([2]) && [1, 2].get(1) == 2', 'true'],
    ['def two = 2; [1, 2].sum { it * two }', '6'],
    ["[__proto__: [1, null], (1): 'a\"']", '{"__proto__":[1,null],"1":"a\\""}'],
    ['shop.aisle[0].with { "$it.item.name" }', 'Kettle Desk fan '],
  ])('%s is %s', (expression, value) => expect(gpath(expression).values).toEqual([value]));

  test('a method that JavaScript has too refuses a wrong argument like any other', () => {
    expect(gpath("'a'.toString(1)").error.message).toBe('The method is toString(), but it is given a number.');
  });

  test('nodes stay nodes through lists and maps', () => {
    const names = ask(SHOP, '//item/name').matches;
    const { matches } = gpath('shop.aisle.item.groupBy { it.@sku.text() }.values().flatten()*.name');
    expect(Array.from(matches)).toEqual(Array.from(names));
  });

  test('a leading dot starts at the context, and a variable at the root', () => {
    const context = ask(SHOP, '//aisle[2]').matches[0];
    expect(gpath('.item.name', SHOP, { context }).values).toEqual(['Lamp']);
    expect(gpath('item.name', SHOP, { context }).values).toEqual(['Lamp']);
    expect(gpath('shop.@name', SHOP, { context }).values).toEqual(['Corner']);
  });

  test("prefixes come from the request, the document, or a fragment's own spelling", () => {
    expect(gpath("shop.aisle.item.'x:tag'", SHOP, { namespaces: { x: 'urn:m' } }).values).toEqual(['steel']);
    expect(gpath("shop.aisle.item.'m:tag'").values).toEqual(['steel']);
    expect(gpath("r.'p:a'.@'p:k'", '<r><p:a p:k="1"/><a p:k="2"/></r>').values).toEqual(['1']);
  });

  test.each(['shop.constructor', 'shop.__proto__', '[:].constructor', "[:]['__proto__']"])(
    '%s is only a name',
    (expression) => {
      expect(gpath(expression)).toMatchObject({ values: [], dialect: 'gpath' });
      expect(gpath(expression).error).toBeUndefined();
    },
  );

  test.each(["'a b'.constructor", 'shop.constructor()', 'shop.getClass()', "'ls'.execute()"])(
    '%s is an error',
    (expression) => expect(gpath(expression).error.message).toMatch(/^There is no/),
  );
});

describe('lenient readings', () => {
  test.each([
    ['doc.shop.aisle[0].@id', ['a1'], 'doc.aisle[0].@id'],
    ['shop.aisle[0].id', ['a1'], 'shop.aisle[0].@id'],
    ['aisle.item[2].name', ['Lamp'], 'shop.aisle.item[2].name'],
    ['aisle[1].@id', ['a2'], 'shop.aisle[1].@id'],
    ['aisle.size()', ['1'], 'shop.aisle.size()'],
    ['shop.aisle.list().@id', ['a1', 'a2'], 'shop.aisle.list()*.@id'],
  ])('%s answers, and offers what Groovy needs', (expression, values, correction) => {
    expect(gpath(expression)).toMatchObject({ values, corrections: [correction] });
  });

  test("a child's child wins over the root's attribute", () => {
    expect(gpath('a.name', '<r name="no"><a><name>yes</name></a></r>').values).toEqual(['yes']);
  });
});

describe('hints', () => {
  test.each([
    ['shop.aisle.itme.name', /ran out at itme/, 'shop.aisle.item.name'],
    ['shop.aisle.item.@Sku', /ran out at @Sku/, 'shop.aisle.item.@sku'],
    ['shop.aisle.@item', /ran out at @item/, 'shop.aisle.item'],
    ['shop.build.version', /ran out at build/, "shop.'build.version'"],
    ['shop.price', /further down/, "shop.'**'.findAll { it.name() == 'price' }"],
    ['shop.aisle[2]', /counts from 0/, 'shop.aisle[1]'],
    ['shop.aisle.size', /with brackets/, 'shop.aisle.size()'],
    ["shop.aisle.find { it.id == 'a1' }", /ran out at id/, "shop.aisle.find { it.@id == 'a1' }"],
    ["shop.aisle.count { it.@id == 'A1' }", /Nothing equals/, "shop.aisle.count { it.@id == 'a1' }"],
    ["shop.'**'.findAll { it.name() == 'tga' }", /Nothing equals/, "shop.'**'.findAll { it.name() == 'tag' }"],
    ['shop.aisle.item.findAll { it.@note }', /true even where/, 'shop.aisle.item.findAll { it.@note.size() }'],
    ["shop.aisle.find { 'a1' == it.@id }", /on the left/, "shop.aisle.find { 'a1' == it.@id.text() }"],
    ["shop.aisle.find { it.@id.contains('1') }", /not for text/, "shop.aisle.find { it.@id.text().contains('1') }"],
    [
      "shop.aisle.item.any { it.@sku.text() > '10' }",
      /letter by letter/,
      'shop.aisle.item.any { it.@sku.text().toBigDecimal() > 10 }',
    ],
  ])('%s', (expression, hint, correction) => {
    const { hints, corrections } = gpath(expression);
    expect(hints.join('\n')).toMatch(hint);
    expect(corrections[0]).toBe(correction);
  });

  test('a caller can do without them', () => expect(gpath('shop.itme', SHOP, { explains: false }).hints).toEqual([]));

  test('a plain answer has none', () => {
    expect(gpath("shop.aisle.item.findAll { it.@status == 'active' && it.nothing.isEmpty() }").hints).toEqual([]);
  });
});

describe('errors', () => {
  test.each([
    ['shop.aisle.', /Expected a name/, '', undefined],
    ['shop.aisle[0', /Expected ',' or '\]'/, '', 'shop.aisle[0]'],
    ['shop.find { it.@a = 1 }', /Expected '=='/, '=', 'shop.find { it.@a == 1 }'],
    ['shop.**', /quotes/, '**', "shop.'**'"],
    ["shop.aisle[@id='a1']", /findAll/, "[@id='a1']", "shop.aisle.findAll { it.@id == 'a1' }"],
    ['shop.aisle.item.m:tag', /needs quotes/, 'm:tag', "shop.aisle.item.'m:tag'"],
    ['shop.aisle.findAl { true }', /findAl\(\).*findAll\(\)/, 'findAl', 'shop.aisle.findAll { true }'],
    ['shop.aisle.take()', /take\(int\)/, 'take()', undefined],
    ['shop.aisle.list().text()', /on a list/, 'text()', 'shop.aisle.list()*.text()'],
    ['shop.aisle.find { item }', /no variable item/, 'item', 'shop.aisle.find { it.item }'],
    [
      'shop.aisle.item.any { it.@sku > 1 }',
      /Cannot compare/,
      '>',
      'shop.aisle.item.any { it.@sku.toBigDecimal() > 1 }',
    ],
    ['shop.@name.toInteger()', /'Corner' is not an Integer/, 'toInteger()', undefined],
    ["Integer.parseInt('1')", /no classes/, "Integer.parseInt('1')", undefined],
    ['shop.no-such', /needs quotes/, 'no-such', "shop.'no-such'"],
    ["'a' =~ /(/", /pattern/, '=~', undefined],
  ])('%s', (expression, message, place, correction) => {
    const { error, corrections } = gpath(expression);
    expect(error.message).toMatch(message);
    expect([expression.slice(error.start, error.end), corrections[0]]).toEqual([place, correction]);
  });

  test('a name with a hyphen is not a subtraction', () => {
    expect(gpath('r.a-b', '<r><a-b/></r>').corrections).toEqual(["r.'a-b'"]);
    expect(gpath('my-root.a', '<my-root><a/></my-root>').corrections).toEqual(['root.a']);
  });
});

describe('limits', () => {
  const numbered = (length) => `<r>${Array.from({ length }, (_, n) => `<a>${n}</a>`).join('')}</r>`;

  test.each([
    ['brackets', `${'('.repeat(200)}1${')'.repeat(200)}`, '1'],
    ['closures', `${'[1].sum { '.repeat(199)}1${'}'.repeat(199)}`, '1'],
    ['operators', `1${'+1'.repeat(45_000)}`, '45001'],
    ['steps', `shop${'.a'.repeat(45_000)}.size()`, '0'],
  ])('many %s work', (_, expression, value) => expect(gpath(expression).values).toEqual([value]));

  test.each([
    `${'!'.repeat(201)}1`,
    '(1..1000000000).collect { it }',
    '1..1000000000',
    "'a' * 2000000000",
    "(1..40).inject('a') { text, n -> text + text }",
    '(1..1000).collect { [0] * 1000000 }',
    '2 ** 999999999',
    '1e999999999 + 1',
  ])('%s is refused', (expression) => expect(gpath(expression).error.message).toMatch(/limit of \d/));

  test('a deep document and a wide one work', () => {
    const deep = `${'<a>'.repeat(10_000)}x${'</a>'.repeat(10_000)}`;
    expect(gpath("[a.'**'.size(), a.breadthFirst().size(), a.text()]", deep).values).toEqual(['10000', '10000', 'x']);
    // These are more items than a call can take as arguments.
    expect(gpath('r.a*.toInteger().unique().sort().max()', numbered(150_000)).values).toEqual(['149999']);
  });

  test('unique takes linear time', () => {
    const stepsFor = (count) => {
      const { steps, values } = measure(numbered(count), 'r.a*.toInteger().unique().size()', { dialect: 'gpath' });
      expect(values).toEqual([`${count}`]);
      return steps;
    };
    expect(growthOf(stepsFor)).toBeLessThan(LINEAR);
  });
});

describe('completion', () => {
  const tree = parse(SHOP);
  function complete(fixture) {
    const { text: expression, offset } = atCursor(fixture);
    return gpathEngine.complete({ tree, expression }, offset).map(({ text, start, end, count }) => {
      return [expression.slice(0, start) + text + expression.slice(end), count];
    });
  }

  test.each([
    ['shop.‸', 'shop.aisle', 2],
    ['.ai‸', '.aisle', 2],
    ['aisle.‸', 'aisle.item', 3],
    ['shop.bu‸', "shop.'build.version'", 1],
    ["shop.'bu‸'.text()", "shop.'build.version'.text()", 1],
    ['shop.ai‸xx.item', 'shop.aisle.item', 2],
    ['shop.aisle.item.@n‸', 'shop.aisle.item.@note', 1],
    ['shop.aisle.item.every { it.na‸', 'shop.aisle.item.every { it.name', 3],
    ['shop.aisle.any { a -> a.item.find { 1 + it.pr‸ } }', 'shop.aisle.any { a -> a.item.find { 1 + it.price } }', 1],
    ["shop.'**'.find { it.name() == 'text' && it.‸", "shop.'**'.find { it.name() == 'text' && it.b", 1],
    ['shop.aisle.collect { true ? "${it.@‸', 'shop.aisle.collect { true ? "${it.@id', 2],
    ["shop.aisle.item.find { it.@status == '‸", "shop.aisle.item.find { it.@status == 'active'", 2],
    ['shop.aisle.findA‸', 'shop.aisle.findAll { it', undefined],
    ['shop.@name.text().toU‸', 'shop.@name.text().toUpperCase()', undefined],
  ])('%s', (fixture, completed, count) => expect(complete(fixture)[0]).toEqual([completed, count]));

  test('no beginning of an expression makes it throw', () => {
    const whole = `shop.'**'.findAll { n -> n.@sku in 1..2 && "$n.name" =~ /a\\/b/ ? [a: n*.text()][0] : -1.5e2 }?.take(1)`;
    for (let end = 1; end <= whole.length; end++) {
      expect(() => [complete(`${whole.slice(0, end)}‸`), gpath(whole.slice(0, end))]).not.toThrow();
    }
  });
});

test('the manual lists every method', () => {
  const manual = readFileSync(new URL('../../../docs/gpath.md', import.meta.url), 'utf8');
  expect([...METHOD_NAMES].filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});
