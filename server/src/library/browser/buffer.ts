// As much of `node:buffer` as the library uses. The build puts it in that module's place for browsers.
import { unlessThrown } from '../../tree/errors';

/** A call takes only so many arguments. */
const BYTES_AT_ONCE = 8192;

class Bytes extends Uint8Array {
  override toString(encoding = 'utf8', start = 0, end = this.length): string {
    const bytes = this.subarray(start, end);
    if (encoding === 'utf8') return new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
    if (encoding === 'hex') return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
    if (encoding !== 'latin1') throw unknown(encoding);
    // To TextDecoder, `latin1` means windows-1252.
    let text = '';
    for (let at = 0; at < bytes.length; at += BYTES_AT_ONCE) {
      text += String.fromCharCode(...bytes.subarray(at, at + BYTES_AT_ONCE));
    }
    return text;
  }

  swap16(): this {
    for (let at = 0; at < this.length; at += 2) [this[at], this[at + 1]] = [this[at + 1], this[at]];
    return this;
  }
}

export const Buffer = {
  from(source: string | ArrayBuffer | number[], encodingOrStart?: string | number, length?: number): Bytes {
    if (typeof source === 'string') return fromText(source, encodingOrStart as string | undefined);
    return Array.isArray(source) ? new Bytes(source) : new Bytes(source, encodingOrStart as number, length);
  },
  of: (...bytes: number[]): Bytes => new Bytes(bytes),
  byteLength: (text: string): number => fromText(text).length,
  /** A plain array, since callers of the library get it. */
  concat(pieces: Uint8Array[]): Uint8Array {
    const whole = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
    let at = 0;
    for (const piece of pieces) {
      whole.set(piece, at);
      at += piece.length;
    }
    return whole;
  },
};

export function isAscii(bytes: Uint8Array): boolean {
  return bytes.every((byte) => byte < 0x80);
}

export function isUtf8(bytes: Uint8Array): boolean {
  return unlessThrown(() => new TextDecoder('utf-8', { fatal: true }).decode(bytes)) !== undefined;
}

function fromText(text: string, encoding = 'utf8'): Bytes {
  const filled = (length: number, byteAt: (at: number) => number): Bytes =>
    new Bytes(length).map((_, at) => byteAt(at)) as Bytes;
  if (encoding === 'utf8') return new Bytes(new TextEncoder().encode(text));
  if (encoding === 'latin1') return filled(text.length, (at) => text.charCodeAt(at));
  if (encoding === 'utf16le') {
    // A byte keeps the low eight bits of what it is given.
    return filled(text.length * 2, (at) => text.charCodeAt(at >> 1) >> (at % 2 === 0 ? 0 : 8));
  }
  if (encoding === 'hex') return filled(text.length / 2, (at) => parseInt(text.slice(at * 2, at * 2 + 2), 16));
  throw unknown(encoding);
}

function unknown(encoding: string): Error {
  return new Error(`The browser's stand-in for Buffer lacks ${encoding}.`);
}
