// Bytes to text, by the byte-order mark and the XML declaration (XML 1.0, appendix F).
import { isAscii, isUtf8 } from 'node:buffer';
import { LineIndex } from '../tree/line-index';
import { SourceText } from '../tree/source-text';
import { XenError } from '../tree/xen-error';
import { decodeAs, encodingNamed, validStart } from './encodings';
import { PlacedError } from './file-errors';

export interface Decoded {
  /** Without the byte-order mark. */
  text: string;
  /** The standard name in lower case, such as `utf-8`, `utf-16le` or `shift_jis`. */
  encoding: string;
  bom: boolean;
}

const HEAD_BYTES = 1024;

/** In hexadecimal. */
export const BYTE_ORDER_MARKS: Record<string, string> = { 'utf-8': 'efbbbf', 'utf-16le': 'fffe', 'utf-16be': 'feff' };

const UNREADABLE: [firstBytes: RegExp, message: string][] = [
  [/^(fffe0000|0000feff|3c000000|0000003c)/, 'The file is in UTF-32, which is not supported. Save it as UTF-8.'],
  [/^4c6fa794/, 'The file is in EBCDIC, which is not supported. Save it as UTF-8.'],
  [/^1f8b/, 'The file is binary, not XML: it is compressed with gzip.'],
  [/^504b0304/, 'The file is binary, not XML: it is a ZIP archive.'],
];

/** Throws a XenError that names the cause if the bytes are not text in the encoding that they claim. */
export function decode(input: Uint8Array): Decoded {
  const bytes = Buffer.from(input.buffer, input.byteOffset, input.byteLength);
  const firstBytes = bytes.toString('hex', 0, 4);
  for (const [pattern, message] of UNREADABLE) if (pattern.test(firstBytes)) throw new XenError(message);

  const marked = Object.keys(BYTE_ORDER_MARKS).find((name) => firstBytes.startsWith(BYTE_ORDER_MARKS[name]));
  const body = bytes.subarray(marked ? BYTE_ORDER_MARKS[marked].length / 2 : 0);
  if (body.length === 0) throw new XenError('The file is empty.');

  const evident = marked ?? unmarkedUtf16(firstBytes);
  const head = new TextDecoder(evident ?? 'latin1').decode(body.subarray(0, HEAD_BYTES));
  if (looksBinary(head)) throw new XenError('The file is binary, not XML.');

  const label = declaredEncoding(head);
  const encoding = label === undefined ? (evident ?? 'utf-8') : reconcile(label, evident, body);
  const text = decodeAs(encoding, body);
  if (text === undefined) throw invalidBytes(encoding, body, label, evident);
  return { text, encoding, bom: marked !== undefined };
}

export function declaredEncoding(head: string): string | undefined {
  return /^\s*<\?xml\s[^>]*?\bencoding\s*=\s*["']([^"'>]+)["']/.exec(head)?.[1];
}

/** XML starts with an ASCII character, so in UTF-16 one of the first two bytes is zero. */
function unmarkedUtf16(firstBytes: string): string | undefined {
  if (/^(3c|20|0a|0d|09)00/.test(firstBytes)) return 'utf-16le';
  return /^00(3c|20|0a|0d|09)/.test(firstBytes) ? 'utf-16be' : undefined;
}

/** A stray control character in markup is left to the parser, which says where it is. */
function looksBinary(head: string): boolean {
  // eslint-disable-next-line no-control-regex
  return !/^\s*</.test(head) && /[\0-\x08\x0E-\x1A]/.test(head);
}

/** The declared encoding, unless the bytes show another. */
function reconcile(label: string, evident: string | undefined, body: Buffer): string {
  const contradiction = (actual: string): XenError =>
    new XenError(`The file declares the encoding ${label}, but is saved ${actual}. Correct the declaration.`);
  const declared = encodingNamed(label);
  if (declared === undefined) throw new XenError(`The file declares the encoding ${label}, which is not supported.`);
  if (evident?.startsWith('utf-16')) {
    if (declared.startsWith('utf-16')) return evident;
    throw contradiction('as UTF-16');
  }
  if (declared === 'utf-8') return declared;
  if (evident) throw contradiction('as UTF-8 with a byte-order mark');
  if (declared.startsWith('utf-16')) throw contradiction(isUtf8(body) ? 'as UTF-8' : 'in an 8-bit encoding');
  if (isSurelyUtf8(body, declared)) throw contradiction('as UTF-8');
  return declared;
}

/** Western text is never valid UTF-8 by chance. A few characters of another script can be. */
function isSurelyUtf8(body: Buffer, declared: string): boolean {
  if (isAscii(body) || !isUtf8(body)) return false;
  if (/^(us-ascii|iso-8859-15?|windows-1252)$/.test(declared)) return true;
  let highBytes = 0;
  return body.some((byte) => byte > 0x7f && ++highBytes > 8);
}

function invalidBytes(encoding: string, body: Buffer, label?: string, evident?: string): PlacedError {
  const before = validStart(encoding, body);
  const place = new LineIndex(new SourceText(before)).locate(before.length);
  const fault = `line ${place.line + 1} holds bytes that are not valid ${encoding.toUpperCase()}`;
  if (label) return new PlacedError(`The file declares the encoding ${label}, but ${fault}.`, place);
  if (evident) return new PlacedError(`The file starts in the encoding ${evident.toUpperCase()}, but ${fault}.`, place);
  const advice = 'Name its encoding, as in <?xml version="1.0" encoding="windows-1252"?>.';
  return new PlacedError(`The file declares no encoding, so it must be UTF-8, but ${fault}. ${advice}`, place);
}
