// Running other programs, for scripts that must work before any dependency is installed.
import { spawnSync } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = resolve(fileURLToPath(import.meta.url), '../..');
const WINDOWS = process.platform === 'win32';

/** Runs a program to its end and gives its output; throws unless it succeeds. */
export function run(program, args, options = {}) {
  // On Windows, npm and code are batch files, which only a shell runs.
  const shell = WINDOWS && program !== process.execPath;
  const words = [program, ...args].map((word) => (shell && /\s/.test(word) ? `"${word}"` : word));
  const result = spawnSync(words[0], words.slice(1), { cwd: ROOT, encoding: 'utf8', shell, ...options });
  if (result.status === 0) return result.stdout;
  throw new Error(
    `${words.join(' ')} failed.\n${result.error?.message ?? (result.stdout ?? '') + (result.stderr ?? '')}`,
  );
}

/** The path of the first of these programs that is on PATH. */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const suffixes = WINDOWS ? ['.cmd', '.exe'] : [''];
  return names
    .flatMap((name) => folders.flatMap((folder) => suffixes.map((suffix) => join(folder, name + suffix))))
    .find(isExecutable);
}

function isExecutable(file) {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
