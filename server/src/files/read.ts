import { fstatSync, readFileSync, readSync, realpathSync, type BigIntStats } from 'node:fs';
import { join, resolve } from 'node:path';
import { formatMegabytes, LIMITS, unlessThrown, XenError } from '../tree/errors';
import { partAt, readPart, statsOfPart } from './archives';
import type { Decoded } from './decode';
import { stampOf, statsOnDisk, withOpen } from './disk';
import { gunzip, isGzip } from './gzip';

export { stampOf };

const CHUNK_BYTES = 64 * 1024;

export interface Content {
  bytes: Buffer;
  /** The file as it is on the disk, if that is compressed. */
  packed?: Buffer;
  /** What follows the compressed data, such as padding or a signature. */
  trailing?: Buffer;
}

export type XmlFile = Content & Pick<Decoded, 'encoding' | 'bom'>;

export function readContent(file: string | number, spare?: Buffer): Content {
  return contentOf(readBytes(file, spare));
}

/** Unpacks gzip, whatever the file is called. */
export function contentOf(file: Buffer): Content {
  if (!isGzip(file)) return { bytes: file };
  const { bytes, used } = gunzip(file);
  return { bytes, packed: file, trailing: file.subarray(used) };
}

/**
 * Takes the path of a file or of an archive's part, or an open file descriptor, and keeps to the size limit. A XenError
 * names the cause, not the file. If a file fits in `spare`, the result is a view of that.
 */
export function readBytes(file: string | number, spare?: Buffer): Buffer {
  const part = typeof file === 'string' && partAt(file);
  if (part) return readPart(part);
  return withOpen(file, (descriptor) => {
    const stats = fstatSync(descriptor);
    checkSize(stats.size);
    if (!stats.isFile() || stats.size === 0) return readToEnd(descriptor);
    const fits = spare && spare.length > stats.size && readSync(descriptor, spare, 0, spare.length, 0) === stats.size;
    return fits ? spare.subarray(0, stats.size) : readFileSync(descriptor);
  });
}

/** For pipes and devices, whose size is not known beforehand. */
function readToEnd(descriptor: number): Buffer {
  const chunks: Buffer[] = [];
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  let size = 0;
  for (let length; (length = whenReady(() => readSync(descriptor, chunk))) > 0;) {
    checkSize((size += length));
    chunks.push(Buffer.from(chunk.subarray(0, length)));
  }
  return Buffer.concat(chunks);
}

/** Another process may have made a shared pipe or terminal non-blocking. */
export function whenReady<T>(transfer: () => T): T {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

function checkSize(bytes: number): void {
  if (bytes <= LIMITS.fileBytes) return;
  throw new XenError(`The file is larger than the limit of ${formatMegabytes(LIMITS.fileBytes)}.`);
}

/** Undefined if the file is out of reach. Reading it will say why. */
export function statsOf(path: string): BigIntStats | undefined {
  const part = partAt(path);
  return part ? statsOfPart(part) : statsOnDisk(path);
}

/** The same for all names of one file, whatever their case and links, as long as the file does not change. */
export function identityOf(path: string): string {
  const part = partAt(path);
  if (part) return `${identityOf(part.archive)}!/${part.name}`;
  const stats = statsOf(path);
  if (!stats) return path;
  // Some shared folders give many files one number, or none. So the number alone counts only for a file with hard links.
  const hasHardLinks = stats.nlink > 1n && stats.ino > 0n;
  return `${stats.dev} ${stampOf(stats)} ${hasHardLinks ? '' : realPathOf(path).toLowerCase()}`;
}

/** Without symbolic links. Some virtual drives cannot say it. */
export function realPathOf(path: string): string {
  const part = partAt(path);
  if (part) return join(`${realPathOf(part.archive)}!`, part.name);
  return unlessThrown(() => realpathSync.native(path)) ?? resolve(path);
}
