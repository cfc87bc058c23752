import { lowerBound } from './collections';
import type { Span } from './node';
import { Byte } from './scanner/byte';
import { type TextPiece, SourceText } from './source-text';

/** By how much a byte makes the count of bytes exceed that of UTF-16 units. */
const SURPLUS = new Int8Array(0x100).fill(1, Byte.Continuation, Byte.FirstOfTwo).fill(-1, Byte.FirstOfFour);

const SHORT = 256;
/** Decoding a piece, with the memory that it takes, costs about as much as this many short reads. */
const READINGS_BEFORE_DECODING = 100;
/** About 64 MB of a file. Beyond that the decoded pieces are dropped, or a pass over it would triple its memory. */
const KEPT_PIECES = 32 * 1024;

/** The boundaries of the pieces, from the start of the text to its end, in bytes and in UTF-16 units. */
export interface Cuts {
  bytes: number[];
  offsets: number[];
}

/** A file's text that stays in UTF-8, and is decoded a piece at a time where it is read. It takes no edits. */
export class Utf8Text extends SourceText {
  private readonly decoded: (TextPiece | undefined)[];
  private decodedCount = 0;
  private recent: TextPiece = { text: '', start: 0 };
  /** By piece, how often it has been read without being decoded. */
  private readonly readings: Int32Array;
  /** Where `seek` last stopped. */
  private reached = 0;
  private reachedByte = 0;
  /** Between these offsets the text is ASCII, and each lies `asciiShift` further on in the bytes. */
  private asciiStart = 0;
  private asciiEnd = 0;
  private asciiShift = 0;
  private whole: string | undefined;
  private readonly words: DataView;
  /** The lines found so far, and the byte at which the search stopped. */
  private readonly lines = { starts: [0], at: 0, surplus: 0 };

  constructor(
    readonly bytes: Buffer,
    readonly cuts: Cuts,
  ) {
    super('');
    this.words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.readings = new Int32Array(cuts.offsets.length);
    this.length = cuts.offsets.at(-1)!;
    this.decoded = new Array<TextPiece | undefined>(cuts.offsets.length).fill(undefined);
  }

  override toString(): string {
    if (this.whole === undefined) {
      this.whole = this.bytes.toString('utf8');
      this.recent = { text: this.whole, start: 0 };
      this.decoded.length = 0;
    }
    return this.whole;
  }

  override pieceAt(offset: number): TextPiece {
    const { recent, cuts } = this;
    if (this.whole !== undefined || (offset >= recent.start && offset < recent.start + recent.text.length))
      return recent;
    const at = this.indexOfPiece(offset);
    if (!this.decoded[at] && ++this.decodedCount % KEPT_PIECES === 0) {
      this.decoded.fill(undefined);
      this.readings.fill(0);
    }
    const [first, end] = [cuts.bytes[at], cuts.bytes[at + 1]];
    this.decoded[at] ??= { text: this.bytes.toString('utf8', first, end), start: cuts.offsets[at] };
    return (this.recent = this.decoded[at]);
  }

  override slice(start: number, end: number = this.length): string {
    const alone = this.whole === undefined && end - start < SHORT ? this.sliceAlone(start, end) : undefined;
    if (alone !== undefined) return alone;
    let text = '';
    for (let at = start; at < Math.min(end, this.length); at = start + text.length) {
      const piece = this.pieceAt(at);
      text += piece.text.slice(at - piece.start, end - piece.start);
    }
    return text;
  }

  override holdsSame(span: Span, other: SourceText, otherSpan: Span): boolean {
    if (!(other instanceof Utf8Text)) return super.holdsSame(span, other, otherSpan);
    const [start, end] = [this.seek(span.start), this.seek(span.end)];
    return this.bytes.compare(other.bytes, other.seek(otherSpan.start), other.seek(otherSpan.end), start, end) === 0;
  }

  override indexOf(needle: string, from: number): number {
    if (this.whole !== undefined) return this.whole.indexOf(needle, from);
    const { bytes, cuts } = this;
    let [byte, offset] = [this.seek(from), this.reached];
    const found = bytes.indexOf(needle, byte);
    if (found < 0) return found;
    if (found - byte > SHORT) {
      const at = lowerBound(cuts.bytes, found + 1) - 1;
      [byte, offset] = [cuts.bytes[at], cuts.offsets[at]];
    }
    for (; byte < found; byte++) offset += 1 - SURPLUS[bytes[byte]];
    return offset;
  }

