import { expect, test } from 'vitest';
import { linesCovered } from '../../../client/src/query/cover';

test.each([
  [14, 0, 8],
  [10, 0, 11],
  [14, 32, 5],
  [12, 2, 7],
])('with font size %d and line height %d, three matches cover %d lines', (fontSize, lineHeight, lines) => {
  const rows = Array.from({ length: 3 }, () => ({ label: 'a', detail: '/r/a' }));
  expect(linesCovered(rows, 40, { fontSize, lineHeight })).toBe(lines);
});
