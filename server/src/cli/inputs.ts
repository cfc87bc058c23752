// From arguments to files.
import { decodeQuery, type HowToDecode } from '../files/decode';
import { UNREADABLE_FOLDER } from '../files/file-errors';
import { findInFolder, PACKAGES } from '../files/find';
import { findNamed } from '../files/find-named';
import { readBytes, statsOf } from '../files/read';
import { XenError } from '../tree/errors';

export const STDIN = '-';
export const STDIN_NAME = '(standard input)';

export interface InputOptions extends Pick<HowToDecode, 'encoding' | 'html'> {
  /** Undefined for a command that has no --recover. */
  recover?: boolean;
}

export interface Input {
  path: string;
  /** The path, or the descriptor of standard input. */
  file: string | number;
  /** For output. */
  name: string;
}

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

export function inputAt(path: string): Input {
  return path === STDIN ? { path, file: 0, name: STDIN_NAME } : { path, file: path, name: path };
}

export function howToRead({ encoding, html }: InputOptions): InputOptions {
  return { html, encoding };
}

export async function findInputs(given: string[], options: InputOptions): Promise<Inputs> {
  const { html } = options;
  const inputs: Inputs = { files: [], failures: [], areSeveral: given.length > 1, how: howToRead(options) };
  for (const argument of given.length > 0 ? given : [STDIN]) {
    const isFolder = statsOf(argument)?.isDirectory();
    // Undefined for what names one file.
    const found = await (isFolder
      ? findInFolder(argument, { exclude: PACKAGES, html })
      : findNamed(argument, { html }));
    inputs.areSeveral ||= found !== undefined;
    const { files = [argument], unreadable = [], faults = [] } = found ?? {};
    for (const folder of unreadable) inputs.failures.push(`${folder}: ${UNREADABLE_FOLDER}`);
    for (const { archive, message } of faults) inputs.failures.push(`${archive}: ${message}`);
    if (files.length + unreadable.length + faults.length === 0)
      inputs.failures.push(`${argument}: No ${html ? 'HTML' : 'XML'} file is there.`);
    for (const file of files) inputs.files.push(file);
  }
  return { ...inputs, files: [...new Set(inputs.files)] };
}

/** `lead` starts the message of an error. */
export function readQueryFile(path: string, lead = `${path}: `): string {
  try {
    return decodeQuery(readBytes(path));
  } catch (error) {
    throw error instanceof XenError ? new XenError(lead + error.message) : error;
  }
}
