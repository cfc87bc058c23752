import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { withPlainErrors } from './file-errors';

/** A reader sees the old content or the new, never a part. Symbolic links, permissions and the owner stay. */
export function replaceFile(path: string, bytes: Uint8Array): void {
  withPlainErrors('write', () => {
    const target = fs.realpathSync(path);
    // Renaming would succeed over a read-only file.
    fs.accessSync(target, fs.constants.W_OK);
    const stats = fs.statSync(target);
    const temporary = join(dirname(target), `.xen-${process.pid}-${Date.now()}.tmp`);
    const descriptor = fs.openSync(temporary, 'wx', 0o600);
    try {
      fillLike(descriptor, bytes, stats);
      fs.renameSync(temporary, target);
    } catch (error) {
      fs.rmSync(temporary, { force: true });
      throw error;
    }
  });
}

function fillLike(descriptor: number, bytes: Uint8Array, { mode, uid, gid }: fs.Stats): void {
  try {
    fs.writeFileSync(descriptor, bytes);
    // Only root may give a file away, but a member of its group can still keep that.
    if (!tryOwner(descriptor, uid, gid)) tryOwner(descriptor, -1, gid);
    fs.fchmodSync(descriptor, mode);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function tryOwner(descriptor: number, uid: number, gid: number): boolean {
  try {
    fs.fchownSync(descriptor, uid, gid);
    return true;
  } catch {
    return false;
  }
}
