// A tree as plain data, to hand to another thread.
import { COLUMN_NAMES, Columns } from './columns';
import { Dtd } from './dtd/dtd';
import { readDoctype } from './dtd/reader';
import { NameTable, type Name } from './names';
import type { XmlError } from './node';
import { SourceText } from './source-text';
import { type Reading, Tree } from './tree';

export interface TreeSnapshot {
  text: string;
  columns: Pick<Columns, (typeof COLUMN_NAMES)[number] | 'size' | 'storedValues'>;
  names: Name[];
  errors: XmlError[];
  refusal?: string;
  reading: Reading;
  prolog: { standalone: boolean; allowsControls: boolean; doctypeStart?: number };
}

export function takeSnapshot({ source, columns, names, errors, refusal, reading, dtd }: Tree): TreeSnapshot {
  const { size, storedValues } = columns;
  const rows = Object.fromEntries(COLUMN_NAMES.map((column) => [column, columns[column].slice(0, size)]));
  return {
    text: source.toString(),
    columns: { ...rows, size, storedValues } as TreeSnapshot['columns'],
    names: names.all,
    errors,
    refusal,
    reading,
    prolog: {
      standalone: dtd.standalone,
      allowsControls: dtd.entities.allowsControls,
      doctypeStart: dtd.doctype?.start,
    },
  };
}

export function restoreSnapshot({ text, prolog, errors, refusal, reading, ...snapshot }: TreeSnapshot): Tree {
  const names = new NameTable();
  for (const { kind, qualified, local, uri } of snapshot.names) names.intern(kind, qualified, uri, local !== qualified);
  const dtd = new Dtd(text.length);
  dtd.standalone = prolog.standalone;
  dtd.entities.allowsControls = prolog.allowsControls;
  if (prolog.doctypeStart !== undefined) readDoctype(text, prolog.doctypeStart, dtd, () => {});
  const columns = Object.assign(new Columns(0), snapshot.columns);
  return new Tree(new SourceText(text), { columns, names, dtd, errors, refusal, reading });
}

/** These can move to the other thread without a copy. */
export function buffersOf({ columns }: TreeSnapshot): ArrayBuffer[] {
  return COLUMN_NAMES.map((column) => columns[column].buffer as ArrayBuffer);
}
