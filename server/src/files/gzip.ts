import { formatMegabytes, LIMITS } from '../tree/limits';
import { onFirstUse } from '../tree/set-up';
import { XenError } from '../tree/xen-error';

const FIXED_HEADER_BYTES = 10;
const TRAILER_BYTES = 8;
const [HAS_CHECKSUM, HAS_EXTRA, HAS_NAME, HAS_COMMENT] = [2, 4, 8, 16];

/** What zlib gives with the option `info`. `bytesWritten` counts the input that it has used. */
type Inflated = { buffer: Buffer; engine: { bytesWritten: number } };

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

/** Stops at the size limit, however much more there would be. `trailing` is what follows the compressed data. */
export function unpack(packed: Buffer): { bytes: Buffer; trailing: Buffer } {
  const { gunzipSync } = zlib();
  const gunzip = (end: number): { bytes: Buffer; trailing: Buffer } => {
    const options = { info: true, maxOutputLength: LIMITS.fileBytes, chunkSize: 1024 * 1024 };
    const { buffer, engine } = gunzipSync(packed.subarray(0, end), options) as unknown as Inflated;
    return { bytes: buffer, trailing: packed.subarray(engine.bytesWritten) };
  };
  try {
    try {
      return gunzip(packed.length);
    } catch (error) {
      // zlib takes trailing bytes for a damaged member, unless they start with a zero.
      if (isTooLarge(error)) throw error;
      return gunzip(endOfMembers(packed));
    }
  } catch (error) {
    if (!isTooLarge(error))
      throw new XenError(`The file is compressed with gzip, but damaged: ${(error as Error).message}.`);
    throw tooLargeUnpacked();
  }
}

/** For Deflate with zlib's header or none. Undefined if the data is not valid. */
export function inflate(
  method: 'inflateSync' | 'inflateRawSync',
  packed: Buffer,
  mayBeCutOff = false,
): Unpacked | undefined {
  const { [method]: run, constants } = zlib();
  const finishFlush = mayBeCutOff ? constants.Z_SYNC_FLUSH : constants.Z_FINISH;
  try {
    const options = { info: true, maxOutputLength: LIMITS.fileBytes, finishFlush };
    const { buffer, engine } = run(packed, options) as unknown as Inflated;
    return { bytes: buffer, used: engine.bytesWritten };
  } catch (error) {
    if (isTooLarge(error)) throw tooLargeUnpacked();
    return undefined;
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

function isTooLarge(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE';
}

/** A file may hold several members, each with a header, compressed data and a trailer (RFC 1952). */
function endOfMembers(packed: Buffer): number {
  let end = 0;
  for (let room = LIMITS.fileBytes; isGzip(packed.subarray(end));) {
    end += headerLength(packed.subarray(end));
    const options = { info: true, maxOutputLength: Math.max(room, 1) };
    const { buffer, engine } = zlib().inflateRawSync(packed.subarray(end), options) as unknown as Inflated;
    room -= buffer.length;
    end += engine.bytesWritten + TRAILER_BYTES;
  }
  return end;
}

function headerLength(member: Buffer): number {
  const flags = member[3];
  let length = FIXED_HEADER_BYTES;
  if (flags & HAS_EXTRA) length += 2 + member.readUInt16LE(length);
  for (const field of [HAS_NAME, HAS_COMMENT]) if (flags & field) length = member.indexOf(0, length) + 1 || Infinity;
  return flags & HAS_CHECKSUM ? length + 2 : length;
}
