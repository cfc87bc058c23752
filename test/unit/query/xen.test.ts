import { expect, test } from 'vitest';
import { runQuery } from '../../../server/src/query/run-query';
import { parse } from '../../../server/src/tree/parse';
import { ask } from '../../support/fixtures';
import { SHOP } from './shop';

const xen = (expression, options = {}) => ask(SHOP, expression, { dialect: 'xen', ...options });

test.each([
  ['.aisle[0].item[1].name', ['Desk fan']],
  ['aisle[1]/item[2]/name', ['Desk fan']],
  ['.aisle.item[0].@sku', ['1', '3']],
  ['.aisle.item[-1].@sku', ['2', '3']],
  ['aisle/item[-1]/@sku', ['1']],
  ['aisle/item[ last() - 1 ]/@sku', ['1']],
  ['.aisle[-3]', []],
  ['/aisle/@id', ['a1', 'a2']],
  ['@name', ['Corner']],
  ['..', []],
  ['aisle/item[@note]/@sku', ['3']],
  ['aisle/item[@status=active][2]/@sku', []],
  ['aisle/item[name="Desk fan"]/@sku', ['2']],
  ["//name[text()='Lamp']/../@sku", ['3']],
  ['.**.name[.~[KL][a-z]+]', ['Kettle', 'Lamp']],
  ["//name[.~'Lamp|Kett']", ['Lamp']],
  ["//name[.~'(?i)lamp']", ['Lamp']],
  ["//date[.~'\\d+\\-01\\-01']", ['2024-01-01']],
  ['//text', ['hand  wool']],
  ['.aisle.item.m:tag', ['steel']],
  [".'build.version'", ['1.4']],
  ['aisle/*/../@*', ['a1', 'a2']],
])('%s', (expression, values) => {
  expect(xen(expression)).toMatchObject({ values });
  expect(xen(expression).error).toBeUndefined();
});

test.each([
  ['aisle[0]', /count from 1/],
  ['@name/x', /last step/],
  ["aisle[@id~'(']", /not a regular expression: unterminated group/],
  ["aisle[@id='a1]", /closing quote/],
  ['aisle[@id=a1 and @x=1]', /no "and"/],
  ['child::aisle', /no axes/],
])('%s is an error', (expression, message) => {
  expect(xen(expression).error.message).toMatch(message);
});

test('only a relative path starts at the context', () => {
  const [context] = xen('aisle[2]').matches;
  expect(xen('.item.@sku', { context }).values).toEqual(['3']);
  expect(xen('/@name', { context }).values).toEqual(['Corner']);
});

// The answers are those of Java 17.
test.each([
  ['\\p{Digit}+', ['12']],
  ['[\\p{Digit}-z]+', ['12', '-']],
  ['\\p{IsDigit}+', ['12', '٣']],
  ['\\p{Graph}{2,}', ['12', 'a.b', 'ab']],
  ['\\Qa.b\\E', ['a.b']],
  ['[a-z&&[^c]]+', ['ab']],
  ['[]-]', ['-', ']']],
  ['\\0141b', ['ab']],
])('the pattern %s means the same in a Xen path and in GPath', (p, values) => {
  const xml = '<r><a>12</a><a>٣</a><a>a.b</a><a>ab</a><a>-</a><a>]</a></r>';
  for (const expression of ['a[.~$p]', 'r.a.findAll { it.text() ==~ p }'])
    expect(ask(xml, expression, { variables: { p } }).values).toEqual(values);
});

test('a pattern that only JavaScript can read works, but an unknown class is no text', () => {
  expect(ask('<r><a>{😀</a></r>', "a[.~'\\{\\u{1F600}']").values).toEqual(['{😀']);
  expect(ask('<r><a>{a}</a></r>', "a[.~'{a}']").values).toEqual(['{a}']);
  expect(xen("a[.~'\\p{Foo}']").error.message).toMatch(/not a regular expression/);
});

test.each([
  ['\\p{Alpha}', ['é']],
  ['x\\sy', ['x\u00a0y']],
  ['[^]+', ['é', 'x\u00a0y']],
])("the pattern %s keeps JavaScript's meaning", (p, values) => {
  expect(ask('<r><a>é</a><a>x&#160;y</a></r>', 'a[.~$p]', { variables: { p } }).values).toEqual(values);
});

test.each([
  ['.a', [[2], [3], [2]]],
  ['/a', [[2], [2], [2]]],
])('rows that share their code each get their own answer to %s, also after the document', (expression, expected) => {
  const query = { tree: parse('<r><a><a/></a></r>'), expression, dialect: 'xen', reuse: new Map() } as const;
  expect([0, 2, 0].map((context) => Array.from(runQuery({ ...query, context }).matches))).toEqual(expected);
});

test('a correction does not run the code that its query has kept for reuse', () => {
  const query = { tree: parse('<r><a scope="x"/></r>'), expression: '//*[@scope=&apos;x&apos;]' };
  expect(runQuery({ ...query, reuse: new Map() }).corrections).toEqual(["//*[@scope='x']"]);
});
