// The parts of ZIP archives, which have paths such as book.xlsx!/xl/workbook.xml.
import { type BigIntStats, fstatSync, readSync } from 'node:fs';
import { hasArchiveExtension, hasHtmlExtension, hasXmlExtension, type Part, splitPart } from '../shared/file-names';
import { unlessRefused, XenError } from '../tree/errors';
import { stampOf, statsOnDisk, withOpen } from './disk';
import { entryName, Zip } from './zip';

/** The lists of entries that are kept, so that reading each part of an archive does not read its list again. */
const MAX_KEPT_ENTRIES = 200_000;
const kept = new Map<string, { stamp: string; zip: Zip }>();
let keptEntries = 0;

/** Undefined unless the path leads into a file. The name may be that of a folder in the archive, or empty. */
export function partAt(path: string): Part | undefined {
  const part = splitPart(path, statsOnDisk);
  return part && { archive: part.archive, name: entryName(part.name) };
}

/** It goes by the first bytes, since XML is sometimes named `.docx` or `.xlsx` to have Office open it. */
export function isArchive(path: string): boolean {
  if (hasXmlExtension(path) || hasHtmlExtension(path) || !statsOnDisk(path)?.isFile()) return false;
  const head = Buffer.alloc(4);
  unlessRefused(() => withOpen(path, (descriptor) => readSync(descriptor, head, 0, head.length, 0)));
  const hex = head.toString('hex');
  // A jar that can be run starts with a script.
  return /^504b(?:0304|0506|0708)/.test(hex) || (hasArchiveExtension(path) && head.toString().startsWith('#!'));
}

/** Sorted, and without the empty ones, which OpenDocument files have. Throws a XenError that names the cause. */
export function partNames(archive: string): string[] {
  const entries = withZip(archive, (zip) => [...zip.entries]);
  const filled = entries.filter(([, { uncompressedSize, crc32 }]) => uncompressedSize > 0 || crc32 !== 0);
  return filled.map(([name]) => name).sort();
}

export function readPart({ archive, name }: Part): Buffer {
  return withZip(archive, (zip) => {
    const entry = zip.entries.get(name);
    if (entry) return zip.read(entry);
    if (name.includes('!/')) throw new XenError('An archive inside an archive cannot be read.');
    const isFolder = name === '' || [...zip.entries.keys()].some((each) => each.startsWith(name.replace(/\/?$/, '/')));
    throw new XenError(isFolder ? 'This is a folder of the archive, not a part.' : 'The archive has no such part.');
  });
}

/** Those of the archive, with the size that it states for the part. */
export function statsOfPart({ archive, name }: Part): BigIntStats | undefined {
  const entry = unlessRefused(() => withZip(archive, ({ entries }) => entries.get(name)));
  const stats = entry && statsOnDisk(archive);
  return stats && Object.assign(stats, { size: BigInt(entry.uncompressedSize) });
}

function withZip<T>(archive: string, use: (zip: Zip) => T): T {
  return withOpen(archive, (descriptor) => {
    const stats = fstatSync(descriptor, { bigint: true });
    const [known, stamp] = [kept.get(archive), stampOf(stats)];
    if (known?.stamp === stamp) return use(Object.assign(known.zip, { descriptor }));
    const zip = new Zip(descriptor, Number(stats.size));
    noteEncryption(zip);
    if ((keptEntries += zip.entries.size) > MAX_KEPT_ENTRIES) {
      kept.clear();
      keptEntries = zip.entries.size;
    }
    kept.set(archive, { stamp, zip });
    return use(zip);
  });
}

/** OpenDocument and EPUB encrypt parts in ways of their own, which ZIP knows nothing of. */
function noteEncryption(zip: Zip): void {
  const textOf = (name: string): string => {
    const entry = zip.entries.has('mimetype') ? zip.entries.get(name) : undefined;
    return (entry && unlessRefused(() => zip.read(entry).toString())) ?? '';
  };
  if (textOf('META-INF/manifest.xml').includes(':encryption-data '))
    throw new XenError('The archive is a document that is encrypted, and Xen takes no password.');
  for (const [, name] of textOf('META-INF/encryption.xml').matchAll(/CipherReference\s+URI=["']([^"']*)/g)) {
    const entry = zip.entries.get(name);
    if (entry) entry.isEncrypted = true;
  }
}
