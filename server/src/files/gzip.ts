import { formatMegabytes, LIMITS } from '../tree/limits';
import { XenError } from '../tree/xen-error';

const FIXED_HEADER_BYTES = 10;
const [HAS_NAME, HAS_COMMENT] = [8, 16];

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** Stops at the size limit, however much more there would be. */
export function unpack(packed: Buffer): Buffer {
  try {
    return zlib().gunzipSync(packed, { maxOutputLength: LIMITS.fileBytes, chunkSize: 1024 * 1024 });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== 'ERR_BUFFER_TOO_LARGE')
      throw new XenError(`The file is compressed with gzip, but damaged: ${message}.`);
    throw new XenError(`Unpacked, the file is larger than the limit of ${formatMegabytes(LIMITS.fileBytes)}.`);
  }
}

/** Keeps the name, date and comment of the old header. Other fields describe the old content. */
export function packLike(old: Buffer, bytes: Uint8Array): Buffer {
  const packed = zlib().gzipSync(bytes);
  const flags = old[3];
  if (flags & ~(HAS_NAME | HAS_COMMENT)) return packed;
  let headerEnd = FIXED_HEADER_BYTES;
  for (const field of [HAS_NAME, HAS_COMMENT]) if (flags & field) headerEnd = old.indexOf(0, headerEnd) + 1;
  return Buffer.concat([old.subarray(0, headerEnd), packed.subarray(FIXED_HEADER_BYTES)]);
}

/** Loading it would slow every start. */
function zlib(): typeof import('node:zlib') {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return require('node:zlib') as typeof import('node:zlib');
}
