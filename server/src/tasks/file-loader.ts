// The files that one query reads beside its document.
import { dirname, parse, relative, resolve, sep } from 'node:path';
import { URI } from 'vscode-uri';
import { partAt } from '../files/archives';
import { insideOf, isIn } from '../files/bounds';
import { decodeText } from '../files/decode';
import { DiskCache } from '../files/disk-cache';
import { UNREADABLE_FOLDER } from '../files/file-errors';
import { findByGlobSync, PACKAGES } from '../files/find';
import { findNamedSync } from '../files/find-named';
import { readContent, realPathOf, statsOf } from '../files/read';
import { placeIn } from '../output/lines';
import { AccessError, type FileLoader, type FileTree, type Query } from '../query/engine';
import { JoinedFiles } from '../query/joined-files';
import { hasXmlExtension } from '../shared/file-names';
import { getOrInsert } from '../tree/collections';
import { formatMegabytes, LIMITS, unlessRefused, XenError } from '../tree/errors';
import type { Tree } from '../tree/tree';

/** What a query may read. It is plain data, so that a worker can make the same loader of it. */
export interface FileAccess {
  /** The workspace's folders, or the current one. Output names a file relative to the one that it lies in. */
  folders: string[];
  /** The folder of the query's file or sheet. Default: the document's, or else the first of `folders`. */
  base?: string;
  /** Only `folders` and the document's folder may be read. */
  isConfined?: boolean;
  isUntrusted?: boolean;
  /** The texts that differ from their files, by real path. */
  unsaved?: Map<string, string>;
  /** The files to ask as one document, in place of the task's own. The user has named them, so all may be read. */
  together?: HowToLoad & { files: { path: string; name?: string }[] };
}

interface HowToLoad {
  html?: boolean;
  encoding?: string;
  /** Takes XML that is not well-formed too. */
  recover?: boolean;
}

/** What a query needs to read files, and the document that it then starts at. */
export type WithFiles = Pick<Query, 'tree' | 'uri' | 'joined'> & { loader?: LocalFiles };

export function withFiles(access: FileAccess | undefined, own: Pick<Query, 'tree' | 'uri'>): WithFiles {
  if (!access?.together) return { ...own, loader: access && new LocalFiles(access, own) };
  const { files, ...how } = access.together;
  let folder = dirname(partAt(files[0].path)?.archive ?? files[0].path);
  for (const { path } of files) while (!isIn(folder, path) && folder !== dirname(folder)) folder = dirname(folder);
  const loader = new LocalFiles({ ...access, base: access.base ?? folder }, { tree: own.tree });
  const joined = new JoinedFiles(loader.load(files, how));
  return { tree: joined.tree, uri: undefined, loader, joined };
}

/** One letter before the colon is a drive. */
const SCHEME = /^[a-z][a-z\d+.-]+:/i;
const ON_A_HOST = /^[\\/]{2}/;
const NO_NETWORK = 'A query reads only local files, and nothing from a network.';
/** The tree of even the smallest file takes memory. */
const LEAST_BYTES = 4096;

/** It outlives a query, so that a file is parsed once for all the documents that this thread is asked about. */
const cache = new DiskCache();

class LocalFiles implements FileLoader {
  /** The paths of the files and folders on which the answer depends. */
  readonly used = new Set<string>();
  /** Each gives the same throughout a query, and at once, since it may be asked in a loop. */
  private readonly paths = new Map<string, string>();
  private readonly realPaths = new Map<string, string>();
  private readonly trees = new Map<string, FileTree>();
  private readonly texts = new Map<string, string>();
  private readonly lists = new Map<string, string[]>();
  private readonly sizes = new Map<string, number>();
  private bytes = 0;
  private readonly ownPath: string | undefined;
  private readonly ownRealPath: string | undefined;
  private readonly isInBounds: (path: string) => boolean;

  constructor(
    private readonly access: FileAccess,
    private readonly own: { tree: Tree; uri?: string },
  ) {
    const path = (this.ownPath = own.uri?.startsWith('file:') ? resolve(URI.parse(own.uri).fsPath) : undefined);
    this.ownRealPath = path && realPathOf(path);
    const folders = [...access.folders, ...(path ? [dirname(partAt(path)?.archive ?? path)] : [])];
    const roots = [...folders, access.base ?? ''].map((folder) => parse(folder).root.toLowerCase());
    this.isInBounds = access.isConfined
      ? insideOf(folders)
      : (each) => !ON_A_HOST.test(each) || roots.includes(parse(each).root.toLowerCase());
    this.sizes.set(this.ownRealPath ?? '', (this.bytes = own.tree.source.length));
  }

  get baseUri(): string | undefined {
    return this.access.base && uriOf(this.access.base).replace(/\/?$/, '/');
  }

  document(reference: string, base?: string): FileTree {
    if (reference === '') throw new XenError('The name of the file is empty.');
    return this.documentAt(this.pathOf(reference, base));
  }

  documents(uris: string[]): FileTree[] {
    return this.load(uris.map((uri) => ({ path: this.pathOf(uri) })));
  }

  /** Does not ask whether they may be read. A file that has two names is given once. */
  load(files: { path: string; name?: string }[], how?: HowToLoad): FileTree[] {
    // Too many are refused before the first is read.
    for (const { path } of files) this.about(path, () => this.reserve(path));
    return [...new Set(files.map(({ path, name }) => this.documentAt(path, name, how)))];
  }

  text(reference: string, base?: string, encoding?: string): string {
    const path = this.pathOf(reference, base);
    return getOrInsert(this.texts, `${encoding} ${path}`, () =>
      this.about(path, () => {
        const real = this.reserve(path);
        const text = this.access.unsaved?.get(real) ?? decodeText(readContent(path).bytes, encoding);
        this.count(real, text.length);
        return text;
      }),
    );
  }

