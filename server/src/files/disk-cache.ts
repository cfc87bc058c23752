import type { Tree } from '../tree/tree';
import { load } from './load';
import { readContent, stampOf, statsOf } from './read';

const MAX_BYTES = 256 * 1024 * 1024;
const BYTES_PER_CHARACTER = 2;
const BYTES_PER_NODE = 26;
const BYTES_PER_TREE = 16 * 1024;

interface Entry {
  stamp: string;
  tree: Tree;
  bytes: number;
}

/** The trees of files that are not open, kept while the files are unchanged. The least recently used go first. */
export class DiskCache {
  private readonly entries = new Map<string, Entry>();
  private bytes = 0;

  /** Throws a XenError if the file cannot be read. */
  treeOf(key: string, path: string, html = false): Tree {
    const stamp = `${stampOf(statsOf(path))} ${html}`;
    let entry = this.entries.get(key);
    this.forget(key);
    if (!entry || entry.stamp !== stamp) {
      const { tree } = load(readContent(path).bytes, { fileName: path, html });
      entry = {
        stamp,
        tree,
        bytes: BYTES_PER_TREE + tree.source.length * BYTES_PER_CHARACTER + tree.size * BYTES_PER_NODE,
      };
    }
    // The newest stays whatever its size, or a huge file would be read again for each keystroke in the query box.
    for (const oldest of this.entries.keys()) {
      if (this.bytes + entry.bytes <= MAX_BYTES) break;
      this.forget(oldest);
    }
    this.entries.set(key, entry);
    this.bytes += entry.bytes;
    return entry.tree;
  }

  forget(key: string): void {
    this.bytes -= this.entries.get(key)?.bytes ?? 0;
    this.entries.delete(key);
  }
}
