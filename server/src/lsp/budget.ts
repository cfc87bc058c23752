import { Script, createContext } from 'node:vm';
import type { ServerSettings } from '../protocol';
import { XenError } from '../tree/xen-error';

export const LONGEST_TIMER_MS = 2 ** 31 - 1;
const DEFAULT_TIME_LIMIT_SECONDS = 10;

export const OVER_BUDGET = Symbol('over budget');

const sandbox = createContext({ work: undefined });
const callWork = new Script('work()');

/** Stops the work wherever it is after `ms`, even inside a regular expression. No `finally` in it runs then. */
export function withinBudget<T>(ms: number, work: () => T): T | typeof OVER_BUDGET {
  sandbox.work = work;
  try {
    return callWork.runInContext(sandbox, { timeout: Math.max(1, Math.round(ms)) }) as T;
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return OVER_BUDGET;
    throw error;
  } finally {
    sandbox.work = undefined;
  }
}

/** In seconds; 0 means none. */
export function timeLimitOf({ query }: ServerSettings): number {
  return query?.timeLimit ?? DEFAULT_TIME_LIMIT_SECONDS;
}

export function timeUp(seconds: number): XenError {
  return new XenError(`Stopped at the time limit of ${seconds} s. The setting xen.query.timeLimit raises it.`);
}
