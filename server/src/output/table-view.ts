// Which rows of a table are on show, and in what order.
import type { TableView } from '../protocol';
import { commonType, compareValues, typeOf } from '../summary/values';
import { NUMBER } from './csv';
import { cellAt, type Column, type Table, valuesIn } from './table';

const COMPARISON = /^(<=?|>=?|!?=)\s*(.*)$/s;
const HOLDS: Record<string, (order: number) => boolean> = {
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

/** A view with the cells that it reads, and no others. */
export interface Arrangement {
  size: number;
  /** A row must pass each, in any of its columns. */
  filters: { columns: Column[]; text: string; mayCompare: boolean }[];
  sort: { column: Column; isDescending: boolean }[];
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
    const passes = (mayCompare && comparison(text.trim(), collator)) || containing(text.trim());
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

function containing(text: string): (cell: string) => boolean {
  const wanted = text.toLowerCase();
  return (cell) => cell.toLowerCase().includes(wanted);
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
