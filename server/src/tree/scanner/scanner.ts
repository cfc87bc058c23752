// Fills a tree's columns straight from UTF-8, and makes no string or object for a node. It takes only XML that is sound
// and ordinary. It reports no error: at the first doubt it gives up, and the parser reads the text instead.
import { isUtf8 } from 'node:buffer';
import { Columns } from '../columns';
import { Dtd } from '../dtd/dtd';
import { readDoctype } from '../dtd/reader';
import { LIMITS, XenError } from '../errors';
import { DOCUMENT } from '../node';
import { Tree } from '../tree';
import { type Cuts, Utf8Text } from '../utf8-text';
import { readXmlDeclaration } from '../xml-declaration';
import { Byte } from './byte';
import { Kernel } from './instance';
import { giveUp, NameResolver } from './name-resolver';

/** The text is later decoded in pieces of about this size. */
const PIECE_BYTES = 2 * 1024;
/** A window and its rows stay in the processor's cache. */
const WINDOW_BYTES = 96 * 1024;

/** A position in the text, both in bytes and in UTF-16 units. */
interface TextPosition {
  byte: number;
  offset: number;
}

export interface ScanOptions {
  /** Columns that nobody needs any more, to fill in place of new ones. */
  spare?: Columns;
  /** How many bytes at the end have not been read yet. */
  missing?: () => number;
  pieceBytes?: number;
  windowBytes?: number;
}

/** Yields after each window, or false if it has to wait for missing bytes. It gives nothing where it is unsure. */
export type Scanning<T> = Generator<boolean, T | undefined>;

/** Takes UTF-8 without a byte-order mark. */
export function* scan(bytes: Buffer, options: ScanOptions = {}): Scanning<Tree> {
  const kernel = Kernel.take();
  try {
    return kernel && (yield* scanWith(kernel, bytes, options));
  } catch (error) {
    if (error instanceof XenError) return undefined;
    throw error;
  } finally {
    kernel?.release();
  }
}

export function runToEnd<T>(scanning: Scanning<T>): T | undefined {
  let step = scanning.next();
  while (!step.done) step = scanning.next();
  return step.value;
}

function* scanWith(kernel: Kernel, bytes: Buffer, options: ScanOptions): Generator<boolean, Tree> {
  const { spare, missing = () => 0, pieceBytes = PIECE_BYTES, windowBytes = WINDOW_BYTES } = options;
  const arrived = (): Buffer => bytes.subarray(0, bytes.length - missing());
  // The text may have as few as a third as many characters, and what entities may add depends on that.
  const dtd = new Dtd(Math.floor(bytes.length / 3));
  const resolver = new NameResolver(dtd);
  const columns = Columns.forText(bytes.length, spare);
  const cuts: Cuts = { bytes: [0], offsets: [0] };
  let position = scanDeclaration(arrived(), dtd);
  /** How much of a section was in the last window, if it did not end there. */
  let unfinishedBytes = 0;
  kernel.start(resolver, columns, LIMITS.elementDepth);
  while (position.byte < bytes.length) {
    const start = position.byte;
    const nextMarkup = (): number =>
      arrived().indexOf(Byte.LessThan, start + Math.max(windowBytes, 2 * unfinishedBytes));
    let end: number;
    while ((end = nextMarkup()) < 0 && missing() > 0) yield false;
    if (end < 0) end = bytes.length;
    const window = bytes.subarray(start, end + 1);
    if (!isUtf8(window)) giveUp();
    kernel.enterWindow(window, position.offset);
    // A window that has grown for a long section holds more nodes than there are rows for.
    const limit = Math.min(windowBytes, end - start);
    position = scanPieces(kernel, start, limit, pieceBytes, cuts);
    unfinishedBytes = 0;
    if (position.byte < start + limit) {
      if (kernel.exports.isAtDoctype()) position = scanDoctype(arrived(), position, dtd);
      else unfinishedBytes = end < bytes.length ? end - position.byte : giveUp();
    }
    yield true;
  }
  if (!kernel.exports.isPastRoot()) giveUp();
  columns.ends[DOCUMENT] = position.offset;
  columns.subtreeEnds[DOCUMENT] = columns.size;
  return new Tree(new Utf8Text(bytes, cuts), { columns, names: resolver.names, dtd, errors: [] });
}

/** Scans `length` bytes of the window that begins at the byte `start`, and notes where each piece ends. */
function scanPieces(kernel: Kernel, start: number, length: number, pieceBytes: number, cuts: Cuts): TextPosition {
  const { scanTo, offset } = kernel.exports;
  let reached = 0;
  for (let next; (next = scanTo(Math.min(reached + pieceBytes, length))) > reached; reached = next) {
    cuts.bytes.push(start + next);
    cuts.offsets.push(offset());
  }
  kernel.copyRows();
  return { byte: start + reached, offset: offset() };
}

/** Returns the position after the XML declaration, or the start if there is none. */
function scanDeclaration(bytes: Buffer, dtd: Dtd): TextPosition {
  if (!/^<\?xml[ \t\r\n]/.test(bytes.toString('latin1', 0, '<?xml '.length))) return { byte: 0, offset: 0 };
  const end = bytes.indexOf('>') + 1;
  dtd.declare(readXmlDeclaration(bytes.toString('latin1', 0, end)) ?? giveUp());
  return { byte: end, offset: end };
}

/** The parser's own reader takes the document type declaration as text. Returns the position after it. */
function scanDoctype(bytes: Buffer, { byte, offset }: TextPosition, dtd: Dtd): TextPosition {
  if (dtd.doctype) giveUp();
  // A guess, which the reader confirms by ending there too.
  let end = bytes.indexOf('>', byte) + 1;
  if (bytes.subarray(byte, end).includes('[')) end = endOfSubset(bytes, byte);
  if (!isUtf8(bytes.subarray(byte, end))) giveUp();
  const text = bytes.toString('utf8', 0, end);
  if (end <= byte || readDoctype(text, offset, dtd, giveUp) !== text.length || dtd.effectiveLists.size > 0) giveUp();
  return { byte: end, offset: text.length };
}

function endOfSubset(bytes: Buffer, from: number): number {
  for (let at = from; (at = bytes.indexOf(']', at) + 1) > 0;) {
    const closer = /^[ \t\r\n]*>/.exec(bytes.toString('latin1', at, at + 16));
    if (closer) return at + closer[0].length;
  }
  return giveUp();
}
