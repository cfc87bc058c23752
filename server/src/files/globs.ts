/** As the usual disks of these systems do, and VS Code's search there. */
export function ignoresCase(): boolean {
  return process.platform === 'win32' || process.platform === 'darwin';
}

/** Rewrites a glob for the workspace folder into globs for a search that starts in `below`, such as `src/main`. */
export function rebase(glob: string, below: string): string[] {
  let rests = expandBraces(glob).map((each) => each.replace(/^\.?\/|\/$/g, '').split('/'));
  for (const folder of below.split('/').filter(Boolean)) {
    rests = rests.flatMap((rest) => afterFolder(rest, folder));
  }
  // What would exclude the whole folder is dropped, since the user has asked for it by name.
  return [...new Set(rests.map((rest) => rest.join('/')))].filter((rest) => rest !== '' && rest !== '**');
}

function afterFolder([first, ...rest]: string[], folder: string): string[][] {
  if (first === undefined) return [];
  if (first === '**') return [[first, ...rest], ...afterFolder(rest, folder)];
  const escaped = first.replace(/[.+^$()|\\[\]]/g, '\\$&');
  const pattern = escaped.replaceAll('*', '.*').replaceAll('?', '.');
  return new RegExp(`^${pattern}$`, ignoresCase() ? 'i' : '').test(folder) ? [rest] : [];
}

function expandBraces(glob: string): string[] {
  const [, before, choices, after] = /^(.*)\{([^{}]*)\}(.*)$/.exec(glob) ?? [];
  return choices === undefined ? [glob] : choices.split(',').flatMap((choice) => expandBraces(before + choice + after));
}

/** Round brackets are part of a name, as in `Copy (2)`, unless they hold a choice: `(a|b)`, `@(a)`, `!(a)`, `+(a)`. */
export function withPlainBrackets(glob: string): string {
  const bracketOrWhatHoldsOne = /\\.|\[[^\]/]+\]|[@!+]\([^()]*\)|\([^()]*\|[^()]*\)|[()]/g;
  return glob.replace(bracketOrWhatHoldsOne, (found) => (found.length > 1 ? found : `[${found}]`));
}
