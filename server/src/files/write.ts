// A file is written over, not replaced by a new one. Only then does it keep its owner, access lists and attributes, which
// Node cannot copy. The old content waits in a backup until the new is safely on the disk.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { XenError } from '../tree/errors';
import { withPlainErrors } from './file-errors';
import { stampOf, statsOf } from './read';

const CHUNK_BYTES = 1024 * 1024;
const OWNER_ONLY = 0o600;
/** Leaves room for the ending within the 255 bytes of a file name. */
const NAME_CHARACTERS = 50;

export interface Scratch {
  path: string;
  descriptor: number;
}

/** Bytes in pieces, or the descriptor of a file that holds them. */
type Content = Uint8Array[] | number;

/** Refuses if the file no longer holds `original`. After a failure the file is as it was, or the error names its backup. */
export function overwrite(path: string, content: Content, original?: Uint8Array): void {
  withPlainErrors('write', () => {
    const stamp = stampOf(statsOf(path));
    const target = fs.openSync(path, 'r+');
    try {
      const backup = backUp(target, path);
      // Times can be too coarse to show a change, and the bytes do not show that a new file has taken the name.
      if (original && !(holds(target, [original]) && stampOf(statsOf(path)) === stamp)) {
        discard(backup);
        throw new XenError('Another program has changed the file meanwhile, so it is left as it is. Try again.');
      }
      try {
        fill(target, content);
      } catch (error) {
        restore(target, backup);
        discard(backup);
        throw error;
      }
      if (!holds(target, content)) throw keep(backup, 'Another program wrote to the file at the same time');
      discard(backup);
    } finally {
      fs.closeSync(target);
    }
  });
}

/** A new file that only the user can read: beside `path` if its folder allows that. */
export function createScratch(path: string): Scratch {
  const name = `${basename(path).slice(0, NAME_CHARACTERS)}.${crypto.randomUUID().slice(0, 8)}.xen-draft`;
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

/** It is a draft until it is whole, so that nobody restores a part after a crash. */
function backUp(target: number, path: string): Scratch {
  const draft = createScratch(path);
  try {
    fill(draft.descriptor, target);
    const backup = { ...draft, path: draft.path.replace(/draft$/, 'backup') };
    fs.renameSync(draft.path, backup.path);
    return backup;
  } catch (error) {
    discard(draft);
    throw error;
  }
}

function restore(target: number, backup: Scratch): void {
  try {
    fill(target, backup.descriptor);
  } catch (error) {
    throw keep(backup, `Could not write the file: ${(error as Error).message}`);
  }
}

function keep(backup: Scratch, cause: string): XenError {
  fs.closeSync(backup.descriptor);
  return new XenError(`${cause}. Its old content is in ${backup.path}.`);
}

function holds(target: number, content: Content): boolean {
  const { size } = fs.fstatSync(target);
  const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, size));
  let position = 0;
  for (const chunk of chunksOf(content)) {
    for (let at = 0, length; at < chunk.length; at += length, position += length) {
      length = fs.readSync(target, buffer, 0, Math.min(buffer.length, chunk.length - at), position);
      if (length === 0 || buffer.compare(chunk, at, at + length, 0, length) !== 0) return false;
    }
  }
  return position === size;
}

function fill(target: number, content: Content): void {
  const { mode } = fs.fstatSync(target);
  let size = 0;
  for (const chunk of chunksOf(content)) {
    for (let at = 0; at < chunk.length;) at += fs.writeSync(target, chunk, at, chunk.length - at, size + at);
    size += chunk.length;
  }
  fs.ftruncateSync(target, size);
  // A write clears the set-user and set-group bits, which only the owner may set again.
  const after = fs.fstatSync(target);
  if (after.mode !== mode && after.uid === process.getuid?.()) fs.fchmodSync(target, mode);
  fs.fsyncSync(target);
}

function* chunksOf(content: Content): Generator<Uint8Array> {
  if (typeof content !== 'number') return yield* content;
  const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, fs.fstatSync(content).size + 1));
  for (let at = 0, length; (length = fs.readSync(content, buffer, 0, buffer.length, at)) > 0; at += length) {
    yield buffer.subarray(0, length);
  }
}
