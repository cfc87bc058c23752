// Applies edits to bytes as they come, without a string or an object for each.
import { checkLength, type EditSink, type EditSource } from './text-edits';

const CHUNK_BYTES = 1024 * 1024;
/** A loop copies fewer bytes than this faster than a call into Node does. */
const SHORT = 200;
/** So many bytes are not copied at all, but become a piece of the result. */
const LONG = 64 * 1024;
/** Short runs are copied eight bytes at a time, and so may write beyond their end. */
const STEP = 8;

interface Original {
  bytes: Buffer;
  /** Is asked for rising offsets. */
  byteAt(offset: number): number;
}

export class ByteWriter implements EditSink {
  private readonly pieces: Buffer[] = [];
  private readonly input: DataView;
  private chunk = Buffer.allocUnsafe(0);
  private output = viewOf(this.chunk);
  /** The part of the chunk that is filled and not yet among the pieces. */
  private start = 0;
  private end = 0;
  private length = 0;
  /** How many of the original bytes have been copied or replaced. */
  private read = 0;
  private isChanged = false;

  /** The encoding must write ASCII as it is. */
  constructor(
    private readonly original: Original,
    private readonly limit?: number,
    private readonly encode = (text: string): Buffer => Buffer.from(text),
  ) {
    this.input = viewOf(original.bytes);
  }

  /** The result in pieces, or undefined if there is no edit. */
  write(edits: EditSource): Buffer[] | undefined {
    edits(this);
    if (!this.isChanged) return undefined;
    this.add(this.original.bytes.subarray(this.read));
    this.endPiece();
    return this.pieces;
  }

  replace(start: number, end: number, text: string): void {
    this.isChanged = true;
    this.copyUpTo(this.original.byteAt(start));
    if (end > start) this.read = this.original.byteAt(end);
    if (text.length >= SHORT) return this.add(this.encode(text));
    this.reserve(text.length);
    const { chunk, end: offset } = this;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code >= 0x80) return this.add(this.encode(text));
      chunk[offset + at] = code;
    }
    this.end += text.length;
  }

  private copyUpTo(byte: number): void {
    const { input, read } = this;
    const { bytes } = this.original;
    const count = byte - read;
    this.read = byte;
    if (count >= SHORT || byte + STEP > bytes.length) return this.add(bytes.subarray(read, byte));
    this.reserve(count);
    const { output, end } = this;
    for (let at = 0; at < count; at += STEP) {
      output.setInt32(end + at, input.getInt32(read + at, true), true);
      output.setInt32(end + at + 4, input.getInt32(read + at + 4, true), true);
    }
    this.end += count;
  }

  private add(bytes: Buffer): void {
    if (bytes.length >= LONG) {
      this.endPiece();
      return this.push(bytes);
    }
    this.reserve(bytes.length);
    this.chunk.set(bytes, this.end);
    this.end += bytes.length;
  }

  private reserve(count: number): void {
    if (this.end + count + STEP <= this.chunk.length) return;
    this.endPiece();
    this.chunk = Buffer.allocUnsafe(Math.min(2 * this.original.bytes.length + count + STEP, CHUNK_BYTES));
    this.output = viewOf(this.chunk);
    this.start = this.end = 0;
  }

  private endPiece(): void {
    this.push(this.chunk.subarray(this.start, this.end));
    this.start = this.end;
  }

  private push(piece: Buffer): void {
    checkLength((this.length += piece.length), this.limit);
    this.pieces.push(piece);
  }
}

function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
