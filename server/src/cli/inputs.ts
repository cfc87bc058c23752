// From arguments to files.
import { existsSync, statSync } from 'node:fs';
import { isAbsolute, join, sep } from 'node:path';
import { XML_EXTENSIONS } from '../protocol';

export const STDIN = '-';

const XML_FILE = new RegExp(`\\.(?:${XML_EXTENSIONS.join('|')})$`, 'i');

export interface Inputs {
  files: string[];
  /** Arguments that stand for no file, each with the reason. */
  failures: string[];
  /** More than one file could have been meant, so output names them. */
  areSeveral: boolean;
}

export function oneInput(file: string | undefined): Inputs {
  return { files: [file || STDIN], failures: [], areSeveral: false };
}

export function findInputs(given: string[]): Inputs {
  const inputs: Inputs = { files: [], failures: [], areSeveral: given.length > 1 };
  for (const argument of given.length > 0 ? given : [STDIN]) {
    const found = expand(argument);
    inputs.areSeveral ||= found !== undefined;
    if (found?.length === 0) inputs.failures.push(`${argument}: No XML file is there.`);
    for (const file of found ?? [argument]) inputs.files.push(file);
  }
  return { ...inputs, files: [...new Set(inputs.files)] };
}

/** Undefined for what names one file. A file that exists is never taken for a pattern. */
function expand(argument: string): string[] | undefined {
  const isFolder = isDirectory(argument);
  if (!isFolder && (argument === STDIN || !/[*?[{]/.test(argument) || existsSync(argument))) return undefined;
  // Loaded only when needed, and as CommonJS: its ES module needs `import.meta`, which the bundle lacks.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { globSync } = require('tinyglobby') as typeof import('tinyglobby');
  if (!isFolder) {
    return globSync(argument.replaceAll(sep, '/'), { absolute: isAbsolute(argument), expandDirectories: false }).sort();
  }
  return globSync('**', { cwd: argument, ignore: ['**/node_modules/**'], followSymbolicLinks: false })
    .filter((file) => XML_FILE.test(file))
    .sort()
    .map((file) => join(argument, file));
}

function isDirectory(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    // Reading it will say what is wrong.
    return false;
  }
}
