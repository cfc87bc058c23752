import { fstatSync } from 'node:fs';
import type { Listing } from '../tasks/listing';
import { STDERR, STDOUT } from './output';

/** Undefined when the output goes to a pipe or a file. */
export function terminalForOutput(): Listing['terminal'] {
  if (!isatty(STDOUT)) return undefined;
  return !process.env.NO_COLOR && process.env.TERM !== 'dumb' ? 'colour' : 'plain';
}

export function reportsToTerminal(): boolean {
  return isatty(STDERR);
}

/** node:tty brings Node's streams and sockets along, which a pipe or a file does not need. */
function isatty(descriptor: number): boolean {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return (
    fstatSync(descriptor).isCharacterDevice() && (require('node:tty') as typeof import('node:tty')).isatty(descriptor)
  );
}
