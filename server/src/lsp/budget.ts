import { Script, createContext } from 'node:vm';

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
