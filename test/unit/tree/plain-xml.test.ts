import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from '../../../server/src/tree/parse';
import { needlesOf } from '../../../server/src/query/needles';
import { isPlainXml, piecesOf } from '../../../server/src/tree/plain-xml';

const isPlain = (text, size) => isPlainXml(piecesOf(Buffer.from(text), size));
const PLAIN = `<?xml version="1.0"?>\n<!DOCTYPE r SYSTEM "r.dtd"><!-- © a-b -->
<r xmlns="urn:d" xmlns:p="urn:p"><a k="1" kk='>' p:k="é">x &amp; y</a><g xml:lang="en"><p:b/><!--c--><a>😀</a></g></r>\n`;

test.each([
  ["//a[@k='v' and b > 1]/c", ['a', 'k', 'v', 'b', 'c']],
  ['count(/r/*/@k)', ['r', 'k']],
  [".a[b='v'].c", ['a', 'b', 'c']],
  ["//a[b='v'][@k!='w'][@l='x y']", ['a', 'b', 'k', 'l']],
  ['//a[not(b)][c or d][e = false()][1]', ['a']],
  ['//a | //b', []],
  ['//a = //b', []],
  ['//p:a', []],
  ['r.a', []],
])('%s needs %j', (expression, needles) => {
  expect(needlesOf({ expression })).toEqual(needles);
});

test('an ordinary document is plain, however many siblings it has', () => {
  expect([isPlain(PLAIN), isPlain(PLAIN, 5)]).toEqual([true, true]);
  expect(isPlain(`<r>${'<a k="1">x</a>'.repeat(300_000)}</r>`)).toBe(true);
});

test('whatever passes as plain is well-formed', () => {
  const pieces = [
    ...'<>/&"\'=:-! \n\x01\uFFFEé×k1',
    '--',
    ']]>',
    ' k="2"',
    ' p:k="2"',
    ' q:k="1"',
    ' xmlns:q="urn:p"',
    '<a>',
    '</a>',
    '<a/>',
    '&#0;',
    '<?xml ?>',
    '',
  ];
  const edit = fc.tuple(fc.nat(PLAIN.length), fc.nat(2), fc.constantFrom(...pieces));
  const texts = fc
    .sample(fc.array(edit, { minLength: 1, maxLength: 2 }), { seed: 7, numRuns: 30_000 })
    .map((edits) =>
      edits.reduce((text, [at, cut, piece]) => text.slice(0, at) + piece + text.slice(at + cut), PLAIN).toWellFormed(),
    );
  const passed = texts.filter((text) => isPlain(text) || isPlain(text, 5));
  expect(passed.length).toBeGreaterThan(1000);
  expect(passed.filter((text) => !parse(text).wellFormed)).toEqual([]);
});
