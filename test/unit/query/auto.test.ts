import fc from 'fast-check';
import { expect, test } from 'vitest';
import { completeQuery } from '../../../server/src/query/complete-query';
import { runQuery } from '../../../server/src/query/run-query';
import { parse } from '../../../server/src/tree/parse';
import { PLAIN, documents, seeded } from '../../support/documents';
import { xpathExpressions } from '../../support/expressions';
import { ask } from '../../support/fixtures';
import { SHOP } from './shop';

test.each([
  ['.aisle.item[0]', 'xen'],
  ['.aisle.item.findAll { it.@sku == 1 }', 'gpath'],
  ['shop.aisle[0]', 'gpath'],
  ['shop[0].aisle', 'gpath'],
  ['shop.aisle.size() / 2', 'gpath'],
  ['(shop.aisle.size() + 1) * 2', 'gpath'],
  ['[shop.aisle.size(), 1]', 'gpath'],
  [".aisle.'@id'", 'gpath'],
  [".aisle['@id']", 'gpath'],
  [".'**'", 'gpath'],
  ['build.version', 'xen'],
  ['aisle/item', 'xen'],
  ['/aisle', 'xen'],
  ['@name', 'xen'],
  ['/shop/aisle', 'xpath'],
  ['shop', 'xpath'],
  ["'text'", 'xpath'],
  ['1.5', 'xpath'],
  ['reverse(//item)', 'xpath31'],
  ["//name[.~'L.*']", 'xen'],
])('%s is answered by %s', (expression, dialect) => {
  const outcome = ask(SHOP, expression);
  expect([outcome.dialect, outcome.error, outcome.values.length > 0]).toEqual([dialect, undefined, true]);
});

test.each([
  ['//item[', 'xpath'],
  ['cuont(//item)', 'xpath'],
  ["//item[@sku='", 'xpath'],
  ['//item[@sku=1 AND @status="active"]', 'xpath'],
  ['//item[name=‘Rug’]', 'xpath'],
  [".aisle[@id='a1' and @x='2']", 'xen'],
  ['//item[@sku == 1]', 'xpath'],
  ['distinct-value(//item)', 'xpath31'],
  ['upper-case(1, 2)', 'xpath31'],
  ['for $i in //item retrn $i', 'xpath31'],
  ["//name[.~'L.*'", 'xen'],
  ['.aisle.item[@sku=1', 'xen'],
  ['.aisle.item.findAll { it', 'gpath'],
])('the error in %s is that of %s', (expression, dialect) => {
  expect(ask(SHOP, expression)).toMatchObject({ dialect, error: { message: expect.any(String) } });
});

test('a relative path with a context, or a bound prefix for the root, stays XPath', () => {
  const [context] = ask(SHOP, '//item').matches;
  expect(ask(SHOP, 'name', { context })).toMatchObject({ dialect: 'xpath', values: ['Kettle'] });
  expect(ask('<r xmlns="urn:d">1</r>', '/d:r', { namespaces: { d: 'urn:d' } })).toMatchObject({
    dialect: 'xpath',
    values: ['1'],
  });
});

test('a mutated expression never throws, and every place named lies inside it', () => {
  const sound = fc.oneof(
    xpathExpressions,
    fc.constantFrom(
      ".a[0].b[@k~'.*'].@id",
      'r.a.findAll { it.@k == "1" }*.name()',
      "a[.='x']/..//*[-1]",
      'for $a in //a return map { "k": $a/@k }',
    ),
  );
  const mutation = fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom(...'()[]{}\'"/.@*:$~=|, 0', '', '😀', '\ud83d'));
  const dialects = fc.constantFrom('auto', 'auto', 'xpath', 'xen', 'gpath', 'xpath31');
  const property = fc.property(
    documents(PLAIN),
    sound,
    fc.array(mutation, { maxLength: 2 }),
    dialects,
    fc.nat(),
    (xml, original, mutations, dialect, at) => {
      const expression = mutations.reduce(
        (text, [where, length, piece]) =>
          text.slice(0, where % (text.length + 1)) + piece + text.slice((where % (text.length + 1)) + length),
        original,
      );
      const query = { tree: parse(xml), expression, dialect };
      const { error } = runQuery(query);
      for (const { start = 0, end = 0 } of [error ?? {}, ...completeQuery(query, at % (expression.length + 1)).items]) {
        expect(0 <= start && start <= end && end <= expression.length).toBe(true);
      }
    },
  );
  fc.assert(property, seeded(500));
});
