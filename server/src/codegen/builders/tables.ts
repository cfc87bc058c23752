// The data of loops as code: its declaration, and the expression that reads each field.
import type { TargetLanguage, Table } from '../../languages/language';
import { Names, plural } from '../../languages/names';
import type { Doc, Lists } from '../../languages/writing/printer';
import { rowsBetween } from '../../languages/writing/syntax';
import type { Cell, Field, Loop, Row } from './markup/model';

export class Tables {
  /** Each field's place in the loop that is being written. */
  private readonly places = new Map<Field, [table: Table, index: number]>();

  constructor(
    private readonly language: TargetLanguage,
    private readonly names: Names,
    private readonly writer: Lists & { value(text: string): Doc },
  ) {}

  /** Brings a loop's fields into scope. An inner loop's data is declared with the outer one's. */
  open({ name, fields, rows, source }: Loop): { table: Table; declaration?: Doc } {
    const { language, names } = this;
    const unnamed = { ...this.unnamedTable(fields, source !== undefined), count: rows.length };
    if (fields.length === 0) return { table: { ...unnamed, row: this.counter() } };
    const usualRow = source ? `${name} row` : 'row';
    const table: Table = {
      ...unnamed,
      list: source ? this.read(source) : names.take(plural(name), `${name} rows`),
      row: names.take(language.variablesCaptureCalls ? `${name} data` : usualRow),
      rowType: fields.some(({ inner }) => inner) ? names.takeCapitalised(`${name} row`) : undefined,
    };
    fields.forEach((field, index) => this.places.set(field, [table, index]));
    if (source) return { table };
    const written = rows.map((row) => this.row(table, fields, row));
    return { table, declaration: rowsBetween(language.table.open(table), written, language.table.close) };
  }

  read(field: Field): string {
    return this.language.field(...this.places.get(field)!);
  }

  has(field: Field): string {
    return this.language.has(...this.places.get(field)!);
  }

  /** The file may have its own use for `_`, as with gettext. */
  private counter(): string {
    const { unusedName } = this.language;
    return unusedName && this.names.isFree(unusedName) ? unusedName : this.names.take('i');
  }

  /** A table with the names of its fields only, which is enough to write its rows. */
  private unnamedTable(fields: Field[], isInner: boolean): Table {
    const names = new Names(this.language.naming, this.language.notFields);
    const named = fields.map(({ name, inner }) => ({ name: names.take(name), holdsRows: inner !== undefined }));
    return { list: '', row: '', count: 0, fields: named, isInner };
  }

  private row(table: Table, fields: Field[], cells: Row): Doc {
    const { row, label, absent, emptyRow } = this.language.table;
    const written = cells.flatMap((cell, index): Doc[] => {
      const value = cell === undefined ? absent?.(table, index) : this.cell(cell, fields[index]);
      return value === undefined ? [] : [[label?.(table.fields[index].name, table) ?? '', value]];
    });
    const [open, close, edge] = row(table);
    return written.length > 0 ? this.writer.list(open, written, close, edge) : (emptyRow ?? open + close);
  }

  private cell(cell: NonNullable<Cell>, { inner = [] }: Field): Doc {
    if (typeof cell === 'string') return this.writer.value(cell);
    const table = this.unnamedTable(inner, true);
    const [open, close, edge] = this.language.table.innerRows;
    const rows = cell.map((row) => this.row(table, inner, row));
    return this.writer.list(open, rows, close, edge);
  }
}
