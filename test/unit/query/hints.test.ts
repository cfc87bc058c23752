import { expect, test } from 'vitest';
import { ask } from '../../support/fixtures';
import { SHOP } from './shop';

test.each([
  ['//item/Price', /Price after \/\/item \(3 matches\).*case/, '//item/price'],
  ['/shop/aisle/itme/name', /itme after \/shop\/aisle \(2 matches\)/, '/shop/aisle/item/name'],
  ['/shpo/aisle', /root element is shop/, '/shop/aisle'],
  ['item', /deeper/, './/item'],
  ['/shop/item', /deeper/, '/shop//item'],
  ['.item', /deeper/, '.**.item'],
  ['//item/sku', /an attribute/, '//item/@sku'],
  ['//item/@name', /an element/, '//item/name'],
  ['//tag', /prefix/, '//m:tag'],
  ['//item[0]', /counts from 1/, '//item[1]'],
  ['//item[-2]', /last\(\)/, '//item[last()-1]'],
  ['//item[3]', /within each parent/, '(//item)[3]'],
  ['//item[@status="Active"]', /case/, "//item[@status='active']"],
  ['//item[@status=active]', /quotes/, "//item[@status='active']"],
  ['//item[@sku and @stats]', /Did you mean status/, '//item[@sku and @status]'],
  ["//item[name='Desk fan']", /whitespace/, "//item[normalize-space(name)='Desk fan']"],
  ['//item[price="25.1"]', /25\.10/, "//item[price='25.10']"],
  ["//item[lower-case(@status)='active'][0]", /counts from 1/, "//item[lower-case(@status)='active'][1]"],
  ['shop.aisle[-9]', /counts from 0/, 'shop.aisle[0]'],
  ['count(//itme)', /Did you mean item/, 'count(//item)'],
  ['.shop.aisle', /inside the root/, '.aisle'],
  ['.build.version', /quotes/, ".'build.version'"],
  ['.aisle.item[@status=activ]', /active/, ".aisle.item[@status='active']"],
])('%s is explained and corrected', (expression, hint, correction) => {
  const { hints, corrections } = ask(SHOP, expression);
  expect(hints[0]).toMatch(hint);
  expect(corrections).toEqual([correction]);
  expect(ask(SHOP, correction)).toMatchObject({ hints: [], values: expect.arrayContaining([expect.any(String)]) });
});

test.each([
  ['.aisle[2]', /count from 0/],
  ["//item[@sku=1 and @status='retired']", /never all at once/],
  ["aisle/item/name[.~'ett']", /whole value/],
  ['/shop/zzz', /The names there are aisle, build\.version\./],
  ["//item[@sku='9']", /3 values: '1', '2', '3'/],
])('%s is explained', (expression, hint) => {
  expect(ask(SHOP, expression)).toMatchObject({ hints: [expect.stringMatching(hint)], corrections: [] });
});

test.each([
  ['.aisle/item', '.aisle.item'],
  ["shop.aisle.findAll { it.@id == 'a1 }", "shop.aisle.findAll { it.@id == 'a1' }"],
])('the error in %s is corrected', (expression, correction) => {
  expect(ask(SHOP, expression).corrections).toEqual([correction]);
  expect(ask(SHOP, correction).values.length).toBeGreaterThan(0);
});

test('a correction is offered only if the pinned dialect accepts it', () => {
  expect(ask(SHOP, "//item[date > '2023-01-01']", { dialect: 'xpath' }).corrections).toEqual([]);
});

test.each([
  ['//item[«»', 'Expected a path, a value or a function at the end.', []],
  ['//item[@a«==»1]', 'XPath writes "=" for "==".', ['//item[@a=1]']],
  ['//item[@a=1 «&&» b]', 'XPath writes "and" for "&&".', ['//item[@a=1 and b]']],
  ['«cuont»(//item)', 'There is no function cuont(). Did you mean count()?', ['count(//item)']],
  ['//item/«ancestr»::a', 'There is no axis ancestr. Did you mean ancestor?', ['//item/ancestor::a']],
  ['//item[@sku=«"1]»', 'This string lacks its closing ".', ['//item[@sku="1"]']],
  ['//item[name=«‘»Rug’]', 'Quotes must be straight.', ["//item[name='Rug']"]],
  ['count(«1»)', 'Expected nodes here, not a number.', []],
  ['«substring("a")»', 'Wrong number of arguments: expected substring(string, number, number?).', []],
  [
    '//«x»:tag',
    'The prefix x is neither declared in the document nor bound. Known prefixes: m. Did you mean m:tag?',
    ['//m:tag'],
  ],
  ['//«x»:zzz', 'The prefix x is neither declared in the document nor bound. Known prefixes: m.', []],
])('%s fails at the marks', (fixture, message, corrections) => {
  const [start, end] = [fixture.indexOf('«'), fixture.indexOf('»') - 1];
  expect(ask(SHOP, fixture.replace(/[«»]/g, ''), { dialect: 'xpath' })).toMatchObject({
    error: { message, start, end },
    corrections,
  });
});

test('a document that is not well-formed answers, and a hint names its first error', () => {
  const { values, hints } = ask('<r>\n<a>R & D</a><a>2</a></r>', '//a');
  expect(values).toEqual(['R & D', '2']);
  expect(hints).toEqual([expect.stringMatching(/Line 2, column 6: A "&"/)]);
});

test.each(['sum(//v)', '//v[. < 1]', 'number(string(//v[2]))'])(
  '%s names a number that XPath 1.0 cannot read',
  (expression) => {
    const xml = '<r><v>0.5</v><v> 5.0E-4 </v><v>n/a</v></r>';
    expect(ask(xml, expression).hints).toContain('XPath 1.0 reads 5.0E-4 as NaN. XPath 3.1 reads it as a number.');
    for (const value of ['2', '1&#160;'])
      expect(ask(xml.replace('5.0E-4', value), expression).hints.join()).not.toContain('XPath 1.0 reads');
  },
);

test('an order of strings goes to XPath 3.1, and is explained where XPath 1.0 is pinned', () => {
  const expression = "//item[date > '2023-01-01']";
  expect(ask(SHOP, expression)).toMatchObject({ dialect: 'xpath31', hints: [] });
  expect(ask(SHOP, expression, { dialect: 'xpath' }).hints[0]).toContain('compares numbers only');
  expect(ask(SHOP, "//item[price > '3']").dialect).toBe('xpath');
});
