import { expect, test } from 'vitest';
import { caretAfterEdit, markFailure } from '../../../client/src/query/expression';
import { clipEnd, clipStart, wrap } from '../../../client/src/common/text';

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

test('a failure is marked in an excerpt of a long expression', () => {
  const mark = markFailure(`${'a/'.repeat(50)}]${'/b'.repeat(50)}`, { message: '', start: 100 });
  expect(mark).toMatch(/^At character 101: …[a/]{27} ▶ ][/b]{26}…$/);
});

test('clipping leaves no half of a character', () => {
  expect(clipEnd('😀😀😀', 4)).toBe('😀…');
  expect(clipStart('😀😀😀', 4)).toBe('…😀');
  expect(clipEnd('abcd', 4)).toBe('abcd');
});

test('wrapping loses no word', () => {
  expect(wrap('one two\nthree unbreakable x', 7)).toEqual(['one two', 'three', 'unbreakable', 'x']);
});
