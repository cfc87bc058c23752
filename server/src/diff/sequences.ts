// Lining up two sequences of numbers.
import { lowerBound } from '../tree/collections';

/** A search takes the square of this in steps. After that many edits it goes on from the furthest point it has reached. */
const MAX_EDITS = 1000;

/** The indexes of a longest increasing subsequence. */
export function longestIncreasing(values: number[]): number[] {
  const [lastValues, lastIndexes, previous]: number[][] = [[], [], []];
  values.forEach((value, index) => {
    const length = lowerBound(lastValues, value);
    lastValues[length] = value;
    lastIndexes[length] = index;
    previous.push(length > 0 ? lastIndexes[length - 1] : -1);
  });
  const indexes: number[] = [];
  for (let index = lastIndexes.at(-1) ?? -1; index >= 0; index = previous[index]) indexes.push(index);
  return indexes.reverse();
}

/**
 * For each index of `left`, the index of `right` that it stays at or is replaced by, or -1. It looks for the fewest
 * insertions, deletions and replacements, by Ukkonen's algorithm.
 */
export function align(left: Int32Array, right: Int32Array): Int32Array {
  const partners = new Int32Array(left.length).fill(-1);
  for (let x = 0, y = 0; x < left.length && y < right.length;) {
    const [a, b] = [left.subarray(x), right.subarray(y)];
    const rows = furthestPoints(a, b);
    const last = rows.length - 1;
    const progressOn = (diagonal: number): number => 2 * rows[last][diagonal + last] + diagonal;
    let diagonal = -last;
    for (let other = -last; other <= last; other++) if (progressOn(other) > progressOn(diagonal)) diagonal = other;
    const [endX, endY] = [x + rows[last][diagonal + last], y + rows[last][diagonal + last] + diagonal];
    for (let edits = last; edits >= 0; edits--) {
      const start = edits > 0 ? afterEdit(rows[edits - 1], diagonal, a.length, b.length) : 0;
      const before = (shift: number): number | undefined => rows[edits - 1]?.[diagonal + shift + edits - 1];
      const shift = before(-1) === start ? -1 : before(1) === start - 1 ? 1 : 0;
      const first = edits > 0 && shift === 0 ? start - 1 : start;
      for (let at = first; at < rows[edits][diagonal + edits]; at++) partners[x + at] = y + at + diagonal;
      diagonal += shift;
    }
    [x, y] = [endX, endY];
  }
  return partners;
}

const UNREACHED = -(2 ** 29);

/** For each count of edits, how far into `a` they reach on each diagonal. A diagonal is an index of `b` less one of `a`. */
function furthestPoints(a: Int32Array, b: Int32Array): Int32Array[] {
  const rows: Int32Array[] = [];
  for (let edits = 0; edits <= MAX_EDITS; edits++) {
    const row = new Int32Array(2 * edits + 1);
    for (let diagonal = -edits; diagonal <= edits; diagonal++) {
      let x = edits > 0 ? afterEdit(rows[edits - 1], diagonal, a.length, b.length) : 0;
      while (x >= 0 && x < a.length && a[x] === b[x + diagonal]) x++;
      row[diagonal + edits] = x;
    }
    rows.push(row);
    if (row[b.length - a.length + edits] === a.length) break;
  }
  return rows;
}

/** The furthest point on a diagonal that one more edit leads to. */
function afterEdit(row: Int32Array, diagonal: number, lengthA: number, lengthB: number): number {
  const at = diagonal + (row.length >> 1);
  const limit = Math.min(lengthA, lengthB - diagonal);
  let furthest = UNREACHED;
  for (let from = Math.max(at - 1, 0); from <= at + 1 && from < row.length; from++) {
    const x = from < at ? row[from] : row[from] + 1;
    if (x > furthest && x >= 0 && x <= limit) furthest = x;
  }
  return furthest;
}
