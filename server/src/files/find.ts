// The one way from a folder or a glob to files.
import fs from 'node:fs';
import { dirname, join, parse, posix, relative, resolve, sep } from 'node:path';
import type { GlobOptions } from 'tinyglobby';
import type { Exclusions, FindFilesParams } from '../protocol';
import { hasHtmlExtension, hasXmlExtension } from '../shared/file-names';
import { getOrInsert } from '../tree/collections';
import { onFirstUse } from '../tree/set-up';
import { ignoresCase, rebase, withPlainBrackets } from './globs';
import { withoutIgnored } from './ignore-files';
import { identityOf, statsOf } from './read';

export const PACKAGES: Exclusions = { '**/node_modules/**': true };

export interface FolderSearch extends Omit<FindFilesParams, 'folder'> {
  hidden?: boolean;
  signal?: AbortSignal;
}

export interface GlobSearch extends Pick<FolderSearch, 'exclude' | 'signal'> {
  folder?: string;
  /** A folder that fails this counts as unreadable. */
  mayRead?(path: string): boolean;
}

export interface Files {
  /** Sorted. */
  files: string[];
  /** The folders that could not be listed, and may hold more. */
  unreadable: string[];
  /** The archives that could not be listed. */
  faults?: { archive: string; message: string }[];
}

/** `list` takes the place of the disk. */
type Options = GlobOptions & Pick<GlobSearch, 'mayRead'> & { cwd: string; list?(folder: string): fs.Dirent[] };
type SplitGlob = { pattern: string; options: Options; asWritten(found: Files): Files };
type Typed = { withFileTypes: true };

const tinyglobby = onFirstUse(() => require('tinyglobby') as typeof import('tinyglobby'));