  /** Reads no further than the line that holds the offset, and goes on from there the next time. */
  override lineStarts(offset = this.length): number[] {
    const { bytes, words, lines } = this;
    const { starts } = lines;
    let { at, surplus } = lines;
    for (const lastWord = bytes.length - 4; at < bytes.length && starts[starts.length - 1] <= offset; at++) {
      // Skips to the next byte that is not ASCII, or is as low as a line end.
      for (; at < lastWord; at += 4) {
        const word = words.getInt32(at, true);
        const found = (word | (word - 0x0e0e0e0e)) & 0x80808080;
        if (found === 0) continue;
        at += (31 - Math.clz32(found & -found)) >> 3;
        break;
      }
      const byte = bytes[at];
      if (byte >= 0x80) surplus += SURPLUS[byte];
      else if (byte === Byte.LineFeed || (byte === Byte.Return && bytes[at + 1] !== Byte.LineFeed))
        starts.push(at + 1 - surplus);
    }
    Object.assign(lines, { at, surplus });
    return starts;
  }

  /** The byte at which a UTF-16 offset lies. This is quickest near the offset that was last asked for. */
  byteAt(offset: number): number {
    return offset >= this.asciiStart && offset <= this.asciiEnd ? offset + this.asciiShift : this.enterAscii(offset);
  }

  override asciiAt(offset: number): number {
    return this.bytes[this.byteAt(offset)];
  }

  /** Like `seek`, and notes how far ASCII goes on from there. */
  private enterAscii(offset: number): number {
    const first = this.seek(offset);
    const last = Math.min(first + SHORT, this.bytes.length - 4);
    let byte = first;
    while (byte <= last && (this.words.getInt32(byte) & 0x80808080) === 0) byte += 4;
    this.asciiStart = this.reached;
    this.asciiShift = first - this.reached;
    this.asciiEnd = this.reached += byte - first;
    this.reachedByte = byte;
    return first;
  }

  private seek(offset: number): number {
    const { bytes, words, cuts } = this;
    let { reached, reachedByte: byte } = this;
    if (Math.abs(offset - reached) > SHORT) {
      const at = this.indexOfPiece(offset);
      if (offset - cuts.offsets[at] < Math.abs(offset - reached)) [byte, reached] = [cuts.bytes[at], cuts.offsets[at]];
    }
    while (reached > offset && byte > 0) reached -= 1 - SURPLUS[bytes[--byte]];
    // Eight bytes are at most nine units, since a character of two may begin in the last of them.
    for (const last = bytes.length - 8; reached + 9 <= offset && byte <= last; byte += 8) {
      reached += unitsIn(words.getInt32(byte)) + unitsIn(words.getInt32(byte + 4));
    }
    for (; byte < bytes.length && (reached < offset || SURPLUS[bytes[byte]] > 0); byte++)
      reached += 1 - SURPLUS[bytes[byte]];
    this.reached = reached;
    return (this.reachedByte = byte);
  }

  /** Undefined once it is better to decode the whole piece, and for half of a character. */
  private sliceAlone(start: number, end: number): string | undefined {
    const { recent } = this;
    if (start >= end || end > this.length || (start >= recent.start && start < recent.start + recent.text.length))
      return undefined;
    const at = this.indexOfPiece(start);
    if (this.decoded[at] || this.readings[at]++ >= READINGS_BEFORE_DECODING) return undefined;
    const first = this.seek(start);
    if (this.reached !== start) return undefined;
    const last = this.seek(end);
    return this.reached === end ? this.bytes.toString('utf8', first, last) : undefined;
  }

  private indexOfPiece(offset: number): number {
    const { offsets } = this.cuts;
    return lowerBound(offsets, offset + 1, 1, offsets.length - 1) - 1;
  }
}

/** The UTF-16 units of the characters that begin in these four bytes. */
function unitsIn(word: number): number {
  if ((word & 0x80808080) === 0) return 4;
  return 4 - SURPLUS[word & 0xff] - SURPLUS[(word >> 8) & 0xff] - SURPLUS[(word >> 16) & 0xff] - SURPLUS[word >>> 24];
}
