// Text back to bytes. Node decodes many encodings but writes few, so the others are read backwards from the decoder.
import { editedBytes } from '../edits/byte-writer';
import { applyEdits, type EditSource, listOf } from '../edits/text-edits';
import { getOrInsert } from '../tree/collections';
import { XenError } from '../tree/errors';
import type { SourceText } from '../tree/source-text';
import { Utf8Text } from '../tree/utf8-text';
import { BYTE_ORDER_MARKS, type Decoded } from './decode';
import { decodeAs, decoderFor, iconv } from './encodings';
import type { XmlFile } from './read';

const MULTI_BYTE = /^(shift_jis|windows-31j|euc-jp|euc-kr|windows-949|gb2312|gbk|gb18030|big5|big5-hkscs)$/;

const tables = new Map<string, Map<string, number[]>>();

export function byteOrderMark({ encoding, bom }: Pick<Decoded, 'encoding' | 'bom'>): Buffer {
  return Buffer.from(bom ? BYTE_ORDER_MARKS[encoding] : '', 'hex');
}

/** The text must lie within the encoding's repertoire. */
export function encode(text: string, encoding: string): Buffer {
  if (encoding === 'utf-8') return Buffer.from(text);
  if (encoding === 'utf-16le') return Buffer.from(text, 'utf16le');
  if (encoding === 'utf-16be') return Buffer.from(text, 'utf16le').swap16();
  if (encoding.startsWith('utf-32')) return iconv().encode(text, encoding);
  const asBytes = (character: string): string => String.fromCharCode(...tableOf(encoding).get(character)!);
  return Buffer.from(text.replace(/[^\0-\x7F]/gu, asBytes), 'latin1');
}

/**
 * The file after the edits, in pieces, or undefined if there are none. Bytes outside them are copied, since some encodings
 * spell a character in two ways.
 */
export function editBytes(file: XmlFile, source: SourceText, edits: EditSource): Buffer[] | undefined {
  const { encoding, bytes } = file;
  if (source instanceof Utf8Text) {
    const pieces = editedBytes(source, edits);
    return pieces && [byteOrderMark(file), ...pieces];
  }
  const inEncoding = { bytes, encode: (added: string): Buffer => encode(added, encoding) };
  const isMultiByte = MULTI_BYTE.test(encoding) || encoding === 'iso-2022-jp';
  if (!isMultiByte && !file.bom && bytes.length === source.length)
    return editedBytes({ ...inEncoding, byteAt: (offset) => offset }, edits);
  const list = listOf(source, edits);
  if (list.length === 0) return undefined;
  const text = applyEdits(source.toString(), list);
  if (!isMultiByte) return [byteOrderMark(file), encode(text, encoding)];
  const result = Buffer.concat(editedBytes({ ...inEncoding, byteAt: byteCounter(bytes, encoding) }, edits)!);
  if (decodeAs(encoding, result) === text) return [result];
  throw new XenError(`This edit cannot be written in the encoding ${encoding.toUpperCase()}. Save the file as UTF-8.`);
}

/** Turns rising offsets in the text into offsets in the bytes. */
function byteCounter(bytes: Buffer, encoding: string): (offset: number) => number {
  const decoder = decoderFor(encoding);
  let [read, decoded] = [0, 0];
  return (offset) => {
    // The last byte of a character may yield two units, so only half the way is safe to read at once.
    while (decoded < offset && read < bytes.length) {
      decoded += decoder(bytes.subarray(read, (read += Math.ceil((offset - decoded) / 2)))).length;
    }
    return read;
  };
}

/** The characters beyond ASCII that take one or two bytes. Those that need more become references. */
export function tableOf(encoding: string): Map<string, number[]> {
  return getOrInsert(tables, encoding, () => readTable(encoding));
}

function readTable(encoding: string): Map<string, number[]> {
  const table = new Map<string, number[]>();
  const decoder = MULTI_BYTE.test(encoding) ? decoderFor(encoding) : undefined;
  // Spaces end whatever sequence the pair has begun.
  const decodePair = (first: number, second: number): string =>
    decoder!(Buffer.of(first, second, 0x20, 0x20)).replace(/ +$/, '');
  const add = (character: string | undefined, ...bytes: number[]): void => {
    if (character && /^[^\0-\x7F\uFFFD]$/u.test(character) && !table.has(character)) table.set(character, bytes);
  };
  for (let first = 0x80; first <= 0xff; first++) {
    add(decodeAs(encoding, Buffer.of(first)), first);
    for (let second = 0x40; decoder && second < 0xff; second++) add(decodePair(first, second), first, second);
  }
  return table;
}
