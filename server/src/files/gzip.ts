import type { ZlibOptions } from 'node:zlib';
import { formatMegabytes, LIMITS, XenError } from '../tree/errors';
import { onFirstUse } from '../tree/set-up';

const FIXED_HEADER_BYTES = 10;
const TRAILER_BYTES = 8;
const [HAS_CHECKSUM, HAS_EXTRA, HAS_NAME, HAS_COMMENT] = [2, 4, 8, 16];

type Method = 'gunzipSync' | 'inflateSync' | 'inflateRawSync';

export interface Unpacked {
  bytes: Buffer;
  /** How many bytes of the input they came from. */
  used: number;
}

/** Loading it would slow every start. */
export const zlib = onFirstUse(() => require('node:zlib') as typeof import('node:zlib'));

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** Other bytes may follow the compressed data. */
export function gunzip(packed: Buffer): Unpacked {
  const options = { chunkSize: 1024 * 1024 };
  let result = unpack('gunzipSync', packed, options);
  // zlib takes trailing bytes for a damaged member, unless they start with a zero.
  if ('fault' in result) result = unpack('gunzipSync', packed.subarray(0, endOfMembers(packed)), options);
  if ('fault' in result) throw new XenError(`The file is compressed with gzip, but damaged: ${result.fault}.`);
  return result;
}

/** For Deflate with zlib's header or none. Undefined if the data is not valid. */
export function inflate(method: Method, packed: Buffer, mayBeCutOff = false): Unpacked | undefined {
  const result = unpack(method, packed, mayBeCutOff ? { finishFlush: zlib().constants.Z_SYNC_FLUSH } : {});
  return 'fault' in result ? undefined : result;
}

/** Throws at the size limit, however much more there would be. */
function unpack(method: Method, packed: Buffer, options: ZlibOptions): Unpacked | { fault: string } {
  const run = zlib()[method];
  try {
    const result: unknown = run(packed, { info: true, maxOutputLength: LIMITS.fileBytes, ...options });
    const { buffer, engine } = result as { buffer: Buffer; engine: { bytesWritten: number } };
    return { bytes: buffer, used: engine.bytesWritten };
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') throw tooLargeUnpacked();
    return { fault: message };
  }
}

export function tooLargeUnpacked(): XenError {
  return new XenError(`Unpacked, the file is larger than the limit of ${formatMegabytes(LIMITS.fileBytes)}.`);
}

/** Keeps the name, date and comment of the old header. Other fields describe the old content. */
export function packLike(old: Buffer, bytes: Uint8Array): Buffer {
  const packed = zlib().gzipSync(bytes);
  if (old[3] & ~(HAS_NAME | HAS_COMMENT)) return packed;
  return Buffer.concat([old.subarray(0, headerLength(old)), packed.subarray(FIXED_HEADER_BYTES)]);
}

/** A file may hold several members, each with a header, compressed data and a trailer (RFC 1952). */
function endOfMembers(packed: Buffer): number {
  let end = 0;
  for (let room = LIMITS.fileBytes; isGzip(packed.subarray(end));) {
    end += headerLength(packed.subarray(end));
    const member = unpack('inflateRawSync', packed.subarray(end), { maxOutputLength: Math.max(room, 1) });
    if ('fault' in member) return packed.length;
    room -= member.bytes.length;
    end += member.used + TRAILER_BYTES;
  }
  return end;
}

function headerLength(member: Buffer): number {
  const flags = member[3];
  let length = FIXED_HEADER_BYTES;
  if (flags & HAS_EXTRA) length += 2 + (member.length < length + 2 ? 0 : member.readUInt16LE(length));
  for (const field of [HAS_NAME, HAS_COMMENT]) if (flags & field) length = member.indexOf(0, length) + 1 || Infinity;
  return flags & HAS_CHECKSUM ? length + 2 : length;
}
