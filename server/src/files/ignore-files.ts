import ignore, { type Ignore } from 'ignore';
import { posix } from 'node:path';

/** In rising precedence. */
const IGNORE_FILES = ['.gitignore', '.ignore'];

/** Paths are relative to the workspace folder. `below` is where the search starts, and `read` gives '' for no file. */
export async function withoutIgnored(
  paths: string[],
  below: string,
  read: (path: string) => Promise<string>,
): Promise<string[]> {
  const rules = new Map<string, Ignore>();
  const readRules = async (folder: string): Promise<void> => {
    const text = (await Promise.all(IGNORE_FILES.map((name) => read(posix.join(folder, name))))).join('\n');
    const found = ignore({ ignorecase: false, allowRelativePaths: true }).add(text);
    // The user has asked for this folder by name, even if it is ignored.
    const hidesStart = below.length > folder.length && found.ignores(`${below.slice(folder.length)}/`);
    if (text.trim() && !hidesStart) rules.set(folder, found);
  };
  await Promise.all([...new Set(paths.flatMap(foldersAround))].map(readRules));
  return paths.filter((path) => {
    const verdicts = foldersAround(path).map((folder) => rules.get(folder)?.test(path.slice(folder.length)));
    return !verdicts.findLast((verdict) => verdict?.ignored || verdict?.unignored)?.ignored;
  });
}

/** For `a/b/c.xml`: the empty path, `a/` and `a/b/`. */
function foldersAround(path: string): string[] {
  return ['', ...Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index + 1))];
}
