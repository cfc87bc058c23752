import { fstatSync, writeSync } from 'node:fs';
import { whenReady } from '../files/read';
import { withVisibleControls } from '../output/controls';

export const [STDOUT, STDERR] = [1, 2];
const FLUSH_AT = 64 * 1024;

/** The exit statuses, which are those of grep. */
export enum Status {
  Found = 0,
  NothingFound = 1,
  /** For `format --check`. */
  WouldChange = NothingFound,
  /** For `diff`. */
  Same = Found,
  Different = NothingFound,
  /** For `check`. */
  Violated = NothingFound,
  Error = 2,
}

let pending = '';
let statusIfCutOff = Status.Found;

/** Sets the exit status for when the reader goes away before the output ends. */
export function exitIfCutOff(status: Status): void {
  statusIfCutOff = status;
}

/** Writes synchronously, so that a slow reader holds the command up and nothing piles up in memory. */
export function print(output: string | Uint8Array): void {
  if (typeof output === 'string') pending += output;
  if (typeof output !== 'string' || pending.length >= FLUSH_AT) flush();
  if (typeof output !== 'string') write(STDOUT, output);
}

export function flush(): void {
  const text = pending;
  pending = '';
  write(STDOUT, Buffer.from(text));
}

/** To standard error, after all that has been printed. */
export function report(message: string): void {
  flush();
  write(STDERR, Buffer.from(`${onTerminal(message, STDERR)}\n`));
}

/** A terminal would obey the text's control characters. A pipe or a file gets them as they are. */
export function onTerminal(text: string, descriptor = STDOUT): string {
  return isatty(descriptor) ? withVisibleControls(text) : text;
}

function write(descriptor: number, bytes: Uint8Array): void {
  // A console of Windows reads plain bytes in its code page. Node's stream converts them, and is synchronous too.
  if (process.platform === 'win32' && isatty(descriptor))
    return void (descriptor === STDOUT ? process.stdout : process.stderr).write(bytes);
  try {
    for (let at = 0; at < bytes.length;) at += whenReady(() => writeSync(descriptor, bytes, at));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (descriptor === STDERR) return;
    // The reader has all it wants, as after `| head`.
    if (code === 'EPIPE' || code === 'EOF' || code === 'ECONNRESET') process.exit(statusIfCutOff);
    report(`xen: Could not write the output: ${message}`);
    process.exit(Status.Error);
  }
}

/** Undefined if a program reads the output. */
export function terminalKind(): 'plain' | 'colour' | undefined {
  if (!isatty(STDOUT)) return undefined;
  return process.env.NO_COLOR || process.env.TERM === 'dumb' ? 'plain' : 'colour';
}

/** node:tty brings Node's streams and sockets along, which a pipe or a file does not need. */
export function isatty(descriptor: number): boolean {
  if (process.platform !== 'win32' && !fstatSync(descriptor).isCharacterDevice()) return false;
  return (require('node:tty') as typeof import('node:tty')).isatty(descriptor);
}
