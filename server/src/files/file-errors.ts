import { XenError } from '../tree/errors';

export const UNREADABLE_FOLDER = 'This folder cannot be read, so its files are left out. Check its permissions.';

/** Office wraps both in the same container. */
export const OLD_OR_ENCRYPTED_OFFICE =
  'The file is binary, not XML or a ZIP archive: it is an Office document that is encrypted, or in an old format.';

const CAUSES: Record<string, string> = {
  ENOENT: 'The file does not exist.',
  ENOTDIR: 'The file does not exist: a part of its path is not a folder.',
  EISDIR: 'This is a folder, not a file.',
  ELOOP: 'The symbolic links to the file form a loop.',
  ENAMETOOLONG: 'The file name is too long.',
  ENOSPC: 'The disk is full.',
  EDQUOT: 'Your share of the disk is full.',
  EBUSY: 'Another program has the file open.',
  EROFS: 'The file system is read-only.',
};

/** Runs `action`, and throws what the operating system refuses as a XenError in plain words. */
export function withPlainErrors<T>(verb: 'read' | 'write', action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code, syscall, message, path } = error as NodeJS.ErrnoException;
    if (code === 'ERR_UNC_HOST_NOT_ALLOWED')
      throw new XenError("VS Code blocks this file's host. Add it to the setting security.allowedUNCHosts.");
    if (code === undefined || syscall === undefined) throw error;
    if (verb === 'read' && /[\\/]$/.test(path ?? '') && !(code in CAUSES)) throw new XenError(UNREADABLE_FOLDER);
    if (code === 'EACCES' || code === 'EPERM') throw new XenError(`You have no permission to ${verb} the file.`);
    throw new XenError(CAUSES[code] ?? `Could not ${verb} the file: ${message}.`);
  }
}
