// A query may be cut off at any point, but a library that is cut off while it loads stays broken for good.

const done = new Set<() => void>();
let mayBeCutOff = false;

class SetUpNeeded extends Error {
  constructor(readonly setUp: () => void) {
    super('A one-time set-up must run first.');
  }
}

/** Runs `setUp` once, at a time when nothing can cut it off. */
export function ensure(setUp: () => void): void {
  if (done.has(setUp)) return;
  if (mayBeCutOff) throw new SetUpNeeded(setUp);
  setUp();
  done.add(setUp);
}

/** For what is large and often not needed. */
export function onFirstUse<T>(load: () => T): () => T {
  let loaded: T;
  const setUp = (): void => void (loaded = load());
  return () => (ensure(setUp), loaded);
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
  ensure(needed.setUp);
  return withSetUpOutside(work);
}
