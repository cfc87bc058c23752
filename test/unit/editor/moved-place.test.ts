import { expect, test, vi } from 'vitest';
import { movedPlace } from '../../../client/src/table/cells';

vi.mock('vscode', () => ({}));

const ROW = { start: 10, end: 20, position: 1, size: 1 };

test.each([
  ['before it', [0, 2, 5], [13, 23]],
  ['right at its start', [10, 0, 5], [15, 25]],
  ['inside it', [12, 3, 1], [10, 18]],
  ['up to its end', [18, 2, 6], [10, 24]],
  ['right after it', [20, 0, 5], [10, 20]],
  ['of all of it', [10, 10, 10], undefined],
  ['across its start', [5, 7, 7], undefined],
  ['into the next row', [11, 10, 0], undefined],
  ['of everything', [0, Infinity, 0], undefined],
])('a row after a change %s', (_, [offset, removed, added], expected) => {
  const place = movedPlace(ROW, [{ offset, removed, added }]);
  expect(place && [place.start, place.end]).toEqual(expected);
});
