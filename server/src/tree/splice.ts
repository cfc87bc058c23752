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
  const count = content.size - 1;
  const growth = count - (end - first);
  columns.reserve(columns.size + growth);
  for (const column of COLUMN_NAMES) {
    if (growth !== 0) columns[column].copyWithin(end + growth, end, columns.size);
    columns[column].set(content[column].subarray(1, content.size), first);
  }
  columns.size += growth;

  const { parents, subtreeEnds, starts, ends, size } = columns;
  for (let node = first; node < first + count; node++) {
    parents[node] = parents[node] === DOCUMENT ? parent : parents[node] + first - 1;
    subtreeEnds[node] += first - 1;
  }
  shiftRange(starts, first, first + count, base);
  shiftRange(ends, first, first + count, base);

  shiftRange(starts, first + count, size, shift);
  shiftRange(ends, first + count, size, shift);
  shiftRange(subtreeEnds, first + count, size, growth);
  if (growth !== 0) renumber(parents, first + count, size, end, growth);

  for (let ancestor = parent; ancestor !== NONE; ancestor = parents[ancestor]) {
    subtreeEnds[ancestor] += growth;
    ends[ancestor] += shift;
  }

  const values = new Map<NodeId, string>();
  for (const [node, value] of columns.storedValues) {
    if (node < first || node >= end) values.set(node < first ? node : node + growth, value);
  }
  for (const [node, value] of content.storedValues) values.set(node + first - 1, value);
  columns.storedValues = values;
}

/** Adds siblings from another tree, rows `[firstRow, endRow)`, as children of the document. Their text moves by `shift`. */
export function appendRows(columns: Columns, from: Columns, firstRow: NodeId, endRow: NodeId, shift: number): void {
  const by = columns.size - firstRow;
  for (let row = firstRow; row < endRow; row++) {
    const parent = from.parents[row] < firstRow ? DOCUMENT : from.parents[row] + by;
    const [start, end] = [from.starts[row] + shift, from.ends[row] + shift];
    const node = columns.add(from.kinds[row], from.nameIds[row], parent, start, end, from.flags[row]);
    columns.subtreeEnds[node] = from.subtreeEnds[row] + by;
    if (from.flags[row] !== 0 && from.storedValues.has(row))
      columns.storedValues.set(node, from.storedValues.get(row)!);
  }
  columns.subtreeEnds[DOCUMENT] = columns.size;
}

function renumber(column: Int32Array, from: number, to: number, firstMoved: NodeId, growth: number): void {
  for (let row = from; row < to; row++) if (column[row] >= firstMoved) column[row] += growth;
}
