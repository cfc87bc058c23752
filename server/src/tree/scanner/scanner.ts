// Fills a tree's columns straight from UTF-8, and makes no string or object for a node. It takes only XML that is sound
// and ordinary. It reports no error: at the first doubt it gives up, and the parser reads the text instead.
import { isUtf8 } from 'node:buffer';
import { Columns } from '../columns';
import { Dtd } from '../dtd/dtd';
import { LIMITS } from '../limits';
import { DOCUMENT } from '../node';
import { Tree } from '../tree';
import { type Cuts, Utf8Text } from '../utf8-text';
import { XenError } from '../xen-error';
import { Byte } from './byte';
import { Kernel } from './instance';
import { NameResolver } from './name-resolver';
import { type TextPosition, scanDeclaration, scanDoctype } from './prolog';
import { giveUp, UNSURE } from './unsure';

/** The text is later decoded in pieces of about this size. */
const PIECE_BYTES = 2 * 1024;
/** A window and its rows stay in the processor's cache. */
const WINDOW_BYTES = 96 * 1024;

export interface ScanOptions {
  /** Columns that nobody needs any more, to fill in place of new ones. */
  spare?: Columns;
  /** How many bytes at the end have not been read yet. */
  missing?: () => number;
  pieceBytes?: number;
  windowBytes?: number;
}

/**
 * Takes UTF-8 without a byte-order mark, and gives no tree where it is unsure. Yields after each window, and yields false
 * if it has to wait for missing bytes.
 */
export function* scan(
  bytes: Buffer,
  { spare, missing = () => 0, pieceBytes = PIECE_BYTES, windowBytes = WINDOW_BYTES }: ScanOptions = {},
): Generator<boolean, Tree | undefined> {
  const kernel = Kernel.take();
  if (!kernel) return undefined;
  try {
    const scanner = new Scanner(kernel, bytes, Columns.forText(bytes.length, spare), pieceBytes, missing);
    while (!scanner.isDone) yield scanner.window(windowBytes);
    return scanner.tree();
  } catch (error) {
    if (error === UNSURE || error instanceof XenError) return undefined;
    throw error;
  } finally {
    kernel.release();
  }
}

class Scanner {
  private readonly resolver: NameResolver;
  private readonly cuts: Cuts = { bytes: [0], offsets: [0] };
  private position: TextPosition;
  /** How much of a section was in the last window, if it did not end there. */
  private unfinishedBytes = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly bytes: Buffer,
    private readonly columns: Columns,
    private readonly pieceBytes: number,
    private readonly missing: () => number,
  ) {
    // The text may have as few as a third as many characters, and what entities may add depends on that.
    this.resolver = new NameResolver(new Dtd(Math.floor(bytes.length / 3)));
    this.position = scanDeclaration(this.arrived, this.resolver.dtd);
    kernel.start(this.resolver, columns, LIMITS.elementDepth);
  }

  get isDone(): boolean {
    return this.position.byte >= this.bytes.length;
  }

  private get arrived(): Buffer {
    return this.bytes.subarray(0, this.bytes.length - this.missing());
  }

  /** Scans about this many bytes, unless they have not arrived. */
  window(length: number): boolean {
    const { kernel, arrived: bytes } = this;
    const start = this.position.byte;
    const nextMarkup = bytes.indexOf(Byte.LessThan, start + Math.max(length, 2 * this.unfinishedBytes));
    if (nextMarkup < 0 && this.missing() > 0) return false;
    const end = nextMarkup < 0 ? bytes.length : nextMarkup;
    // A window that has grown for a long section holds more nodes than there are rows for.
    const limit = Math.min(length, end - start);
    const window = bytes.subarray(start, end + 1);
    if (!isUtf8(window)) giveUp();
    kernel.enterWindow(window, this.position.offset);
    kernel.scan(start, limit, this.pieceBytes, this.cuts);
    this.position = { byte: start + kernel.exports.reached(), offset: kernel.exports.offset() };
    this.unfinishedBytes = 0;
    if (this.position.byte < start + limit) this.passObstacle(end);
    return true;
  }

  tree(): Tree {
    const { columns, bytes, cuts, resolver } = this;
    if (!this.kernel.exports.isPastRoot()) giveUp();
    columns.ends[DOCUMENT] = this.position.offset;
    columns.subtreeEnds[DOCUMENT] = columns.size;
    return new Tree(new Utf8Text(bytes, cuts), { columns, names: resolver.names, dtd: resolver.dtd, errors: [] });
  }

  private passObstacle(windowEnd: number): void {
    const { bytes, position } = this;
    if (this.kernel.exports.isAtDoctype()) this.position = scanDoctype(this.arrived, position, this.resolver.dtd);
    else if (windowEnd < bytes.length) this.unfinishedBytes = windowEnd - position.byte;
    else giveUp();
  }
}
