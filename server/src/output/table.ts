// The cells of all matches, in a form that is cheap to hand to another thread.
import type { ValueType } from '../protocol';
import { isNode, type Match, type Query } from '../query/engine';
import { formatCount } from '../shared/text';
import { commonType, typeOf } from '../summary/values';
import { getOrInsert } from '../tree/collections';
import { XenError } from '../tree/errors';
import { DOCUMENT, NONE } from '../tree/node';
import { type ComputedColumn, computedFields } from './computed-columns';
import { checkColumnCount } from './csv';
import { fieldsOf } from './fields';

const MAX_CELLS = 50_000_000;

export interface Table {
  size: number;
  columns: Map<string, Column>;
  /** By row, its offsets in the document, or NONE. */
  starts: Int32Array;
  ends: Int32Array;
}

export interface Column {
  type?: ValueType;
  /** All its cells, and where each starts. One more offset ends the last. */
  text: string;
  offsets: Uint32Array;
}

/** It has the columns of CSV, and then the added ones. */
export function tableOf(query: Query, matches: Match[], added: ComputedColumn[]): Table {
  const { tree } = query;
  const size = matches.length;
  const [own, computed] = [new Map<string, string[]>(), new Map(added.map(({ name }) => [name, [] as string[]]))];
  const [starts, ends] = [new Int32Array(size).fill(NONE), new Int32Array(size)];
  const compute = computedFields(query, added);
  const newColumn = (): string[] => {
    checkColumnCount(own.size + 1);
    if ((own.size + 1) * size <= MAX_CELLS) return new Array<string>(size);
    throw new XenError(`The table would have more than the limit of ${formatCount(MAX_CELLS)} cells.`);
  };
  matches.forEach((match, row) => {
    for (const [name, text] of fieldsOf(tree, match)) getOrInsert(own, name, newColumn)[row] = text;
    for (const [name, { text }] of compute(match, row + 1, size)) computed.get(name)!.push(text);
    if (isNode(match) && match !== DOCUMENT && tree.isWritten(match))
      ({ start: starts[row], end: ends[row] } = tree.span(match));
  });
  return { size, starts, ends, columns: new Map([...own, ...computed].map(([name, cells]) => [name, packed(cells)])) };
}

export function cellAt({ text, offsets }: Column, row: number): string {
  return text.slice(offsets[row], offsets[row + 1]);
}

/** Repeated children share a cell, a line each. */
export function valuesIn(cell: string): string[] {
  const lines = cell.includes('\n') ? cell.split('\n') : [cell];
  return lines.map((line) => line.trim()).filter(Boolean);
}

function packed(cells: (string | undefined)[]): Column {
  const offsets = new Uint32Array(cells.length + 1);
  let type: ValueType | undefined;
  for (const [row, cell = ''] of cells.entries()) {
    offsets[row + 1] = offsets[row] + cell.length;
    if (cell && type !== 'string') for (const value of valuesIn(cell)) type = commonType(type, typeOf(value));
  }
  return { type, text: cells.join(''), offsets };
}
