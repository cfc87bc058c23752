// A query may be cut off at any point, but a library that is cut off while it loads stays broken for good.

let mayBeCutOff = false;

class SetUpNeeded extends Error {
  constructor(readonly setUp: () => void) {
    super('A one-time set-up must run first.');
  }
}

/** For what is large and often not needed. It is loaded once, at a time when nothing can cut it off. */
export function onFirstUse<T extends object>(load: () => T): () => T {
  let loaded: T | undefined;
  return function get() {
    if (!loaded && mayBeCutOff) throw new SetUpNeeded(get);
    return (loaded ??= load());
  };
}

/** For work that may be cut off: if it needs a set-up, does that outside and starts the work again. */
export function withSetUpOutside<T>(work: () => T): T {
  let needed: SetUpNeeded;
  mayBeCutOff = true;
  try {
    return work();
  } catch (error) {
    if (!(error instanceof SetUpNeeded)) throw error;
    needed = error;
  } finally {
    mayBeCutOff = false;
  }
  needed.setUp();
  return withSetUpOutside(work);
}
