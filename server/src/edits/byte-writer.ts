// Applies edits to bytes as they come, without a string or an object for each.
import { checkLength, type EditSink, type EditSource } from './text-edits';

/** What a pipe holds, so that its reader works while the next chunk is filled. */
const CHUNK_BYTES = 64 * 1024;
/** A loop copies fewer bytes than this faster than a call into Node does. */
const SHORT = 200;
/** The loop copies so many bytes at a time, and so reaches beyond their end. */
const STEP = 8;
const PADDING = ' '.repeat(STEP);

interface Original {
  bytes: Buffer;
  /** Is asked for rising offsets. */
  byteAt(offset: number): number;
  /** Default: UTF-8. It must write a space as one byte. */
  encode?(text: string): Buffer;
}

/** The result in pieces, or undefined if there is no edit. */
export function editedBytes(original: Original, edits: EditSource): Buffer[] | undefined {
  const pieces: Buffer[] = [];
  const keep = (piece: Buffer): void => void pieces.push(piece.length > CHUNK_BYTES ? piece : Buffer.from(piece));
  return new ByteWriter(original, keep).write(edits) ? pieces : undefined;
}

export class ByteWriter implements EditSink {
  private isChanged = false;
  private readonly input: DataView;
  private readonly chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  private readonly output = viewOf(this.chunk);
  /** Texts that have been encoded, by their length. The same few come again and again. */
  private readonly recent = Array.from({ length: 0x100 }, () => ({ text: '', bytes: this.output, length: 0 }));
  private filled = 0;
  private written = 0;
  /** How many of the original bytes have been copied or replaced. */
  private read = 0;

  /** A piece that fits in a chunk holds only until `take` returns. */
  constructor(
    private readonly original: Original,
    private readonly take: (piece: Buffer) => void,
    private readonly limit?: number,
  ) {
    this.input = viewOf(original.bytes);
  }

  /** Writes the whole result, and says whether there was an edit. */
  write(edits: EditSource): boolean {
    edits(this);
    this.add(this.input, this.read, this.input.byteLength);
    this.flush();
    return this.isChanged;
  }

  replace(start: number, end: number, text: string): void {
    const { original, recent } = this;
    const byte = original.byteAt(start);
    if (byte + STEP > original.bytes.length) this.add(this.input, this.read, byte);
    else this.copy(this.input, this.read, byte);
    this.read = end > start ? original.byteAt(end) : byte;
    const slot = text.length & 0xff;
    if (recent[slot].text !== text) {
      const bytes = original.encode?.(text + PADDING) ?? Buffer.from(text + PADDING);
      recent[slot] = { text, bytes: viewOf(bytes), length: bytes.length - STEP };
    }
    this.copy(recent[slot].bytes, 0, recent[slot].length);
    this.isChanged = true;
  }

  private copy(from: DataView, start: number, end: number): void {
    const { output } = this;
    let to = this.filled;
    if (end - start >= SHORT || to + SHORT + STEP > CHUNK_BYTES) return this.add(from, start, end);
    this.filled = to + end - start;
    for (let at = start; at < end; at += STEP, to += STEP) {
      output.setInt32(to, from.getInt32(at, true), true);
      output.setInt32(to + 4, from.getInt32(at + 4, true), true);
    }
  }

  private add(from: DataView, start: number, end: number): void {
    const bytes = Buffer.from(from.buffer, from.byteOffset + start, end - start);
    if (this.filled + bytes.length + SHORT + STEP > CHUNK_BYTES) this.flush();
    if (bytes.length > CHUNK_BYTES) this.give(bytes);
    else this.filled += bytes.copy(this.chunk, this.filled);
  }

  private flush(): void {
    this.give(this.chunk.subarray(0, this.filled));
    this.filled = 0;
  }

  private give(piece: Buffer): void {
    checkLength((this.written += piece.length), this.limit);
    this.take(piece);
  }
}

function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
