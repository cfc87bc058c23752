import { LINE_FEED, RETURN, surplusOf } from './scanner/bytes';
import { lowerBound } from './sorted';
import { type Piece, SourceText } from './source-text';

/** Places between characters, from the start to the end, each counted in both ways. */
export interface Cuts {
  bytes: number[];
  offsets: number[];
}

/** A file's text that stays in UTF-8, and is decoded a piece at a time where it is read. It takes no edits. */
export class Utf8Text extends SourceText {
  private readonly decoded: (Piece | undefined)[];
  private recent: Piece = { text: '', start: 0 };
  private whole: string | undefined;

  constructor(
    readonly bytes: Buffer,
    readonly cuts: Cuts,
  ) {
    super('');
    this.length = cuts.offsets.at(-1)!;
    this.decoded = new Array<Piece | undefined>(cuts.offsets.length).fill(undefined);
  }

  override toString(): string {
    if (this.whole === undefined) {
      this.whole = this.bytes.toString('utf8');
      this.recent = { text: this.whole, start: 0 };
      this.decoded.length = 0;
    }
    return this.whole;
  }

  override pieceAt(offset: number): Piece {
    const { recent, cuts } = this;
    if (this.whole !== undefined || (offset >= recent.start && offset < recent.start + recent.text.length))
      return recent;
    const at = this.indexOfPiece(offset);
    this.decoded[at] ??= {
      text: this.bytes.toString('utf8', cuts.bytes[at], cuts.bytes[at + 1]),
      start: cuts.offsets[at],
    };
    return (this.recent = this.decoded[at]);
  }

  override slice(start: number, end: number = this.length): string {
    let text = '';
    for (let at = start; at < Math.min(end, this.length); at = start + text.length) {
      const piece = this.pieceAt(at);
      text += piece.text.slice(at - piece.start, end - piece.start);
    }
    return text;
  }

  override indexOf(needle: string, from: number): number {
    const piece = this.pieceAt(from);
    const near = piece.text.indexOf(needle, from - piece.start);
    if (near >= 0 || this.whole !== undefined) return near < 0 ? near : piece.start + near;
    const byte = this.bytes.indexOf(needle, this.byteAt(from));
    const at = lowerBound(this.cuts.bytes, byte + 1) - 1;
    return byte < 0 ? byte : this.cuts.offsets[at] + this.bytes.toString('utf8', this.cuts.bytes[at], byte).length;
  }

  override lineStarts(): number[] {
    const { bytes } = this;
    const starts = [0];
    for (let at = 0, surplus = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte >= 0x80) surplus += surplusOf(byte);
      else if (byte === LINE_FEED || (byte === RETURN && bytes[at + 1] !== LINE_FEED)) starts.push(at + 1 - surplus);
    }
    return starts;
  }

  /** Gives the byte at each of a rising series of offsets. */
  byteCounter(): (offset: number) => number {
    const { bytes, cuts } = this;
    let [byte, reached] = [0, 0];
    return (offset) => {
      const at = this.indexOfPiece(offset);
      if (cuts.offsets[at] > reached) [byte, reached] = [cuts.bytes[at], cuts.offsets[at]];
      while (reached < offset || surplusOf(bytes[byte]) > 0) reached += 1 - surplusOf(bytes[byte++]);
      return byte;
    };
  }

  private byteAt(offset: number): number {
    return this.byteCounter()(Math.min(offset, this.length));
  }

  private indexOfPiece(offset: number): number {
    const { offsets } = this.cuts;
    return lowerBound(offsets, offset + 1, 1, offsets.length - 1) - 1;
  }
}
