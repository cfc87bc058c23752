import type { Listing } from '../tasks/listing';
import { isatty, STDOUT } from './output';

/** Undefined when the output goes to a pipe or a file. */
export function terminalForOutput(): Listing['terminal'] {
  if (!isatty(STDOUT)) return undefined;
  return !process.env.NO_COLOR && process.env.TERM !== 'dumb' ? 'colour' : 'plain';
}
