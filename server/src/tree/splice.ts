import { COLUMN_NAMES, type Columns } from './columns';
import { DOCUMENT, NONE, type NodeId } from './node';
import { shiftRange } from './shift';

/** Consecutive children of `parent` with their descendants, as rows `[firstRow, endRow)`. */
export interface Rows {
  parent: NodeId;
  firstRow: NodeId;
  endRow: NodeId;
}

/**
 * Replaces `rows` with the children of node 0 in `content`, whose offsets count from `base`.
 * The text after them has moved by `shift`.
 */
export function splice(columns: Columns, rows: Rows, content: Columns, base: number, shift: number): void {
  const { parent, firstRow: first, endRow: end } = rows;
  const growth = content.size - 1 - (end - first);
  const [after, size] = [end + growth, columns.size + growth];
  columns.reserve(size);
  if (growth !== 0) for (const column of COLUMN_NAMES) columns[column].copyWithin(after, end, columns.size);
  const stored = columns.storedValues;
  columns.storedValues = new Map();
  for (const [node, value] of stored) {
    if (node < first || node >= end) columns.storedValues.set(node < first ? node : node + growth, value);
  }
  columns.size = first;
  appendRows(columns, content, 1, content.size, base, parent);

  const { parents, subtreeEnds, starts, ends } = columns;
  shiftRange(starts, after, size, shift);
  shiftRange(ends, after, size, shift);
  shiftRange(subtreeEnds, after, size, growth);
  if (growth !== 0) renumber(parents, after, size, end, growth);
  for (let ancestor = parent; ancestor !== NONE; ancestor = parents[ancestor]) {
    subtreeEnds[ancestor] += growth;
    ends[ancestor] += shift;
  }
  subtreeEnds[DOCUMENT] = columns.size = size;
}

/** Adds siblings from another tree, rows `[first, end)`, as children of `top`. `by` is added to their offsets. */
export function appendRows(to: Columns, from: Columns, first: NodeId, end: NodeId, by: number, top = DOCUMENT): void {
  const { kinds, nameIds, starts, ends, flags, storedValues } = from;
  const rowShift = to.size - first;
  for (let row = first; row < end; row++) {
    const parent = from.parents[row] < first ? top : from.parents[row] + rowShift;
    const node = to.add(kinds[row], nameIds[row], parent, starts[row] + by, ends[row] + by, flags[row]);
    to.subtreeEnds[node] = from.subtreeEnds[row] + rowShift;
    if (flags[row] !== 0 && storedValues.has(row)) to.storedValues.set(node, storedValues.get(row)!);
  }
  to.subtreeEnds[DOCUMENT] = to.size;
}

function renumber(column: Int32Array, from: number, to: number, firstMoved: NodeId, growth: number): void {
  for (let row = from; row < to; row++) if (column[row] >= firstMoved) column[row] += growth;
}
