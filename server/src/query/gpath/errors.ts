import { formatCount } from '../../shared/text';
import { XenError } from '../../tree/errors';

/** An error in a method or an operator. The evaluator turns it into a QueryError with a span. */
export class GroovyError extends XenError {}

export const SIZE_LIMITS = { members: 5_000_000, characters: 100_000_000, digits: 10_000, lines: 2_000_000 } as const;

/** Call it before making the value, so that an oversized one is never allocated. */
export function checkSize(size: number, unit: keyof typeof SIZE_LIMITS, lead = 'The value would exceed'): void {
  if (size > SIZE_LIMITS[unit])
    throw new GroovyError(`${lead} the limit of ${formatCount(SIZE_LIMITS[unit])} ${unit}.`);
}

/** Undefined if the work fails with an error that the user would be shown. */
export function unlessFailing<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof XenError || error instanceof RangeError) return undefined;
    throw error;
  }
}
