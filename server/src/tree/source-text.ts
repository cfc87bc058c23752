import type { Span } from './node';

const MAX_PIECES = 64;
/** Neighbours shorter than this together are joined, so that typing in one place adds no pieces. */
const SMALL_PIECE = 4096;

/** A part of a text, and the offset at which it starts. */
export interface TextPiece {
  text: string;
  start: number;
}

/** A text that takes an edit without copying the rest: joining 15 MB would cost more than the reparse. */
export class SourceText {
  private pieces: string[];
  length: number;

  constructor(text: string) {
    this.pieces = [text];
    this.length = text.length;
  }

  /** The whole text as one string. After an edit the first call copies it. */
  toString(): string {
    if (this.pieces.length !== 1) this.pieces = [this.pieces.join('')];
    return this.pieces[0];
  }

  slice(start: number, end: number = this.length): string {
    return this.pieces.length === 1 ? this.pieces[0].slice(start, end) : this.piecesBetween(start, end).join('');
  }

  /** Whether a span of this text equals a span of another. Neither may cut a character in two. */
  holdsSame(span: Span, other: SourceText, otherSpan: Span): boolean {
    return this.slice(span.start, span.end) === other.slice(otherSpan.start, otherSpan.end);
  }

  /** The character's code if it is ASCII, and else some larger number. It is meant for a pass over the whole text. */
  asciiAt(offset: number): number {
    return this.toString().charCodeAt(offset);
  }

  /** A part that holds this offset, and the whole of any text node or attribute there that needs no decoding. */
  pieceAt(offset: number): TextPiece;
  pieceAt(): TextPiece {
    return { text: this.toString(), start: 0 };
  }

  /** A line ends in LF, CR LF or CR. */
  lineStarts(): number[] {
    return findLineStarts(this.toString(), 0, [0]);
  }

  indexOf(needle: string, from: number): number {
    let at = from;
    for (const piece of this.piecesBetween(from, this.length)) {
      const inside = piece.indexOf(needle);
      if (inside >= 0) return at + inside;
      at += piece.length;
      const seamStart = Math.max(at - needle.length + 1, from);
      const onSeam = this.slice(seamStart, at + needle.length - 1).indexOf(needle);
      if (onSeam >= 0) return seamStart + onSeam;
    }
    return -1;
  }

  /** A copy that later edits leave alone. */
  snapshot(): SourceText {
    return Object.assign(new SourceText(''), this);
  }

  replace(start: number, end: number, text: string): void {
    const pieces: string[] = [];
    for (const piece of [...this.piecesBetween(0, start), text, ...this.piecesBetween(end, this.length)]) {
      const last = pieces.length - 1;
      if (last >= 0 && pieces[last].length + piece.length < SMALL_PIECE) pieces[last] += piece;
      else pieces.push(piece);
    }
    this.pieces = pieces.length > MAX_PIECES ? [pieces.join('')] : pieces;
    this.length += text.length - (end - start);
  }

  private piecesBetween(start: number, end: number): string[] {
    const found: string[] = [];
    let at = 0;
    for (const piece of this.pieces) {
      if (at < end && at + piece.length > start) found.push(piece.slice(Math.max(start - at, 0), end - at));
      at += piece.length;
    }
    return found;
  }
}

export function findLineStarts(text: string, base: number, starts: number[]): number[] {
  if (text.includes('\r')) {
    for (const lineEnd = /\r\n?|\n/g; lineEnd.test(text);) starts.push(base + lineEnd.lastIndex);
  } else {
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(base + at + 1);
  }
  return starts;
}
