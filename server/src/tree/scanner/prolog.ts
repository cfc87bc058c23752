// The XML declaration and the DTD are read as text, by the parser's own readers.
import type { Dtd } from '../dtd/dtd';
import { readDoctype } from '../dtd/reader';
import { readXmlDeclaration } from '../xml-declaration';
import { UNSURE } from './bytes';
import type { ByteCursor } from './cursor';

export function scanDeclaration(cursor: ByteCursor, dtd: Dtd): void {
  cursor.passSection('?>');
  const declaration = readXmlDeclaration(cursor.bytes.toString('utf8', 0, cursor.at));
  if (!declaration) throw UNSURE;
  dtd.declare(declaration);
}

export function scanDoctype(cursor: ByteCursor, dtd: Dtd): void {
  const { bytes, at, offset } = cursor;
  // A guess, which the reader confirms by ending there too.
  let end = bytes.indexOf('>', at) + 1;
  if (bytes.subarray(at, end).includes('[')) end = endOfSubset(bytes, at);
  const text = bytes.toString('utf8', 0, end);
  const unsure = (): never => {
    throw UNSURE;
  };
  if (end <= at || readDoctype(text, offset, dtd, unsure) !== text.length || dtd.effectiveLists().size > 0) unsure();
  cursor.at = end;
  cursor.surplus = end - text.length;
}

function endOfSubset(bytes: Buffer, from: number): number {
  for (let at = from; (at = bytes.indexOf(']', at) + 1) > 0;) {
    const closer = /^[ \t\r\n]*>/.exec(bytes.toString('latin1', at, at + 16));
    if (closer) return at + closer[0].length;
  }
  throw UNSURE;
}
