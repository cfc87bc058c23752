// The cells of all matches, in a form that is cheap to hand to another thread, and the order of the rows on show.
import type { TableView, ValueType } from '../protocol';
import { isNode, type Match, type Query } from '../query/engine';
import { formatCount } from '../shared/text';
import { commonType, compareValues, typeOf } from '../summary/values';
import { getOrInsert } from '../tree/collections';
import { XenError } from '../tree/errors';
import { DOCUMENT, NONE } from '../tree/node';
import { type ComputedColumn, computedFields } from './computed-columns';
import { checkColumnCount, NUMBER } from './csv';
import { fieldsOf } from './fields';

const MAX_CELLS = 50_000_000;
const COMPARISON = /^(<=?|>=?|!?=)\s*(.*)$/s;
const HOLDS: Record<string, (order: number) => boolean> = {
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

export interface Table {
  size: number;
  columns: Map<string, Column>;
  /** By row, its offsets in the document, or NONE. */
  starts: Int32Array;
  ends: Int32Array;
}

interface Column {
  type?: ValueType;
  /** All its cells, and where each starts. One more offset ends the last. */
  text: string;
  offsets: Uint32Array;
}

/** A view with the cells that it reads, and no others. */
export interface Arrangement {
  size: number;
  /** A row must pass each, in any of its columns. */
  filters: { columns: Column[]; text: string; mayCompare: boolean }[];
  sort: { column: Column; isDescending: boolean }[];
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
function valuesIn(cell: string): string[] {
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

export function columnsOnShow({ columns }: Table, view: TableView): [name: string, column: Column][] {
  return view.columns?.flatMap((name) => (columns.has(name) ? [[name, columns.get(name)!]] : [])) ?? [...columns];
}

export function arrangementOf(table: Table, view: TableView): Arrangement {
  const { size, columns } = table;
  const withColumns = <T extends { column: string }>(list: T[] = []): (Omit<T, 'column'> & { column: Column })[] =>
    list.filter(({ column }) => columns.has(column)).map((each) => ({ ...each, column: columns.get(each.column)! }));
  const filters = withColumns(view.filters).map(({ column, text }) => ({ columns: [column], text, mayCompare: true }));
  const searched = columnsOnShow(table, view).map(([, column]) => column);
  if (view.search) filters.push({ columns: searched, text: view.search, mayCompare: false });
  return { size, filters, sort: withColumns(view.sort) };
}

/** Rows that sort alike stay in the order of the query. */
export function arrange({ size, filters, sort }: Arrangement): Int32Array {
  const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: 'accent' });
  let rows = Array.from({ length: size }, (_, row) => row);
  for (const { columns, text, mayCompare } of filters) {
    const wanted = text.trim().toLowerCase();
    const contains = (cell: string): boolean => cell.toLowerCase().includes(wanted);
    const passes = (mayCompare && comparison(text.trim(), collator)) || contains;
    rows = rows.filter((row) => columns.some((column) => passes(cellAt(column, row))));
  }
  for (const { column, isDescending } of sort.toReversed()) {
    const { type = 'string' } = column;
    const keys = Array.from({ length: size }, (_, row) => valuesIn(cellAt(column, row))[0] ?? '');
    let compare = type === 'string' ? collator.compare : compareValues.bind(undefined, type);
    // Numbers such as `1E-3`, `+5` and `-0.00` have the type string, since JSON would not keep their spelling.
    if (type === 'string' && keys.every((key) => !key || NUMBER.test(key)))
      compare = (a, b) => Number(a) - Number(b) || collator.compare(a, b);
    const sign = isDescending ? -1 : 1;
    // Empty cells come last, whichever way the others go.
    rows.sort((a, b) => (keys[a] && keys[b] ? sign * compare(keys[a], keys[b]) : Number(!keys[a]) - Number(!keys[b])));
  }
  return Int32Array.from(rows);
}

function comparison(filter: string, collator: Intl.Collator): ((cell: string) => boolean) | undefined {
  const [, operator, operand] = COMPARISON.exec(filter) ?? [];
  if (!operator) return undefined;
  const operandType = typeOf(operand);
  const orderOf = (value: string): number => {
    const type = commonType(operandType, typeOf(value));
    if (type !== 'string') return compareValues(type, value, operand);
    if (!NUMBER.test(operand)) return collator.compare(value, operand);
    // Text is neither less nor more than a number, which NaN says.
    return NUMBER.test(value) ? Number(value) - Number(operand) : NaN;
  };
  if (operator in HOLDS) return (cell) => !operand || valuesIn(cell).some((value) => HOLDS[operator](orderOf(value)));
  // The collator takes `007` for `7`, and `A01` for `A1`, but these are different ids.
  const isEqual = (value: string): boolean =>
    operandType === 'string' ? value.toLowerCase() === operand.toLowerCase() : orderOf(value) === 0;
  const equals = (cell: string): boolean => (operand ? valuesIn(cell).some(isEqual) : cell.trim() === '');
  return (cell) => equals(cell) === (operator === '=');
}
