// The ZIP format. yauzl reads the list of entries, and zlib unpacks them. No size that an archive states is trusted.
import { isUtf8 } from 'node:buffer';
import { readSync } from 'node:fs';
import { posix } from 'node:path';
import type { Entry, ZipFile } from 'yauzl';
import { formatCount } from '../shared/text';
import { LIMITS, XenError } from '../tree/errors';
import { onFirstUse } from '../tree/set-up';
import { OLD_OR_ENCRYPTED_OFFICE } from './file-errors';
import { inflate, tooLargeUnpacked, zlib } from './gzip';

const yauzl = onFirstUse(() => require('yauzl') as typeof import('yauzl'));

const [STORED, DEFLATED] = [0, 8];
const OTHER_METHODS: Record<number, string> = { 9: 'Deflate64', 12: 'bzip2', 14: 'LZMA', 93: 'Zstandard', 95: 'XZ' };
const NAME_IS_UTF8 = 0x800;
const [ENTRY_SIGNATURE, END_SIGNATURE, ZIP64_SIGNATURE] = ['PK\x01\x02', 'PK\x05\x06', 'PK\x06\x07'];
const [END_BYTES, ZIP64_LOCATOR_BYTES, MAX_COMMENT_BYTES] = [22, 20, 0xffff];

type Location = 'relativeOffsetOfLocalHeader' | 'compressedSize';
export interface ZipEntry extends Pick<Entry, Location | 'uncompressedSize' | 'compressionMethod' | 'crc32'> {
  isEncrypted: boolean;
  /** Another entry has the same name and other content. */
  isAmbiguous: boolean;
}

/** yauzl takes callbacks, but calls them at once if its reader does. So this class can be synchronous, as all readers are. */
export class Zip {
  /** The files, without the folders, by `entryName`. */
  readonly entries = new Map<string, ZipEntry>();
  private readonly file: ZipFile;
  /** Where the archive starts, which is after the script in a jar that can be run. */
  private start = 0;

  /** `descriptor` is the open archive. Whoever opens it again sets it anew. */
  constructor(
    public descriptor: number,
    size: number,
  ) {
    const reader = new (yauzl().RandomAccessReader as unknown as new () => import('yauzl').RandomAccessReader)();
    reader.read = (buffer, offset, length, position, done: (error: null, count: number) => void) =>
      done(null, position > size ? 0 : readSync(this.descriptor, buffer, offset, length, this.start + position));
    const options = { lazyEntries: true, autoClose: false, decodeStrings: false, validateEntrySizes: false };
    const length = this.measure(size);
    this.file = atOnce((done) => yauzl().fromRandomAccessReader(reader, length, options, done));
    this.list();
  }

  read(entry: ZipEntry): Buffer {
    const { compressionMethod: method, compressedSize } = entry;
    if (entry.isEncrypted) throw new XenError('The part is encrypted, and Xen takes no password.');
    if (entry.isAmbiguous) throw new XenError('The archive holds several different parts of this name.');
    if (method !== STORED && method !== DEFLATED) {
      const name = OTHER_METHODS[method] ?? `method ${method}`;
      throw new XenError(`The archive compresses this part with ${name}. Xen reads only Deflate.`);
    }
    if (compressedSize > LIMITS.fileBytes) throw tooLargeUnpacked();
    const { fileDataStart } = atOnce<{ fileDataStart: number }>((done) =>
      this.file.readLocalFileHeader(entry as unknown as Entry, { minimal: true }, done),
    );
    const packed = this.bytesAt(fileDataStart, compressedSize);
    const bytes = method === STORED || packed.length === 0 ? packed : inflate('inflateRawSync', packed)?.bytes;
    if (!bytes) throw damaged('the compressed data of this part is not valid');
    if (checksumOf(bytes) !== entry.crc32) throw damaged('this part does not have its checksum');
    return bytes;
  }

