// Past these, a query ends with a message. Otherwise the process would run out of memory, or seem to hang.
import { formatCount } from '../../../shared/counts';
import { fail } from './errors';

export const LIMITS_31 = {
  range: 10_000_000,
  sequence: 50_000_000,
  /** Of one pattern in one text. */
  matches: 5_000_000,
  /** Of a product or a quotient. */
  digits: 100_000,
  /** Of XQuery's functions, without tail calls. */
  callDepth: 10_000,
  memoryBytes: 1200 * 1024 * 1024,
};

export function checkLength(length: number): void {
  if (length <= LIMITS_31.sequence) return;
  fail('XPDY0130', `A sequence is longer than the limit of ${formatCount(LIMITS_31.sequence)} items.`);
}
