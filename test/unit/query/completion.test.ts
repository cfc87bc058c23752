import { expect, test } from 'vitest';
import { completeQuery } from '../../../server/src/query/complete-query';
import { parse } from '../../../server/src/tree/parse';
import { atCursor } from '../../support/fixtures';
import { SHOP } from './shop';

const tree = parse(SHOP);

function complete(fixture, dialect = 'auto') {
  const { text, offset } = atCursor(fixture);
  const { items } = completeQuery({ tree, expression: text, dialect }, offset);
  return items.map((item) => ({ ...item, result: text.slice(0, item.start) + item.text + text.slice(item.end) }));
}

test.each([
  ['/shop/‸', { aisle: 2, 'build.version': 1, '@name': 1 }],
  ['//item/@‸', { sku: 3, status: 3, note: 1 }],
  ['//aisle[2]/item[‸', { name: 1, text: 1, '@sku': 1, '@status': 1, '@note': 1 }],
  ['//item[@status=‸', { active: 2, retired: 1 }],
  ["//item[contains(name, '‸", { Kettle: 1, ' Desk fan ': 1, Lamp: 1 }],
  ['//b/ancestor::‸', { shop: 1, aisle: 1, item: 1, text: 1 }],
  ['.aisle.‸', { item: 3, '@id': 2 }],
  ['aisle/‸', { item: 3, '@id': 2 }],
  ['for $x in //aisle/‸', { item: 3, '@id': 2 }],
])('%s offers what occurs there', (fixture, counts) => {
  expect(Object.fromEntries(complete(fixture).map(({ label, count }) => [label, count]))).toEqual(counts);
});

test.each([
  ['/sh‸', '/shop'],
  ['ai‸', 'aisle'],
  ['//it‸xx/name', '//item/name'],
  ['count(//aisle/i‸)', 'count(//aisle/item)'],
  ["//item[@status='r‸']", "//item[@status='retired']"],
  ['.b‸', ".'build.version'"],
  ['.aisle.item[@status=a‸', ".aisle.item[@status='active'"],
  ['.aisle.siz‸', '.aisle.size()'],
  ['shop.aisle.i‸', 'shop.aisle.item'],
  ['//item/ancestor-‸', '//item/ancestor-or-self::'],
  ['//item[starts‸', '//item[starts-with('],
  ['//item/m:‸', '//item/m:tag'],
])('%s first becomes %s', (fixture, result) => {
  expect(complete(fixture)[0].result).toBe(result);
});

test('a pinned dialect offers only its own words', () => {
  expect(complete('/‸', 'xpath').map(({ label }) => label)).toEqual(['shop']);
  expect(complete('/s‸', 'xen').map(({ label }) => label)).toEqual(['aisle', 'build.version']);
});

test.each(["'a'/‸", '$v//name/‸', 'count(//item)/‸', '(1 + 1)/name[‸'])(
  '%s offers no name after a value',
  (fixture) => {
    expect(complete(fixture, 'xpath')).toEqual([]);
  },
);
