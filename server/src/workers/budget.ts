import { Script } from 'node:vm';
import { closeAbandoned } from '../files/disk';
import { XenError } from '../tree/errors';
import { withSetUpOutside } from '../tree/set-up';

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
