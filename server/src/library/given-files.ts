// The files that a caller passes to a query. The library reads no others.
import { AccessError, type FileLoader, type FileTree } from '../query/engine';
import { getOrInsert } from '../tree/collections';
import { withLead, XenError } from '../tree/errors';
import { freshSourceTree, parseRoot } from './documents';
import type { LiveElement, SourceTree } from './live-tree';
import { documentSource } from './source';

export interface GivenFile extends FileTree {
  sourceTree: SourceTree;
}

export class GivenFiles implements FileLoader {
  private readonly trees = new Map<string, GivenFile>();

  /** Takes a text or a root element for each name. */
  constructor(private readonly files: Map<string, string | LiveElement>) {}

  document(name: string): GivenFile {
    return getOrInsert(this.trees, name, () => {
      const file = this.named(name);
      const parsed = withLead(`${name}: `, () => freshSourceTree(typeof file === 'string' ? parseRoot(file) : file));
      return { sourceTree: parsed, tree: parsed.tree, uri: name, name };
    });
  }

  documents(names: string[]): GivenFile[] {
    return names.map((name) => this.document(name));
  }

  text(name: string): string {
    const file = this.named(name);
    return typeof file === 'string' ? file : documentSource(file);
  }

  list(folder: string): string[] {
    const start = folder.replace(/\/?$/, '/');
    const names = [...this.files.keys()].filter((name) => name.startsWith(start));
    if (names.length === 0) throw new XenError(`No name in the option files starts with ${start}.`);
    return names.sort();
  }

  private named(name: string): string | LiveElement {
    const file = this.files.get(name);
    if (file !== undefined) return file;
    const message = `The library reads only what the option files holds, and that has no ${name}.`;
    // Where the caller has passed nothing, doc-available must not say that the file is not there.
    throw this.files.size > 0 ? new XenError(message) : new AccessError(message);
  }
}
