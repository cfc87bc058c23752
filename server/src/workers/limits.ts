// The limits on time and memory. The workers share one budget of heap, so that slow work side by side cannot take all.
import { Script } from 'node:vm';
import { closeAbandoned } from '../files/disk';
import { XenError } from '../tree/errors';
import { withSetUpOutside } from '../tree/set-up';

/** In megabytes. A worker gets as much as is free, up to `most`, and does not start with less than `least`. */
export interface Share {
  least: number;
  most: number;
}

export const SHARES = {
  /** For each thread of a pass over many files. */
  small: { least: 512, most: 512 },
  /** For one slow query or one large load, which may have to run beside others. */
  large: { least: 1024, most: 2048 },
  /** For the second try of a file that a small share was not enough for. */
  whole: { least: 2048, most: 2048 },
} satisfies Record<string, Share>;

export const HEAP_BUDGET_MB = 3072;
export const OUT_OF_MEMORY = 'ERR_WORKER_OUT_OF_MEMORY';

/** A text that is parsed, or edited, takes up to this many times its size. */
const HEAP_PER_BYTE = 8;

/** One large allocation past a worker's limit would end the whole process, so a small worker does not try. */
export function requireRoom(textBytes: number, heapMb: number | undefined): void {
  if (heapMb !== SHARES.small.most || textBytes * HEAP_PER_BYTE <= heapMb * 2 ** 20) return;
  throw Object.assign(new Error('The text is too large for this thread.'), { code: OUT_OF_MEMORY });
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;
export const OVER_BUDGET = Symbol('over budget');

/** Only a script can be cut off, and it sees only globals. A context of its own would take a millisecond to make. */
const globals = globalThis as { xenWork?: () => unknown };
const callWork = new Script('xenWork()');

/** Stops the work wherever it is after `ms`, even inside a regular expression. No `finally` in it runs then. */
export function withinBudget<T>(ms: number, work: () => T): T | typeof OVER_BUDGET {
  const timeout = Math.max(1, Math.round(ms));
  globals.xenWork = work;
  try {
    return withSetUpOutside(() => callWork.runInThisContext({ timeout }) as T);
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    closeAbandoned();
    return OVER_BUDGET;
  } finally {
    globals.xenWork = undefined;
  }
}

/** A time limit of 0 seconds means none. */
export function millisecondsOf(seconds: number): number {
  return seconds > 0 ? Math.min(seconds * 1000, LONGEST_TIMER_MS) : LONGEST_TIMER_MS;
}

export function timeUp(seconds: number): XenError {
  return new XenError(`Stopped at the time limit of ${seconds} s. The setting xen.query.timeLimit raises it.`);
}
