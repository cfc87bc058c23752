// Bytes to text, by the byte-order mark and the XML declaration (XML 1.0, appendix F).
import { isAscii, isUtf8 } from 'node:buffer';
import { XenError } from '../tree/errors';
import { HEAD_LENGTH, mayBeHtml, metaCharset } from '../tree/html/signs';
import { LineIndex } from '../tree/line-index';
import type { HowToRead } from '../tree/read';
import { SourceText } from '../tree/source-text';
import { decodeAs, decoderFor, encodingNamed, encodingNamedInHtml, validStart } from './encodings';
import { OLD_OR_ENCRYPTED_OFFICE } from './file-errors';

export interface HowToDecode extends HowToRead {
  /** The encoding that the user has named. It overrides the one that the file declares. */
  encoding?: string;
}

export interface Decoded {
  /** Without the byte-order mark. */
  text: string;
  /** The standard name in lower case, such as `utf-8`, `utf-16le` or `shift_jis`. */
  encoding: string;
  bom: boolean;
  /** Says that the file declares another encoding than the only one that its bytes allow. */
  toleratedError?: string;
}

/** What a text says of its own encoding. */
interface Label {
  written: string;
  encoding: string | undefined;
  isMeta?: boolean;
}

type Choice = Pick<Decoded, 'encoding' | 'toleratedError'>;

const ADVICE = 'On the command line, --encoding says which it is.';

/** In hexadecimal. UTF-32LE comes before UTF-16LE, since its mark starts with the same bytes. */
export const BYTE_ORDER_MARKS: Record<string, string> = {
  'utf-8': 'efbbbf',
  'utf-32le': 'fffe0000',
  'utf-32be': '0000feff',
  'utf-16le': 'fffe',
  'utf-16be': 'feff',
};

/** XML starts with an ASCII character, so the zeros round it show these encodings. */
const UNMARKED: [firstBytes: RegExp, encoding: string][] = [
  [/^(3c|20|0a|0d|09)000000/, 'utf-32le'],
  [/^000000(3c|20|0a|0d|09)/, 'utf-32be'],
  [/^(3c|20|0a|0d|09)00/, 'utf-16le'],
  [/^00(3c|20|0a|0d|09)/, 'utf-16be'],
];

const UNREADABLE: [firstBytes: RegExp, message: string][] = [
  [/^4c6fa794/, 'The file is in EBCDIC, which is not supported. Save it as UTF-8.'],
  [/^1f8b/, 'The file is binary, not XML: it is compressed with gzip.'],
  [/^504b0304/, 'The file is binary, not XML: it is a ZIP archive. Name a part, as in book.xlsx!/xl/workbook.xml.'],
  [/^d0cf11e0/, OLD_OR_ENCRYPTED_OFFICE],
];

/** Throws a XenError that names the cause if the bytes are not text in the encoding that they claim. */
export function decode(input: Uint8Array, how: HowToDecode = {}): Decoded {
  const bytes = Buffer.from(input.buffer, input.byteOffset, input.byteLength);
  const firstBytes = bytes.toString('hex', 0, 4);
  for (const [pattern, message] of UNREADABLE) if (pattern.test(firstBytes)) throw new XenError(message);

  const { marked, body } = splitMark(bytes);
  if (body.length === 0) throw new XenError('The file is empty.');

  const evident = marked ?? UNMARKED.find(([pattern]) => pattern.test(firstBytes))?.[1];
  if (how.encoding !== undefined) return decodeAsTold(body, requireEncoding(how.encoding), evident, marked);
  const head = evident ? decoderFor(evident)(body.subarray(0, HEAD_LENGTH)) : body.toString('latin1', 0, HEAD_LENGTH);
  // A stray control character in markup is left to the parser, which says where it is.
  // eslint-disable-next-line no-control-regex
  if (!/^\s*</.test(head) && /[\0-\x08\x0E-\x1A]/.test(head)) throw new XenError('The file is binary, not XML.');

  const label = encodingLabelOf(head, how);
  const found = label ? reconcile(label, evident, body) : { encoding: evident ?? 'utf-8' };
  const text = decodeAs(found.encoding, body);
  if (text !== undefined) return { text, bom: marked !== undefined, ...found };
  throw invalidBytes(found.encoding, body, (fault) => {
    if (label) return `The file declares the encoding ${label.written}, but ${fault}. ${ADVICE}`;
    if (evident) return `The file starts in the encoding ${evident.toUpperCase()}, but ${fault}.`;
    const tag = isPage(head, how) ? '<meta charset="windows-1252">' : '<?xml version="1.0" encoding="windows-1252"?>';
    const advice = `Name its encoding, as in ${tag}, or with --encoding.`;
    return `The file declares no encoding, so it must be UTF-8, but ${fault}. ${advice}`;
  });
}

/** For a file that need not be XML. A byte-order mark decides, or else `encoding`, a declaration, or UTF-8. */
export function decodeText(bytes: Buffer, encoding?: string): string {
  const { marked, body } = splitMark(bytes);
  const declared = encodingLabelOf(body.toString('latin1', 0, HEAD_LENGTH))?.encoding;
  return decodeAsTold(body, marked ?? requireEncoding(encoding ?? declared ?? 'utf-8')).text;
}

