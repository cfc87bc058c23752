// A tree as plain data, to hand to another thread.
import { COLUMN_NAMES, Columns } from './columns';
import { Dtd } from './dtd/dtd';
import { Entities } from './dtd/entities';
import { NameTable } from './node';
import { SourceText } from './source-text';
import { Tree, type TreeContent } from './tree';
import { type Cuts, Utf8Text } from './utf8-text';

/** Its objects keep their fields on the way, but lose their classes. */
export interface TreeSnapshot extends TreeContent {
  text: string | { bytes: Uint8Array; cuts: Cuts };
}

export function takeSnapshot({ source, columns, names, dtd, errors, limitError, readAs }: Tree): TreeSnapshot {
  const rows = Object.fromEntries(COLUMN_NAMES.map((name) => [name, columns[name].slice(0, columns.size)]));
  const text = source instanceof Utf8Text ? { bytes: source.bytes, cuts: source.cuts } : source.toString();
  return { text, columns: Object.assign(new Columns(0), columns, rows), names, dtd, errors, limitError, readAs };
}

export function restoreSnapshot({ text, columns, names, dtd, ...content }: TreeSnapshot): Tree {
  const source = typeof text === 'string' ? new SourceText(text) : new Utf8Text(asBuffer(text.bytes), text.cuts);
  return new Tree(source, {
    ...content,
    columns: Object.assign(new Columns(0), columns),
    names: Object.assign(new NameTable(), names),
    dtd: Object.assign(new Dtd(0), dtd, { entities: Object.assign(new Entities(0), dtd.entities) }),
  });
}

function asBuffer({ buffer, byteOffset, length }: Uint8Array): Buffer {
  return Buffer.from(buffer, byteOffset, length);
}
