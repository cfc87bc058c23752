// The data of loops as code: its declaration, and the expression that reads each field.
import type { Writer } from '../../languages/data/syntax';
import type { Table, TargetLanguage } from '../../languages/language';
import { Names, plural } from '../../languages/names';
import type { Doc } from '../../languages/writing/printer';
import { rowsBetween } from '../../languages/writing/syntax';
import type { Cell, Field, Loop, Row } from './markup/model';

type TableWriter = Writer & { language: TargetLanguage; value(text: string): Doc };

/** Names a loop's variables, and gives each of its fields the code that reads it. */
export function tableFor({ name, fields, rows, source }: Loop, language: TargetLanguage, names: Names): Table {
  const table = { ...unnamedTable(fields, source !== undefined, language), count: rows.length };
  if (fields.length === 0) {
    // The file may have its own use for `_`, as with gettext.
    const { unusedName } = language;
    return { ...table, row: unusedName && names.isFree(unusedName) ? unusedName : names.take('i') };
  }
  const usualRow = source ? `${name} row` : 'row';
  table.list = source ? source.code! : names.take(plural(name), `${name} rows`);
  table.row = names.take(language.variablesCaptureCalls ? `${name} data` : usualRow);
  if (fields.some(({ inner }) => inner)) table.rowType = names.takeCapitalised(`${name} row`);
  for (const [index, field] of fields.entries()) {
    field.code = language.table.cell?.(table, index) ?? `${table.row}.${table.fields[index].name}`;
    field.test = language.table.has?.(table, index) ?? language.data.isPresent(field.code);
  }
  return table;
}

/** The data of inner loops is declared with it. */
export function declareRows(outer: Table, loop: Loop, writer: TableWriter): Doc {
  const syntax = writer.language.table;
  const writeRow = (table: Table, fields: Field[], cells: Row): Doc => {
    const written = cells.flatMap((cell, index): Doc[] => {
      const value = cell === undefined ? syntax.absent?.(table, index) : writeCell(cell, fields[index]);
      return value === undefined ? [] : [[syntax.label?.(table.fields[index].name, table) ?? '', value]];
    });
    const [open, close, edge] = syntax.row(table);
    return written.length > 0 ? writer.list(open, written, close, edge) : (syntax.emptyRow ?? open + close);
  };
  const writeCell = (cell: NonNullable<Cell>, { inner = [] }: Field): Doc => {
    if (typeof cell === 'string') return writer.value(cell);
    const table = unnamedTable(inner, true, writer.language);
    const [open, close, edge] = syntax.innerRows;
    const rows = cell.map((row) => writeRow(table, inner, row));
    return writer.list(open, rows, close, edge);
  };
  const rows = loop.rows.map((row) => writeRow(outer, loop.fields, row));
  return rowsBetween(syntax.open(outer), rows, syntax.close);
}

/** A table with the names of its fields only, which is enough to write its rows. */
function unnamedTable(fields: Field[], isInner: boolean, { naming, notFields }: TargetLanguage): Table {
  const names = new Names(naming, notFields);
  const named = fields.map(({ name, inner }) => ({ name: names.take(name), holdsRows: inner !== undefined }));
  return { list: '', row: '', count: 0, fields: named, isInner };
}
