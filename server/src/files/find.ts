// The one way from a folder or a glob to files.
import fs from 'node:fs';
import { dirname, join, parse, posix, relative, resolve, sep } from 'node:path';
import type { GlobOptions } from 'tinyglobby';
import { type Exclusions, type FindFilesParams, hasHtmlExtension, hasXmlExtension } from '../protocol';
import { rebase, withPlainBrackets } from './globs';
import { withoutIgnored } from './ignore-files';
import { identityOf, statsOf } from './read';

export const PACKAGES: Exclusions = { '**/node_modules/**': true };

export interface FolderSearch extends Omit<FindFilesParams, 'folder'> {
  hidden?: boolean;
  signal?: AbortSignal;
}

export function isGlob(written: string): boolean {
  return /[*?[{]/.test(written);
}

/** The files that match, sorted, and written as the glob is: absolute, or relative to `folder`. */
export async function findByGlob(written: string, folder = '', exclude: Exclusions = {}): Promise<string[]> {
  // On Windows the root may be a share, such as //server/share/, whose parts are no folders.
  const slashed = written.replaceAll(sep, '/');
  const { root } = parse(slashed);
  const steps = slashed.slice(root.length).split('/');
  // A folder that exists is never taken for a pattern, whatever its name holds.
  let start = '';
  while (steps.length > 1 && statsOf(resolve(folder, `${root}${start}${steps[0]}/`))?.isDirectory())
    start += `${steps.shift()}/`;
  const pattern = withPlainBrackets(steps.join('/'));
  const found = await glob([pattern], { cwd: resolve(folder, root + start), ignore: Object.keys(exclude) });
  return found.map((path) => root + posix.join(start, path));
}

/** The XML files below a folder, or its HTML files, sorted. */
export async function findInFolder(folder: string, search: FolderSearch): Promise<string[]> {
  const { root = folder, include = [], exclude = {}, hidden, followSymlinks = false, signal } = search;
  const below = relative(root, folder).replaceAll(sep, '/');
  const rules = Object.entries(exclude);
  const ignore = rules.flatMap(([pattern, rule]) => (rule === true ? rebase(pattern, below) : []));
  const find = (patterns: string[]): Promise<string[]> =>
    glob(patterns.map(withPlainBrackets), {
      cwd: folder,
      ignore: ignore.map(withPlainBrackets),
      dot: hidden,
      followSymbolicLinks: followSymlinks,
      signal,
    });

  const hasExtension = search.html ? hasHtmlExtension : hasXmlExtension;
  const included = new Set(await find(include.map((pattern) => `**/${pattern}`)));
  const found = new Set((await find(['**'])).filter((path) => hasExtension(path) || included.has(path)));
  for (const [pattern, rule] of rules) {
    if (!rule || rule === true) continue;
    for (const path of await find(rebase(pattern, below))) {
      const sibling = rule.when.replace('$(basename)', () => parse(path).name);
      if (statsOf(join(folder, dirname(path), sibling))) found.delete(path);
    }
  }
  signal?.throwIfAborted();
  if (!search.useIgnoreFiles) return Array.from(found, (path) => join(folder, path));
  const read = (path: string): Promise<string> => fs.promises.readFile(join(root, path), 'utf8').catch(() => '');
  const fromRoot = Array.from(found, (path) => (below ? `${below}/${path}` : path));
  return (await withoutIgnored(fromRoot, below, read)).map((path) => join(root, path));
}

async function glob(patterns: string[], options: GlobOptions): Promise<string[]> {
  if (patterns.length === 0) return [];
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const tinyglobby = require('tinyglobby') as typeof import('tinyglobby');
  const caseSensitiveMatch = process.platform !== 'win32';
  return (await tinyglobby.glob(patterns, { ...options, caseSensitiveMatch, expandDirectories: false })).sort();
}

/** Of several names for one file, the shortest stays. */
export function withoutAliases(paths: string[]): string[] {
  const shortest = new Map(paths.toSorted((a, b) => b.length - a.length).map((path) => [identityOf(path), path]));
  const kept = new Set(shortest.values());
  return paths.filter((path) => kept.has(path));
}
