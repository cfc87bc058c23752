// The XML declaration and the DTD are read as text, by the parser's own readers.
import { isUtf8 } from 'node:buffer';
import { isSpace } from '../characters';
import type { Dtd } from '../dtd/dtd';
import { readDoctype } from '../dtd/reader';
import { readXmlDeclaration } from '../xml-declaration';
import { giveUp } from './unsure';

/** A position in the text, both in bytes and in UTF-16 units. */
export interface TextPosition {
  byte: number;
  offset: number;
}

/** Returns the place after the declaration, or the start if there is none. */
export function scanDeclaration(bytes: Buffer, dtd: Dtd): TextPosition {
  const opener = '<?xml';
  if (bytes.toString('latin1', 0, opener.length) !== opener || !isSpace(bytes[opener.length])) {
    return { byte: 0, offset: 0 };
  }
  const end = bytes.indexOf('>') + 1;
  dtd.declare(readXmlDeclaration(bytes.toString('latin1', 0, end)) ?? giveUp());
  return { byte: end, offset: end };
}

/** Returns the position after the document type declaration. */
export function scanDoctype(bytes: Buffer, { byte, offset }: TextPosition, dtd: Dtd): TextPosition {
  if (dtd.doctype) giveUp();
  // A guess, which the reader confirms by ending there too.
  let end = bytes.indexOf('>', byte) + 1;
  if (bytes.subarray(byte, end).includes('[')) end = endOfSubset(bytes, byte);
  if (!isUtf8(bytes.subarray(byte, end))) giveUp();
  const text = bytes.toString('utf8', 0, end);
  if (end <= byte || readDoctype(text, offset, dtd, giveUp) !== text.length || dtd.effectiveLists().size > 0) giveUp();
  return { byte: end, offset: text.length };
}

function endOfSubset(bytes: Buffer, from: number): number {
  for (let at = from; (at = bytes.indexOf(']', at) + 1) > 0;) {
    const closer = /^[ \t\r\n]*>/.exec(bytes.toString('latin1', at, at + 16));
    if (closer) return at + closer[0].length;
  }
  return giveUp();
}
