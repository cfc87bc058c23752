// The one way from a folder or a glob to files.
import { readFile } from 'node:fs/promises';
import { dirname, isAbsolute, join, parse, relative, sep } from 'node:path';
import type { GlobOptions } from 'tinyglobby';
import { hasXmlExtension, type Exclusions, type FindFilesParams } from '../protocol';
import { rebase } from './globs';
import { withoutIgnored } from './ignore-files';
import { statsOf } from './read';

export const PACKAGES: Exclusions = { '**/node_modules/**': true };

export interface FolderSearch extends Omit<FindFilesParams, 'folder'> {
  hidden?: boolean;
  signal?: AbortSignal;
}

export function isGlob(written: string): boolean {
  return /[*?[{]/.test(written);
}

/** The files that match, sorted, and written as the glob is: absolute, or relative to `folder`. */
export function findByGlob(written: string, folder?: string, exclude: Exclusions = {}): Promise<string[]> {
  const options = { cwd: folder, absolute: isAbsolute(written), ignore: Object.keys(exclude) };
  return glob([written.replaceAll(sep, '/')], options);
}

/** The XML files below a folder, sorted. */
export async function findInFolder(folder: string, search: FolderSearch): Promise<string[]> {
  const { root = folder, include = [], exclude = {}, hidden, followSymlinks = false, signal } = search;
  const below = relative(root, folder).replaceAll(sep, '/');
  const rules = Object.entries(exclude);
  const ignore = rules.flatMap(([pattern, rule]) => (rule === true ? rebase(pattern, below) : []));
  const find = (patterns: string[]): Promise<string[]> =>
    glob(patterns, { cwd: folder, ignore, dot: hidden, followSymbolicLinks: followSymlinks, signal });

  const included = new Set(await find(include.map((pattern) => `**/${pattern}`)));
  const found = new Set((await find(['**'])).filter((path) => hasXmlExtension(path) || included.has(path)));
  for (const [pattern, rule] of rules) {
    if (typeof rule !== 'object') continue;
    for (const path of await find(rebase(pattern, below))) {
      const sibling = rule.when.replace('$(basename)', () => parse(path).name);
      if (statsOf(join(folder, dirname(path), sibling))) found.delete(path);
    }
  }
  signal?.throwIfAborted();
  if (!search.useIgnoreFiles) return Array.from(found, (path) => join(folder, path));
  const read = (path: string): Promise<string> => readFile(join(root, path), 'utf8').catch(() => '');
  const fromRoot = Array.from(found, (path) => (below ? `${below}/${path}` : path));
  return (await withoutIgnored(fromRoot, below, read)).map((path) => join(root, path));
}

async function glob(patterns: string[], options: GlobOptions): Promise<string[]> {
  if (patterns.length === 0) return [];
  // Loaded only when needed, and as CommonJS: its ES module needs `import.meta`, which the bundle lacks.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const tinyglobby = require('tinyglobby') as typeof import('tinyglobby');
  return (await tinyglobby.glob(patterns, { ...options, expandDirectories: false })).sort();
}
