// A main thread's stack holds only some hundred calls of a query's function. A worker's is far larger.

let canMove = false;

class LargerStackNeeded extends Error {}

export const OUT_OF_STACK = Symbol('out of stack');

/** For work that the caller can start again in a worker. */
export function unlessOutOfStack<T>(work: () => T): T | typeof OUT_OF_STACK {
  canMove = true;
  try {
    return work();
  } catch (error) {
    if (error instanceof LargerStackNeeded) return OUT_OF_STACK;
    throw error;
  } finally {
    canMove = false;
  }
}

/** Call it after a stack overflow. It returns only if the work cannot move to a larger stack. */
export function askForLargerStack(): void {
  if (canMove) throw new LargerStackNeeded();
}