/** `marked` is the encoding that a byte-order mark names, and `body` is what follows the mark. */
export function splitMark(bytes: Buffer): { marked: string | undefined; body: Buffer } {
  const firstBytes = bytes.toString('hex', 0, 4);
  const [marked, mark = ''] = Object.entries(BYTE_ORDER_MARKS).find(([, hex]) => firstBytes.startsWith(hex)) ?? [];
  return { marked, body: bytes.subarray(mark.length / 2) };
}

export function requireEncoding(label: string): string {
  const encoding = encodingNamed(label);
  if (encoding === undefined) throw new XenError(`The encoding ${label} is not supported.`);
  return encoding;
}

/** The encoding that the XML declaration names, or else a page's `<meta>`. */
export function encodingLabelOf(text: string, how: HowToRead = {}): Label | undefined {
  const head = text.slice(0, HEAD_LENGTH);
  const declared = /^\s*<\?xml\s[^>]*?\bencoding\s*=\s*["']([^"'>]+)["']/.exec(head)?.[1];
  if (declared) return { written: declared, encoding: encodingNamed(declared) };
  const meta = isPage(head, how) ? metaCharset(head) : undefined;
  // A browser passes over a name that it does not know.
  const encoding = meta && encodingNamedInHtml(meta);
  return encoding ? { written: meta, encoding, isMeta: true } : undefined;
}

function isPage(head: string, { html, fileName }: HowToRead): boolean {
  return html || mayBeHtml(head, fileName);
}

function decodeAsTold(body: Buffer, told: string, evident?: string, marked?: string): Decoded {
  const encoding = evident && familyOf(evident) === familyOf(told) ? evident : told;
  if (marked && marked !== encoding) {
    const [found, wanted] = [marked.toUpperCase(), told.toUpperCase()];
    throw new XenError(`The file starts with the byte-order mark of ${found}, not ${wanted}.`);
  }
  const text = decodeAs(encoding, body);
  if (text === undefined) throw invalidBytes(encoding, body, (fault) => `In this file, ${fault}.`);
  return { text, encoding, bom: marked !== undefined };
}

/** Without the byte order. */
function familyOf(encoding: string): string {
  return encoding.replace(/(?<=^utf-\d+)[lb]e$/, '');
}

/** The declared encoding, unless the bytes allow only another. */
function reconcile({ written, encoding: declared, isMeta }: Label, evident: string | undefined, body: Buffer): Choice {
  const savedAs = (how: string): string => `The file declares the encoding ${written}, but is saved ${how}.`;
  const toleratedError = (encoding: string): Choice => ({
    encoding,
    toleratedError: `${savedAs(`as ${familyOf(encoding).toUpperCase()}`)} It is read as that.`,
  });
  const contradiction = (how: string): XenError => new XenError(`${savedAs(how)} Correct the declaration. ${ADVICE}`);
  if (isMeta && evident) return { encoding: evident };
  if (declared === undefined) throw new XenError(`The file declares the encoding ${written}, which is not supported.`);
  if (evident && familyOf(evident) === familyOf(declared)) return { encoding: evident };
  if (evident && evident !== 'utf-8') return toleratedError(evident);
  if (declared === 'utf-8') return { encoding: declared };
  if (declared.startsWith('utf-')) {
    if (isUtf8(body)) return toleratedError('utf-8');
    throw contradiction('in an 8-bit encoding');
  }
  if (evident) throw contradiction('as UTF-8 with a byte-order mark');
  if (!isSurelyUtf8(body, declared)) return { encoding: declared };
  // A web server's header overrides a page's `<meta>`, and is lost when the page is saved.
  if (isMeta) return toleratedError('utf-8');
  throw contradiction('as UTF-8');
}

/** Western text is never valid UTF-8 by chance. A few characters of another script can be. */
function isSurelyUtf8(body: Buffer, declared: string): boolean {
  if (isAscii(body) || !isUtf8(body)) return false;
  if (/^(us-ascii|iso-8859-15?|windows-1252)$/.test(declared)) return true;
  let highBytes = 0;
  return body.some((byte) => byte > 0x7f && ++highBytes > 8);
}

function invalidBytes(encoding: string, body: Buffer, word: (fault: string) => string): XenError {
  const before = validStart(encoding, body);
  const place = new LineIndex(new SourceText(before)).locate(before.length);
  const fault = `line ${place.line + 1} holds bytes that are not valid ${encoding.toUpperCase()}`;
  return new XenError(word(fault)).at({ start: place, end: place });
}

/** A query's file or a sheet is in UTF-8, or in UTF-16 with a byte-order mark. */
export function decodeQuery(bytes: Buffer): string {
  const isUtf16 = /^(?:fffe|feff)/.test(bytes.toString('hex', 0, 2));
  return decode(bytes, isUtf16 ? {} : { encoding: 'utf-8' }).text;
}
