import { formatCount } from '../shared/counts';
import { XenError } from '../tree/xen-error';

/** The most that Excel and LibreOffice open. */
const MAX_COLUMNS = 16_384;
/** Spreadsheets skip leading blanks, and some take the full-width signs too. */
const FORMULA = /^\s*[=+\-@＝＋－＠]/;
const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?$/;

/** No XML name has brackets, so this never clashes with a child's column. */
const FILE_COLUMN = '(file)';

type Table = { namesFiles?: boolean; columns?: string[] };

export function csvHeadings({ namesFiles, columns = [] }: Table): string {
  checkColumnCount(columns.length);
  return csvRow([...(namesFiles ? [FILE_COLUMN] : []), ...headingsOf(columns)]);
}

export function csvRecord(fields: Map<string, string>, { namesFiles, columns = [] }: Table, file: string): string {
  return csvRow([...(namesFiles ? [file] : []), ...columns.map((column) => fields.get(column) ?? '')]);
}

/** One record of RFC 4180. */
export function csvRow(values: string[]): string {
  // A lone empty cell would be a blank line, which readers skip.
  return `${values.map(cell).join(',') || '""'}\r\n`;
}

function cell(value: string): string {
  const text = FORMULA.test(value) && !NUMBER.test(value.trim()) ? `'${value}` : value;
  // In many locales a spreadsheet splits at semicolons, and what follows one could be a formula.
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function checkColumnCount(count: number): void {
  if (count <= MAX_COLUMNS) return;
  throw new XenError(`The table would have more than the limit of ${formatCount(MAX_COLUMNS)} columns.`);
}

/** `@id` would look like a formula, so it becomes `id`, or `./@id` beside a child of that name. */
function headingsOf(columns: string[]): string[] {
  const taken = new Set(columns);
  return columns.map((column) => {
    if (!column.startsWith('@')) return column;
    return taken.has(column.slice(1)) ? `./${column}` : column.slice(1);
  });
}
