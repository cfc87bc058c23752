// Logs, and several documents in one file.
import { expect, test } from 'vitest';
import { parse } from '../../../server/src/tree/parse';
import { ask } from '../../support/fixtures';

const rootsOf = (text) => {
  const tree = parse(text);
  return tree.roots.map((root) => tree.sourceOf(root));
};

test.each([
  ['1 <main> got <a>x</a> a < b\n2 <main> List<String> <b k=">"/> -> <init>(A.java)', ['<a>x</a>', '<b k=">"/>']],
  ['<main> got <a>1</a>\n<main> got <a>2</a>\n', ['<a>1</a>', '<a>2</a>']],
  ['<14>Dec 1 <a>1</a>\n<14>Dec 2 <!-- <a>2</a>\n', ['<a>1</a>', '<a>2</a>']],
  ['####<Dec 1> <Info> <<anonymous>> <BEA-000> <got <a><b/></a>>', ['<a><b/></a>']],
  ['got <a><b>1</b><c>2...\nnext <a><b>3</b></a>', ['<a><b>1</b><c>2...', '<a><b>3</b></a>']],
  ['got <a>\n  <b>1</b>\n<a>\n  <b>2</b>\n</a>', ['<a>\n  <b>1</b>', '<a>\n  <b>2</b>\n</a>']],
  ['got <a><![CDATA[</a>]]></a> and <a><b></a>', ['<a><![CDATA[</a>]]></a>', '<a><b></a>']],
  ['<?xml version="1.0"?><a><b>1</b>\n<?xml version="1.0"?><a><b>2</b></a>', ['<a><b>1</b>', '<a><b>2</b></a>']],
  ['1 Class<? extends T> <a/>\n2 Class<?> <b/>', ['<a/>', '<b/>']],
  ['1 <!-- in\n2 <a/>\n3 <b><!-- c --></b>', ['<a/>', '<b><!-- c --></b>']],
  ['1 <a><![CDATA[x...\n2 <a><![CDATA[y]]></a>', ['<a><![CDATA[x...', '<a><![CDATA[y]]></a>']],
  ['1 <a><![CDATA[\n<![CDATA[</a>]]]]><![CDATA[>]]></a>', ['<a><![CDATA[\n<![CDATA[</a>]]]]><![CDATA[>]]></a>']],
  ['1 no <b> in it\n2 <a><b>1</b></a>', ['<a><b>1</b></a>']],
  ['1 <a><b>1\n2 <a>2</a>\n3 needs the end-tag "</a>".', ['<a><b>1', '<a>2</a>']],
  ['1 <main><a>1</a>\n2 <main>\n  <a>2</a>\n', ['<a>1</a>', '<a>2</a>']],
  ['<INFO><main> up\n<INFO><main> got <a>1</a>\n', ['<a>1</a>']],
  ['<r><p> text <b>x</b>', ['<r><p> text <b>x</b>']],
  ['<Dec 1, 2024> <Info> <got <a>1</a>>\n', ['<a>1</a>']],
  ['<a><b>1</b></a>\n<a><b>2\n<a><b>3</b></a>\n', ['<a><b>1</b></a>', '<a><b>2', '<a><b>3</b></a>']],
  ['<r>text <b>x</b>', ['<r>text <b>x</b>']],
])('the roots of %j', (text, roots) => {
  expect(rootsOf(text)).toEqual(roots);
});

test('more unclosed words than elements may be deep do not stop a log', () => {
  expect(rootsOf('<main> got <a/>\n'.repeat(10_001))).toHaveLength(10_001);
});

test('each document has its own DTD, and declares its own namespaces', () => {
  const document = (n) =>
    `<?xml version="1.0"?>\n<!DOCTYPE a [<!ENTITY e "${n}"><!ATTLIST a k CDATA "k${n}">]>\n<a xmlns="u${n}">&e;</a>\n`;
  const { values, hints } = ask(document(1) + document(2), '/a ! (string(), @k, namespace-uri())');
  expect(values).toEqual(['1', 'k1', 'u1', '2', 'k2', 'u2']);
  expect(hints.at(-1)).toContain('Line 6, column 1: A document has one root element');
});

const LOG =
  '<main> in <order id="a"><qty>2</qty></order>\n<main> <ping><qty>0</qty></ping>\n<main> in <order id="b"><qty>5</qty></order>\n';

test.each([
  ['/order/qty', ['2', '5']],
  ['//text()', ['2', '0', '5']],
  ['sum(/*/qty) idiv 1', ['7']],
  ['.qty', ['2', '0', '5']],
  ['@id', ['a', 'b']],
  ['order.qty', ['2', '5']],
  ['order[1].@id', ['b']],
  ['xml.qty', ['2', '0', '5']],
])('every message is a root for %s', (expression, values) => {
  expect(ask(LOG, expression).values).toEqual(values);
});

test('whole elements in a range are the only roots', () => {
  const within = { start: LOG.indexOf('<ping'), end: LOG.length };
  const { matches, values } = ask(LOG, '.qty', { within });
  expect(values).toEqual(['0', '5']);
  expect(Array.from(matches)).toEqual(Array.from(ask(LOG, '(//qty)[position() > 1]').matches));
  expect(ask(LOG, 'count(//qty)', { within }).values).toEqual(['2']);
  expect(ask(LOG, 'count(//qty)', { within: { ...within, start: within.start + 1 } }).values).toEqual(['3']);
  expect(ask('<r><a/><a/></r>', 'count(//a)', { within: { start: 3, end: 7 } }).values).toEqual(['2']);
});
