// The rules on which libxml2 is no guide; test/tools/libxml2 compares the rest with it.
import { expect, test } from 'vitest';
import { ask } from '../../support/fixtures';

const xpath = (xml, expression, options = {}) => ask(xml, expression, { dialect: 'xpath', ...options });

test.each([
  ['1 div 3', '0.3333333333333333'],
  ['1000000000000000000000 * 15', '15000000000000000000000'],
  ['-0.00000012', '-0.00000012'],
  ['-0', '0'],
  ['1 div round(-0.2)', '-Infinity'],
  ['number("1e3")', 'NaN'],
  ['number("-")', 'NaN'],
  ['number("\u00a01")', 'NaN'],
  ['substring("😀é😀", 2)', 'é😀'],
  ['substring("12345", -42, 1 div 0)', '12345'],
  ['substring("12345", -1 div 0, 1 div 0)', ''],
  ['div div div', 'NaN'],
  ['count(/r/@k/following::*)', '1'],
  ['count(/r/.//.)', '2'],
  ['count(//*[lang("EN")])', '2'],
  ['name(id("x"))', 'a'],
])('%s is %j', (expression, value) => {
  expect(xpath('<r k="" xml:lang="en-GB"><a xml:id="x"/></r>', expression).values).toEqual([value]);
});

test('an unprefixed name matches in a default namespace, with a hint only where that matters', () => {
  const xml = '<r><a>1</a><g xmlns="urn:d"><a>2</a></g></r>';
  expect(xpath(xml, '//a')).toMatchObject({ values: ['1', '2'], hints: [expect.stringContaining('urn:d')] });
  expect(xpath(xml, '/r/a')).toMatchObject({ values: ['1'], hints: [] });
  expect(xpath(xml, '//a', { strictNamespaces: true }).values).toEqual(['1']);
  expect(xpath(xml, '//d:a', { namespaces: { d: 'urn:d' } }).values).toEqual(['2']);
});

test('a prefix means its binding, else its first declaration, else itself', () => {
  const xml = '<r><p:a xmlns:p="urn:1">1</p:a><p:a xmlns:p="urn:2">2</p:a><q:a xmlns:q="urn:1">3</q:a><u:a>4</u:a></r>';
  expect(xpath(xml, '//p:a')).toMatchObject({
    values: ['1', '3'],
    hints: expect.arrayContaining([expect.stringContaining('2 meanings')]),
  });
  expect(xpath(xml, '//p:*', { namespaces: { p: 'urn:2' } }).values).toEqual(['2']);
  expect(xpath(xml, '//u:a').values).toEqual(['4']);
  expect(xpath(xml, '//constructor:a').error.message).toMatch(/prefix constructor/);
});

test('long flat expressions work, and deep or huge ones are refused', () => {
  expect(xpath('<r/>', `1${'+1'.repeat(49_000)}`).values).toEqual(['49001']);
  expect(xpath('<r/>', `count(/r${'|/r'.repeat(30_000)})`).values).toEqual(['1']);
  expect(xpath('<r/>', `count(/r${'/../r'.repeat(15_000)})`).values).toEqual(['1']);
  expect(xpath('<r/>', `count(${'self::node()['.repeat(199)}1${']'.repeat(199)})`).values).toEqual(['1']);
  expect(xpath('<r/>', `${'('.repeat(201)}1${')'.repeat(201)}`).error.message).toMatch(/200/);
  expect(xpath('<r/>', `${'-'.repeat(5000)}1`).error.message).toMatch(/200/);
  expect(xpath('<r/>', ' '.repeat(100_001)).error.message).toMatch(/100,000/);
});