  list(reference: string, base?: string): string[] {
    const path = this.pathOf(reference, base);
    return getOrInsert(this.lists, path, () => {
      this.used.add(partAt(path)?.archive ?? path);
      const isFolder = statsOf(path)?.isDirectory();
      const search = { exclude: path.includes('node_modules') ? {} : PACKAGES, mayRead: this.mayList };
      const found = isFolder ? findByGlobSync(resolve(path, '**'), search) : findNamedSync(path, search);
      const { files = statsOf(path) ? [path] : [], unreadable = [], faults = [] } = found ?? {};
      // A total with files missing would pass for complete.
      for (const folder of unreadable) throw new XenError(`${this.nameOf(this.checked(folder))}: ${UNREADABLE_FOLDER}`);
      for (const { archive, message } of faults) throw new XenError(`${this.nameOf(archive)}: ${message}`);
      const advice = path.includes('?select=') ? ' Write a glob, as in collection("invoices/*.xml").' : '';
      if (!isFolder && files.length === 0) throw new XenError(`No file matches ${this.nameOf(path)}.${advice}`);
      return (isFolder ? files.filter(hasXmlExtension) : files).map((file) => uriOf(file));
    });
  }

  private readonly mayList = (folder: string): boolean => {
    this.used.add(resolve(folder));
    return this.isInBounds(folder);
  };

  private documentAt(path: string, given?: string, { recover, ...how }: HowToLoad = {}): FileTree {
    const real = this.about(path, () => this.reserve(path));
    return getOrInsert(this.trees, real, () => {
      const [uri, name] = [uriOf(path), given ?? this.nameOf(path)];
      if (real === this.ownRealPath) return { uri, name, tree: this.own.tree };
      const text = this.access.unsaved?.get(real);
      const tree = this.about(path, () => cache.treeOf({ ...how, key: real, path, text }));
      if (tree.limitError !== undefined) throw new AccessError(`${name}: ${tree.limitError}`);
      const fault = tree.wellFormednessError();
      if (fault && !recover) throw new XenError(`${placeIn(name, tree.lines.locate(fault.start))}: ${fault.message}`);
      // A compressed file has grown.
      this.count(real, tree.source.length);
      return { uri, name, tree };
    });
  }

  /** Counts the file towards the limit, and gives its real path. */
  private reserve(path: string): string {
    return getOrInsert(this.realPaths, path, () => {
      this.used.add(partAt(path)?.archive ?? path);
      const [real, stats] = [realPathOf(path), statsOf(path)];
      // Reading a pipe would block this thread beyond the reach of any time limit.
      if (stats && !stats.isFile() && !stats.isDirectory()) throw new XenError('This is not a regular file.');
      if (stats) this.count(real, Math.max(Number(stats.size), LEAST_BYTES));
      return real;
    });
  }

  private count(real: string, size: number): void {
    const more = size - (this.sizes.get(real) ?? 0);
    if (more <= 0) return;
    if (this.bytes + more > LIMITS.queryBytes)
      throw new AccessError(`The files of one query exceed the limit of ${formatMegabytes(LIMITS.queryBytes)} in all.`);
    this.bytes += more;
    this.sizes.set(real, size);
  }

  private pathOf(reference: string, base?: string): string {
    return getOrInsert(this.paths, `${base}\0${reference}`, () => {
      if (this.access.isUntrusted) throw new AccessError('A query reads other files only in a trusted workspace.');
      const start = this.access.base ?? (this.ownPath ? dirname(this.ownPath) : this.access.folders.at(0));
      const steps =
        base === undefined || SCHEME.test(reference) ? [reference] : [base.replace(/[^/]*$/, ''), reference];
      const paths = steps.map(localPathOf);
      if (start === undefined && !paths.some((each) => parse(each).root))
        throw new AccessError(`Save the document, so that ${reference} has a folder to be relative to.`);
      return this.checked(resolve(start ?? '', ...paths));
    });
  }

  private checked(path: string): string {
    if (this.isInBounds(path)) return path;
    if (ON_A_HOST.test(path)) throw new AccessError(`${path}: ${NO_NETWORK}`);
    throw new AccessError(`${this.nameOf(path)} leads outside the workspace and the document's folder.`);
  }

  private nameOf(path: string): string {
    const folder = this.access.folders.find((each) => isIn(each, path));
    return (folder && relative(folder, path).replaceAll(sep, '/')) || path;
  }

  /** Names the file in the work's errors. */
  private about<T>(path: string, work: () => T): T {
    return unlessRefused(work, (error) => {
      throw error instanceof AccessError ? error : new XenError(`${this.nameOf(path)}: ${error.message}`);
    });
  }
}

export function uriOf(path: string): string {
  return URI.file(path).toString();
}

/** Takes a `file:` URI or a path. `?` and `#` stay part of the name, and so does a `%` that escapes nothing. */
function localPathOf(reference: string): string {
  const written = reference
    .replace(/^file:(?:\/\/(?:localhost)?(?=\/))?/i, '')
    .replace(/(?:%[\da-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString());
  const isRemote = SCHEME.test(reference) && !/^file:/i.test(reference);
  // Only Windows has paths on other hosts, and the workspace may be one.
  if (isRemote || (sep === '/' && ON_A_HOST.test(written))) throw new AccessError(`${reference}: ${NO_NETWORK}`);
  return sep === '/' ? written : written.replace(/^\/(?=[a-z]:)/i, '');
}
