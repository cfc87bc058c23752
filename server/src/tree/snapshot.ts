// A tree as plain data, to hand to another thread.
import { COLUMN_NAMES, Columns } from './columns';
import { Dtd } from './dtd/dtd';
import { readDoctype } from './dtd/reader';
import { type Name, NameTable } from './names';
import type { Span } from './node';
import { SourceText } from './source-text';
import { Tree } from './tree';
import { type Cuts, Utf8Text } from './utf8-text';

export interface TreeSnapshot extends Pick<Tree, 'errors' | 'limitError' | 'readAs'> {
  text: string | { bytes: Uint8Array; cuts: Cuts };
  columns: Pick<Columns, (typeof COLUMN_NAMES)[number] | 'size' | 'storedValues'>;
  names: Name[];
  /** The DTD is read again from the text. This is what it does not say itself. */
  prolog: { standalone: boolean; allowsControls: boolean; mayHaveUnknown: boolean; doctype?: Span };
}

export function takeSnapshot({ source, columns, names, errors, limitError, readAs, dtd }: Tree): TreeSnapshot {
  const { size, storedValues } = columns;
  const rows = Object.fromEntries(COLUMN_NAMES.map((name) => [name, columns[name].slice(0, size)]));
  const { allowsControls, mayHaveUnknown } = dtd.entities;
  return {
    text: source instanceof Utf8Text ? { bytes: source.bytes, cuts: source.cuts } : source.toString(),
    columns: { ...rows, size, storedValues } as TreeSnapshot['columns'],
    names: names.all,
    errors,
    limitError,
    readAs,
    prolog: { standalone: dtd.standalone, doctype: dtd.doctype, allowsControls, mayHaveUnknown },
  };
}

export function restoreSnapshot({ text, prolog, ...snapshot }: TreeSnapshot): Tree {
  const names = new NameTable();
  for (const { kind, qualified, local, uri } of snapshot.names) names.intern(kind, qualified, uri, local !== qualified);
  const source = typeof text === 'string' ? new SourceText(text) : new Utf8Text(asBuffer(text.bytes), text.cuts);
  const dtd = new Dtd(source.length);
  dtd.standalone = prolog.standalone;
  dtd.entities.allowsControls = prolog.allowsControls;
  dtd.entities.mayHaveUnknown = prolog.mayHaveUnknown;
  if (prolog.doctype) readDoctype(source.slice(0, prolog.doctype.end), prolog.doctype.start, dtd, () => {});
  return new Tree(source, { ...snapshot, columns: Object.assign(new Columns(0), snapshot.columns), names, dtd });
}

function asBuffer({ buffer, byteOffset, length }: Uint8Array): Buffer {
  return Buffer.from(buffer, byteOffset, length);
}
