import { formatCount } from '../shared/text';
import { XenError } from '../tree/errors';

/** The most that Excel and LibreOffice open. */
const MAX_COLUMNS = 16_384;
/** Spreadsheets skip leading blanks, and some take the full-width signs too. */
const FORMULA = /^\s*[=+\-@＝＋－＠]/;
const FORMULA_AFTER_COMMA = new RegExp(FORMULA.source.replace('^', ','));
export const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?$/;

/** Without it, Excel reads UTF-8 as the system's code page. */
export const BYTE_ORDER_MARK = '\uFEFF';
/** No XML name has brackets, so this never clashes with a child's column. */
const FILE_COLUMN = '(file)';

type Table = { namesFiles?: boolean; columns?: string[]; delimiter?: string };

export function csvHeadings({ namesFiles, columns = [], delimiter }: Table): string {
  checkColumnCount(columns.length);
  return csvRow([...(namesFiles ? [FILE_COLUMN] : []), ...headingsOf(columns)], delimiter);
}

export function csvRecord(fields: Map<string, string>, table: Table, file: string): string {
  const { namesFiles, columns = [], delimiter } = table;
  return csvRow([...(namesFiles ? [file] : []), ...columns.map((column) => fields.get(column) ?? '')], delimiter);
}

/** One record of RFC 4180. */
export function csvRow(values: string[], delimiter = ','): string {
  // A lone empty cell would be a blank line, which readers skip.
  return `${values.map((value) => cell(value, delimiter)).join(delimiter) || '""'}\r\n`;
}

function cell(value: string, delimiter: string): string {
  // Another delimiter is chosen where numbers have a decimal comma.
  const isNumber = (): boolean => NUMBER.test(delimiter === ',' ? value.trim() : value.trim().replace(',', '.'));
  const text = FORMULA.test(value) && !isNumber() ? `'${value}` : value;
  // A spreadsheet may split at its own locale's delimiter, and what follows that could be a formula.
  const needsQuotes = /[";\t\r\n]/.test(text) || text.includes(delimiter) || FORMULA_AFTER_COMMA.test(text);
  return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
}

export function checkColumnCount(count: number): void {
  if (count <= MAX_COLUMNS) return;
  throw new XenError(`The table would have more than the limit of ${formatCount(MAX_COLUMNS)} columns.`);
}

/** `@id` would look like a formula, so it becomes `id`, or `./@id` beside a child of that name. */
export function headingsOf(columns: string[]): string[] {
  const taken = new Set(columns);
  return columns.map((column) => {
    if (!column.startsWith('@')) return column;
    return taken.has(column.slice(1)) ? `./${column}` : column.slice(1);
  });
}
