// From arguments to files.
import { partAt } from '../files/archives';
import { type HowToDecode, requireEncoding } from '../files/decode';
import { UNREADABLE_FOLDER } from '../files/file-errors';
import { type Files, findInFolder, PACKAGES } from '../files/find';
import { findNamed } from '../files/find-named';
import { identityOf, statsOf } from '../files/read';
import { PART_IS_READ_ONLY } from '../shared/file-names';
import { XenError } from '../tree/xen-error';

export const STDIN = '-';
export const STDIN_NAME = '(standard input)';

export type InputOptions = Pick<HowToDecode, 'encoding' | 'html'>;

export interface Inputs {
  files: string[];
  /** Arguments that stand for no file, each with the reason. */
  failures: string[];
  /** More than one file could have been meant, so output names them. */
  areSeveral: boolean;
  how: InputOptions;
  /** They are to be written over. */
  inPlace?: boolean;
}

/** Throws for an unknown encoding, which every file would repeat. */
export function howToRead({ encoding, html }: InputOptions): InputOptions {
  return { html, encoding: encoding === undefined ? undefined : requireEncoding(encoding) };
}

export async function findInputs(given: string[], options: InputOptions): Promise<Inputs> {
  const inputs: Inputs = { files: [], failures: [], areSeveral: given.length > 1, how: howToRead(options) };
  for (const argument of given.length > 0 ? given : [STDIN]) {
    const found = await expand(argument, options.html);
    inputs.areSeveral ||= found !== undefined;
    const { files = [argument], unreadable = [], faults = [] } = found ?? {};
    for (const folder of unreadable) inputs.failures.push(`${folder}: ${UNREADABLE_FOLDER}`);
    for (const { archive, message } of faults) inputs.failures.push(`${archive}: ${message}`);
    if (files.length + unreadable.length + faults.length === 0)
      inputs.failures.push(`${argument}: No ${options.html ? 'HTML' : 'XML'} file is there.`);
    for (const file of files) inputs.files.push(file);
  }
  return { ...inputs, files: [...new Set(inputs.files)] };
}

/** Undefined for what names one file. */
async function expand(argument: string, html?: boolean): Promise<Files | undefined> {
  if (statsOf(argument)?.isDirectory()) return findInFolder(argument, { exclude: PACKAGES, html });
  return findNamed(argument, { html });
}

/** The inputs that can be changed in place. A file that has two names among them is changed once. */
export function changeable(inputs: Inputs): Inputs {
  if (inputs.files.includes(STDIN)) throw new XenError('--in-place needs a file, not standard input.');
  const files = new Map<string, string>();
  const failures = new Set(inputs.failures);
  for (const path of inputs.files) {
    const stats = statsOf(path);
    const identity = identityOf(path);
    const part = partAt(path);
    if (part) failures.add(`${part.archive}: ${PART_IS_READ_ONLY} Without --in-place, the result is printed.`);
    else if (stats && !stats.isFile()) failures.add(`${path}: --in-place needs a regular file.`);
    else if (!files.has(identity)) files.set(identity, path);
  }
  return { ...inputs, files: [...files.values()], failures: [...failures], inPlace: true };
}
