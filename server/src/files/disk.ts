// Files as the system has them. read.ts builds on this, and knows the parts of archives too.
import { type BigIntStats, closeSync, openSync, statSync } from 'node:fs';
import { unlessThrown } from '../tree/errors';
import { withPlainErrors } from './file-errors';

const opened = new Set<number>();

/** Takes a path, or an open file descriptor, which stays open. */
export function withOpen<T>(file: string | number, use: (descriptor: number) => T): T {
  return withPlainErrors('read', () => {
    const descriptor = typeof file === 'number' ? file : openSync(file, 'r');
    if (descriptor !== file) opened.add(descriptor);
    try {
      return use(descriptor);
    } finally {
      if (descriptor !== file && opened.delete(descriptor)) closeSync(descriptor);
    }
  });
}

/** Call after work has been cut off, since its `finally` blocks have not run. */
export function closeAbandoned(): void {
  for (const descriptor of opened) closeSync(descriptor);
  opened.clear();
}

export function statsOnDisk(path: string): BigIntStats | undefined {
  return unlessThrown(() => statSync(path, { bigint: true, throwIfNoEntry: false }));
}

/** Changes whenever the content may have. */
export function stampOf(stats: BigIntStats | undefined): string {
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}` : '';
}
