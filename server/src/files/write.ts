// A file is written over, not replaced by a new one. Only so does it keep its owner, access lists and attributes, which
// Node cannot copy. The old content waits in a backup until the new is safely on the disk.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { XenError } from '../tree/xen-error';
import { withPlainErrors } from './file-errors';

const CHUNK_BYTES = 1024 * 1024;
const OWNER_ONLY = 0o600;
/** Leaves room for the ending within the 255 bytes of a file name. */
const NAME_CHARACTERS = 50;

export interface Scratch {
  path: string;
  descriptor: number;
}

/** The content is bytes in pieces, or the descriptor of a file that holds them. After a failure the file is as it was. */
export function overwrite(path: string, content: Uint8Array[] | number): void {
  withPlainErrors('write', () => {
    const target = fs.openSync(path, 'r+');
    try {
      const backup = backUp(target, path);
      try {
        fill(target, content);
      } catch (error) {
        restore(target, backup);
        discard(backup);
        throw error;
      }
      discard(backup);
    } finally {
      fs.closeSync(target);
    }
  });
}

/** A new file that only the user can read: beside `path` if its folder allows that. */
export function createScratch(path: string, ending: string): Scratch {
  const name = `${basename(path).slice(0, NAME_CHARACTERS)}.${crypto.randomUUID().slice(0, 8)}.${ending}`;
  const createIn = (folder: string): Scratch => ({
    path: join(folder, name),
    descriptor: fs.openSync(join(folder, name), 'wx+', OWNER_ONLY),
  });
  try {
    return createIn(dirname(path));
  } catch (error) {
    if (!['EACCES', 'EPERM', 'EROFS'].includes((error as NodeJS.ErrnoException).code!)) throw error;
    return createIn(tmpdir());
  }
}

export function discard({ path, descriptor }: Scratch): void {
  fs.closeSync(descriptor);
  fs.rmSync(path, { force: true });
}

function backUp(target: number, path: string): Scratch {
  const backup = createScratch(path, 'xen-backup');
  try {
    fill(backup.descriptor, target);
    return backup;
  } catch (error) {
    discard(backup);
    throw error;
  }
}

function restore(target: number, backup: Scratch): void {
  try {
    fill(target, backup.descriptor);
  } catch (error) {
    fs.closeSync(backup.descriptor);
    throw new XenError(`Could not write the file: ${(error as Error).message}. Its old content is in ${backup.path}.`);
  }
}

function fill(target: number, content: Uint8Array[] | number): void {
  const { mode } = fs.fstatSync(target);
  let size = 0;
  for (const chunk of typeof content === 'number' ? chunksOf(content) : gathered(content)) {
    for (let at = 0; at < chunk.length;) at += fs.writeSync(target, chunk, at, chunk.length - at, size + at);
    size += chunk.length;
  }
  fs.ftruncateSync(target, size);
  // A write clears the set-user and set-group bits, which only the owner may set again.
  const after = fs.fstatSync(target);
  if (after.mode !== mode && after.uid === process.getuid?.()) fs.fchmodSync(target, mode);
  fs.fsyncSync(target);
}

function* chunksOf(descriptor: number): Generator<Uint8Array> {
  const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, fs.fstatSync(descriptor).size + 1));
  for (let at = 0, length; (length = fs.readSync(descriptor, buffer, 0, buffer.length, at)) > 0; at += length) {
    yield buffer.subarray(0, length);
  }
}

/** Joins small pieces, since each write is a call to the system. A chunk holds only until the next is asked for. */
export function* gathered(pieces: Uint8Array[]): Generator<Uint8Array> {
  if (pieces.length === 1) return yield pieces[0];
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  let size = 0;
  for (const piece of pieces) {
    if (size + piece.length > CHUNK_BYTES) {
      yield buffer.subarray(0, size);
      size = 0;
    }
    if (piece.length > CHUNK_BYTES) {
      yield piece;
    } else {
      buffer.set(piece, size);
      size += piece.length;
    }
  }
  yield buffer.subarray(0, size);
}
