// `xen query --file`: an expression that has lines, and so has its errors at a line and a column.
import { decodeQuery } from '../files/decode';
import { readBytes } from '../files/read';
import { placeIn } from '../output/lines';
import type { Failure } from '../protocol';
import { LineIndex } from '../tree/line-index';
import { SourceText } from '../tree/source-text';
import { XenError } from '../tree/xen-error';

/** `lead` starts the message of an error. */
export function readQueryFile(path: string, lead = `${path}: `): string {
  try {
    return decodeQuery(readBytes(path));
  } catch (error) {
    throw error instanceof XenError ? new XenError(lead + error.message) : error;
  }
}

/** The line that has the fault, and the failure as one in that line, with `file:line:column` before its message. */
export function inItsLine(path: string, expression: string, failure: Failure): [string, Failure] {
  const { message, start, end = start } = failure;
  if (start === undefined) return ['', { message: `${path}: ${message}` }];
  const place = new LineIndex(new SourceText(expression)).locate(start);
  const [line] = expression.slice(start - place.character).split(/[\r\n]/, 1);
  const span = { start: place.character, end: place.character + end! - start };
  return [line, { message: `${placeIn(path, place)}: ${message}`, ...span }];
}

/** Only the lines that a correction changes. */
export function changedLines(path: string, expression: string, correction: string): string {
  const [before, after] = [expression, correction].map((text) => text.split(/\r\n?|\n/));
  const changed = after.flatMap((line, at) => (line === before[at] ? [] : `Try at ${path}:${at + 1}: ${line.trim()}`));
  return changed.join('\n');
}
