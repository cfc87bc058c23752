import { getOrInsert } from '../tree/collections';
import { XenError } from '../tree/errors';
import type { Tree } from '../tree/tree';
import { load, parser } from './load';
import { readContent, stampOf, statsOf } from './read';

const MAX_BYTES = 256 * 1024 * 1024;
const BYTES_PER_CHARACTER = 2;
const BYTES_PER_NODE = 26;
const BYTES_PER_TREE = 16 * 1024;

export interface FileRequest {
  key: string;
  path: string;
  html?: boolean;
  encoding?: string;
  /** Unsaved text, which takes the place of the file's. */
  text?: string;
}

interface Entry {
  stamp: string;
  outcome: Tree | XenError;
  bytes: number;
}

/** The trees of files that are not open, kept while the files are unchanged. The least recently used go first. */
export class DiskCache {
  private readonly entries = new Map<string, Entry>();
  /** By key and stamp. */
  private readonly underWay = new Map<string, Promise<void>>();
  private bytes = 0;

  /** Throws a XenError if the file cannot be read. */
  treeOf(request: FileRequest): Tree {
    const { key } = request;
    const stamp = stampFor(request);
    const known = this.entries.get(key);
    this.forget(key);
    const outcome = known?.stamp === stamp ? known.outcome : treeFor(request);
    // A failure is not kept, since its cause may pass.
    if (outcome instanceof XenError) throw outcome;
    this.keep(key, stamp, outcome);
    return outcome;
  }

  /** Has `loadInBackground` make the tree that `treeOf` will give, unless that is at hand. */
  prepare(request: FileRequest, loadInBackground: () => Promise<Tree>): Promise<void> | undefined {
    const { key } = request;
    const stamp = stampFor(request);
    if (this.entries.get(key)?.stamp === stamp) return undefined;
    const loading = async (): Promise<void> => {
      this.forget(key);
      const outcome = await loadInBackground().catch((error) =>
        error instanceof XenError ? error : Promise.reject(error),
      );
      this.keep(key, stamp, outcome);
    };
    const id = `${key} ${stamp}`;
    return getOrInsert(this.underWay, id, () => loading().finally(() => this.underWay.delete(id)));
  }

  forget(key: string): void {
    this.bytes -= this.entries.get(key)?.bytes ?? 0;
    this.entries.delete(key);
  }

  private keep(key: string, stamp: string, outcome: Tree | XenError): void {
    const content =
      outcome instanceof XenError ? 0 : outcome.source.length * BYTES_PER_CHARACTER + outcome.size * BYTES_PER_NODE;
    const bytes = BYTES_PER_TREE + content;
    this.forget(key);
    // The newest stays whatever its size, or a huge file would be read again for each keystroke in the query box.
    for (const oldest of this.entries.keys()) {
      if (this.bytes + bytes <= MAX_BYTES) break;
      this.forget(oldest);
    }
    this.entries.set(key, { stamp, outcome, bytes });
    this.bytes += bytes;
  }
}

function treeFor({ path, html, encoding, text }: FileRequest): Tree {
  const how = { fileName: path, html, encoding };
  return text === undefined ? load(readContent(path), how).tree : parser().readText(text, how);
}

function stampFor({ path, html = false, encoding, text }: FileRequest): string {
  return `${text ?? stampOf(statsOf(path))} ${html} ${encoding}`;
}
