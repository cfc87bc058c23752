// A lock that lets Xen's commands take turns at a file. The system holds it for the process, so a crash ends it too.
import { closeSync, constants, openSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { statsOf } from './read';

const RETRY_MS = 20;
const LONG_WAIT_MS = 2000;
/** The flags that lock a file as it is opened, on macOS and the BSDs, and on Windows. Node passes them on. */
const [O_EXLOCK, UV_FS_O_EXLOCK] = [0x20, 0x10000000];
/** On Windows, all files share this many empty lock files, since deleting one would race with the next to open it. */
const LOCK_FILES = 251n;
/** Some versions of Node pad a shorter name of an abstract socket and others do not, so they would miss each other. */
const SOCKET_NAME_LENGTH = 108;

export type Unlock = () => void;

/** Waits for the file's turn. Where the system gives no lock, only `overwrite` guards against a lost change. */
export async function lock(path: string, onLongWait: () => void): Promise<Unlock> {
  for (let waited = 0; ; waited += RETRY_MS) {
    try {
      return await tryLock(path);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (!['EADDRINUSE', 'EAGAIN', 'EBUSY'].includes(code!)) return () => {};
    }
    if (waited === LONG_WAIT_MS) onLongWait();
    await delay(RETRY_MS);
  }
}

/** Files that share a number merely wait for each other. */
async function tryLock(path: string): Promise<Unlock> {
  const { dev, ino = 0n } = statsOf(path) ?? {};
  if (process.platform === 'linux') {
    // Node cannot lock a file here, but only one process can own the name of an abstract socket.
    const name = `\0xen-lock-${dev}-${ino}`.padEnd(SOCKET_NAME_LENGTH, '-');
    const owner = createServer((socket) => socket.destroy());
    await new Promise<void>((resolve, reject) => owner.on('error', reject).listen(name, resolve));
    return () => void owner.close();
  }
  // A lock of Windows on the file itself would keep its readers out too.
  const descriptor =
    process.platform === 'win32'
      ? openSync(join(tmpdir(), `xen-lock-${ino % LOCK_FILES}`), constants.O_CREAT | constants.O_RDWR | UV_FS_O_EXLOCK)
      : openSync(path, constants.O_RDONLY | constants.O_NONBLOCK | O_EXLOCK);
  return () => closeSync(descriptor);
}