  /** Finds the start and returns the length, since yauzl accepts no other bytes before or after an archive. */
  private measure(size: number): number {
    const head = this.bytesAt(0, 4).toString('hex');
    if (head === 'd0cf11e0') throw new XenError(OLD_OR_ENCRYPTED_OFFICE);
    const startsAsZip = head.startsWith('504b');
    const tailStart = Math.max(size - ZIP64_LOCATOR_BYTES - END_BYTES - MAX_COMMENT_BYTES, 0);
    const tail = this.bytesAt(tailStart, size - tailStart);
    const at = tail.lastIndexOf(END_SIGNATURE, -END_BYTES, 'latin1');
    if (at < 0 && !startsAsZip) throw new XenError('The file is not a ZIP archive.');
    if (at < 0) throw damaged('it is cut off before its list of parts ends');
    const [listBytes, listStart] = [tail.readUInt32LE(at + 12), tail.readUInt32LE(at + 16)];
    const isZip64 = tail.toString('latin1', at - ZIP64_LOCATOR_BYTES, at).startsWith(ZIP64_SIGNATURE);
    if (!startsAsZip && !isZip64) this.start = Math.max(tailStart + at - listBytes - listStart, 0);
    return Math.min(tailStart + at + END_BYTES + tail.readUInt16LE(at + 20), size) - this.start;
  }

  private list(): void {
    const { file, entries } = this;
    if (file.entryCount > LIMITS.archiveEntries)
      throw new XenError(`The archive has more entries than the limit of ${formatCount(LIMITS.archiveEntries)}.`);
    let done: Callback<Entry>;
    file.on('entry', (entry: Entry) => done(null, entry)).on('error', (error: Error) => done(error));
    let packedBytes = 0;
    for (let count = 0; count < file.entryCount; count++) {
      const entry = atOnce<Entry>((callback) => ((done = callback), file.readEntry()));
      const { relativeOffsetOfLocalHeader, compressedSize, uncompressedSize, compressionMethod, crc32 } = entry;
      // Entries that share their data would let a small archive unpack to terabytes.
      if ((packedBytes += compressedSize) > file.fileSize) throw damaged('its parts overlap or reach past its end');
      const name = nameOf(entry);
      if (name === '' || name.endsWith('/')) continue;
      const earlier = entries.get(name);
      const isAmbiguous = earlier !== undefined && (earlier.isAmbiguous || earlier.crc32 !== crc32);
      const sizes = { relativeOffsetOfLocalHeader, compressedSize, uncompressedSize };
      entries.set(name, { ...sizes, compressionMethod, crc32, isEncrypted: entry.isEncrypted(), isAmbiguous });
    }
    if (this.bytesAt(Number(file.readEntryCursor), 4).toString('latin1') === ENTRY_SIGNATURE)
      throw damaged('it has more parts than it states');
  }

  private bytesAt(position: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, readSync(this.descriptor, bytes, 0, length, this.start + position));
  }
}

/** One spelling of a name, which survives being joined to a path: no `..`, no leading slash, and composed accents. */
export function entryName(written: string): string {
  const fromRoot = posix.normalize(`/${written.replaceAll('\\', '/')}`);
  return fromRoot.slice(1).normalize();
}

/** Many programs write UTF-8 without saying so. */
function nameOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: Entry): string {
  const flags = generalPurposeBitFlag | (isUtf8(fileNameRaw) ? NAME_IS_UTF8 : 0);
  return entryName(yauzl().getFileNameLowLevel(flags, fileNameRaw, extraFields, false));
}

type Callback<T> = (error: Error | null, result?: T) => void;

function atOnce<T>(call: (done: Callback<T>) => void): T {
  let outcome: Parameters<Callback<T>> = [new Error('an entry has no name')];
  call((...given) => (outcome = given));
  const [error, result] = outcome;
  if (!error) return result!;
  if (error.message.includes('encryption')) throw new XenError('The archive is encrypted, and Xen takes no password.');
  if (error.message.includes('multi-disk')) throw new XenError('The archive is split into several files.');
  throw damaged(error.message.replace(/\. [^]*|\.$/, ''));
}

/** Before release 20.15, Node gives the checksum only in the trailer of gzip. */
function checksumOf(bytes: Buffer): number {
  const { crc32, gzipSync } = zlib();
  return crc32 ? crc32(bytes) : gzipSync(bytes, { level: 0 }).subarray(-8).readUInt32LE();
}

function damaged(fault: string): XenError {
  return new XenError(`The archive is damaged: ${fault}.`);
}
