import { expect, test } from 'vitest';
import { caretAfterEdit, keepsRest, markFailure } from '../../../client/src/query/expression';
import { clipEnd, clipStart, inTwoLines } from '../../../server/src/shared/text';

test.each([
  ['//a', '//ab|'],
  ['//a[]/b', '//a[@|]/b'],
  ['//abc/d', '//ab|/d'],
  ['//abc/d', '//x|/d'],
  ['//aa', '//aaa|'],
  ['//a/title', '//book/title|'],
])('from %s, the caret is at %s', (before, marked) => {
  expect(caretAfterEdit(before, marked.replace('|', ''))).toBe(marked.indexOf('|'));
});

test.each([
  ['//|title', 2, 7, 'author', false],
  ['//|title', 2, 7, 'subtitle', false],
  ['//|tit', 2, 5, 'title', true],
  ['//bo|title', 2, 9, 'book', false],
  ['//t|le', 2, 5, 'title', true],
  ['//ti|/a', 2, 4, 'title', true],
  ['//a[@k="e|"]', 7, 10, "'en'", true],
])('in %s, replacing %i to %i with %s keeps the rest: %s', (marked, start, end, text, keeps) => {
  const completion = { kind: 'element', label: text, text, start, end } as const;
  expect(keepsRest(marked.replace('|', ''), marked.indexOf('|'), completion)).toBe(keeps);
});

test('a failure is marked in an excerpt of a long expression', () => {
  const mark = markFailure(`${'a/'.repeat(50)}]${'/b'.repeat(50)}`, { message: '', start: 100 });
  expect(mark).toMatch(/^At character 101: …[a/]{27} ▶ ][/b]{26}…$/);
});

test('clipping leaves no half of a character', () => {
  expect(clipEnd('😀😀😀', 4)).toBe('😀…');
  expect(clipStart('😀😀😀', 4)).toBe('…😀');
  expect(clipEnd('abcd', 4)).toBe('abcd');
});

test.each([
  ['Short.', [['Short.']]],
  ['One is. Two are far more.', [['One is.', 'Two are far more.']]],
  ['The names there are a, b and c.', [['The names there are', 'a, b and c.']]],
  [
    'The first is quite long. The second is as long.',
    [
      ['The first is quite', 'long.'],
      ['The second is as', 'long.'],
    ],
  ],
])('in rows of two lines, %j keeps its sentences whole', (text, rows) => {
  expect(inTwoLines(text, 20)).toEqual(rows.map((lines) => ({ lines, isCut: false })));
});

test('a sentence that is too long for a row keeps both its ends', () => {
  expect(inTwoLines('abcdefghijklmnop', 5)).toEqual([{ lines: ['abcde', '…mnop'], isCut: true }]);
});
