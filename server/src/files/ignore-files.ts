import type { Ignore } from 'ignore';
import { ignoresCase } from './globs';

/** Gives '' for no file. */
type Read = (path: string) => Promise<string>;

/** Paths are relative to the workspace folder. `below` is where the search starts. */
export async function withoutIgnored(paths: string[], below: string, read: Read): Promise<string[]> {
  const ignore = require('ignore') as typeof import('ignore');
  // The user has asked for this folder by name, even if it is ignored.
  const asked = foldersAround(`${below}/`).flatMap((folder) => (folder.length > 1 ? `!/${literal(folder)}` : []));

  // A folder's rules are those of all files above it in one list, so that the last match decides, as in git.
  const rulesIn = async (folder: string, outer: Rules): Promise<Rules> => {
    const git = outer.git.concat(patternsOf(await read(`${folder}.gitignore`), folder));
    const own = outer.own.concat(patternsOf(await read(`${folder}.ignore`), folder));
    if (outer.matcher && git.length === outer.git.length && own.length === outer.own.length) return outer;
    const matcher = ignore({ ignorecase: ignoresCase(), allowRelativePaths: true }).add([...git, ...own, ...asked]);
    return { git, own, matcher };
  };

  const top: Rules = { git: patternsOf(await read('.git/info/exclude'), ''), own: [] };
  const known = new Map<string, Rules>();
  const kept: string[] = [];
  for (const path of paths) {
    let rules = top;
    for (const folder of foldersAround(path)) {
      if (!known.has(folder)) known.set(folder, await rulesIn(folder, rules));
      rules = known.get(folder)!;
    }
    if (!rules.matcher!.ignores(path)) kept.push(path);
  }
  return kept;
}

interface Rules {
  git: string[];
  /** From `.ignore` files, which outrank git's. */
  own: string[];
  matcher?: Ignore;
}

/** The patterns of an ignore file in `folder`, rewritten to hold from the workspace folder. */
function patternsOf(text: string, folder: string): string[] {
  const lines = text.replace(/^\uFEFF/, '').split(/\r?\n/);
  return lines.flatMap((line) => {
    const [, negation, pattern] = /^(!?)(.*?(?:\\ )?) *$/s.exec(line)!;
    if (line.startsWith('#') || /^\/?$/.test(pattern)) return [];
    const isAnchored = pattern.slice(0, -1).includes('/');
    return `${negation}/${literal(folder)}${isAnchored ? pattern.replace(/^\//, '') : `**/${pattern}`}`;
  });
}

function literal(path: string): string {
  return path.replace(/[\\*?[\]]/g, '\\$&');
}

/** For `a/b/c.xml`: the empty path, `a/` and `a/b/`. */
function foldersAround(path: string): string[] {
  return ['', ...Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index + 1))];
}