export function isGlob(written: string): boolean {
  return /[*?[{]/.test(written);
}

/** The paths are written as the glob is: absolute, or relative to `folder`. */
export async function findByGlob(written: string, search: GlobSearch = {}): Promise<Files> {
  const { pattern, options, asWritten } = splitGlob(written, search);
  return asWritten(await glob([pattern], options));
}

/** For a query, which cannot wait. */
export function findByGlobSync(written: string, search: GlobSearch): Files {
  const { pattern, options, asWritten } = splitGlob(written, search);
  return asWritten(globSync(pattern, options));
}

function splitGlob(written: string, { folder = '', exclude = {}, signal, mayRead }: GlobSearch): SplitGlob {
  // On Windows the root may be a share, such as //server/share/, whose parts are no folders.
  const slashed = written.replaceAll(sep, '/');
  const { root } = parse(slashed);
  const steps = slashed.slice(root.length).split('/');
  // A folder that exists is never taken for a pattern, whatever its name holds.
  let start = '';
  while (steps.length > 1 && statsOf(resolve(folder, `${root}${start}${steps[0]}/`))?.isDirectory())
    start += `${steps.shift()}/`;
  const inFull = (path: string): string => root + posix.join(start, path);
  return {
    pattern: withPlainBrackets(steps.join('/')),
    options: { cwd: resolve(folder, root + start), ignore: Object.keys(exclude), signal, mayRead },
    asWritten: ({ files, unreadable }) => ({ files: files.map(inFull), unreadable: unreadable.map(inFull) }),
  };
}

/** The XML files below a folder, or its HTML files. */
export async function findInFolder(folder: string, search: FolderSearch): Promise<Files> {
  const { root = folder, include = [], exclude = {}, hidden, followSymlinks = false, signal } = search;
  const below = relative(root, folder).replaceAll(sep, '/');
  const rules = Object.entries(exclude);
  const excluded = rules.flatMap(([pattern, rule]) => (rule === true ? rebase(pattern, below) : []));
  const ignore = excluded.map(withPlainBrackets);
  const options = { cwd: folder, ignore, dot: hidden, followSymbolicLinks: followSymlinks, signal };
  const find = (patterns: string[]): Promise<Files> => glob(patterns.map(withPlainBrackets), options);

  const hasExtension = search.html ? hasHtmlExtension : hasXmlExtension;
  const included = new Set((await find(include.map((pattern) => `**/${pattern}`))).files);
  // The main list of an Office document's parts is named .rels, and is not meant to be hidden.
  const { files, unreadable } = await find(['**', '**/.rels']);
  const found = new Set(files.filter((path) => hasExtension(path) || included.has(path)));
  for (const [pattern, rule] of rules) {
    if (!rule || rule === true) continue;
    for (const path of (await find(rebase(pattern, below))).files) {
      const sibling = rule.when.replace('$(basename)', () => parse(path).name);
      if (statsOf(join(folder, dirname(path), sibling))) found.delete(path);
    }
  }
  const read = (path: string): Promise<string> => fs.promises.readFile(join(root, path), 'utf8').catch(() => '');
  const kept = async (paths: string[]): Promise<string[]> => {
    if (!search.useIgnoreFiles) return paths.map((path) => join(folder, path));
    const fromRoot = paths.map((path) => (below ? `${below}/${path}` : path));
    return (await withoutIgnored(fromRoot, below, read)).map((path) => join(root, path));
  };
  const isShown = (path: string): boolean => hidden || !/(^|\/)\.[^/]/.test(path);
  return { files: await kept([...found]), unreadable: await kept(unreadable.filter(isShown)) };
}

/** The paths that a glob matches, among those of a list, such as the parts of an archive. */
export function findInList(pattern: string, paths: string[]): string[] {
  const cwd = resolve('/list');
  const folders = new Map<string, Map<string, fs.Dirent>>();
  for (const path of paths) {
    path.split('/').forEach((name, depth, steps) => {
      const isFile = depth === steps.length - 1;
      const entry = { name, isFile: () => isFile, isDirectory: () => !isFile, isSymbolicLink: () => false };
      getOrInsert(folders, join(cwd, ...steps.slice(0, depth)), () => new Map()).set(`${isFile} ${name}`, entry);
    });
  }
  const list = (path: string): fs.Dirent[] => [...(folders.get(resolve(path))?.values() ?? [])];
  return globSync(withPlainBrackets(pattern), { cwd, list }).files;
}

/** The paths are relative to `cwd`, and those of folders end in a slash. */
async function glob(patterns: string[], options: Options): Promise<Files> {
  if (patterns.length === 0) return { files: [], unreadable: [] };
  const unreadable: string[] = [];
  const files = await tinyglobby().glob(patterns, noting(unreadable, options));
  options.signal?.throwIfAborted();
  return { files: files.sort(), unreadable: unreadable.sort() };
}

function globSync(pattern: string, options: Options): Files {
  const unreadable: string[] = [];
  const files = tinyglobby().globSync(pattern, noting(unreadable, options));
  return { files: files.sort(), unreadable: unreadable.sort() };
}

/** tinyglobby passes in silence over a folder that it cannot list. These options note it, unless it is simply gone. */
function noting(unreadable: string[], { mayRead = () => true, list, ...options }: Options): GlobOptions {
  const skip = (path: string, { code }: { code?: string } = {}): fs.Dirent[] => {
    const isGone = code === 'ENOENT' || code === 'ENOTDIR';
    if (!isGone) unreadable.push(`${relative(options.cwd, path).replaceAll(sep, '/') || '.'}/`);
    return [];
  };
  const readdir = (path: string, how: Typed, done: (error: null, entries: fs.Dirent[]) => void): void => {
    if (mayRead(path)) fs.readdir(path, how, (error, entries) => done(null, error ? skip(path, error) : entries));
    else setImmediate(done, null, skip(path));
  };
  const readdirSync = (path: string, how: Typed): fs.Dirent[] => {
    try {
      return mayRead(path) ? (list?.(path) ?? fs.readdirSync(path, how)) : skip(path);
    } catch (error) {
      return skip(path, error as NodeJS.ErrnoException);
    }
  };
  const system = { readdir, readdirSync } as GlobOptions['fs'];
  return { ...options, fs: system, caseSensitiveMatch: !ignoresCase(), expandDirectories: false };
}

/** Of several names for one file, the shortest stays. */
export function withoutAliases(paths: string[]): string[] {
  const shortest = new Map(paths.toSorted((a, b) => b.length - a.length).map((path) => [identityOf(path), path]));
  const kept = new Set(shortest.values());
  return paths.filter((path) => kept.has(path));
}
