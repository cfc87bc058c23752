// Editors ask for outlines and folds after every change. That work runs in slices, so that a hover can get in between.
import { setImmediate as letOthersIn, setTimeout as delay } from 'node:timers/promises';
import type { Stepwise } from '../structure/walk';
import { getOrInsert } from '../tree/get-or-insert';
import { unlessAborted } from '../workers/run';
import type { OpenDocument } from './documents';

/** A smaller document is done in one slice or two. */
const LARGE_DOCUMENT_NODES = 5000;
/** The requests that a keystroke brings come within this time. */
const QUIET_MS = 100;
const SLICE_MS = 1;
const STEPS_BETWEEN_CLOCK_READS = 16;

/** One run of the work, for all who ask while it lasts. */
interface SharedRun<Result> {
  result: Promise<Result>;
  requests: number;
  stop: AbortController;
  /** The answers leave one at a time, since each takes a while to write. */
  lastTurn: Promise<void>;
}

/** Work on documents that is done a slice at a time, and started again if its document changes meanwhile. */
export class BackgroundTask<Result> {
  private readonly runs = new Map<OpenDocument, SharedRun<Result>>();

  constructor(private readonly work: (document: OpenDocument) => Stepwise<Result>) {}

  async resultFor(document: OpenDocument, signal: AbortSignal): Promise<Result> {
    signal.throwIfAborted();
    const run = getOrInsert(this.runs, document, () => this.start(document));
    run.requests++;
    try {
      const result = await unlessAborted(run.result, signal);
      await (run.lastTurn = run.lastTurn.then(() => letOthersIn()));
      return result;
    } finally {
      if (--run.requests === 0) run.stop.abort();
    }
  }

  private start(document: OpenDocument): SharedRun<Result> {
    const stop = new AbortController();
    const result = this.finish(document, stop.signal);
    const run = { result, requests: 0, stop, lastTurn: Promise.resolve() };
    // A later request may be about a newer text, so it must not share this run.
    const forget = (): void => void (this.runs.get(document) === run && this.runs.delete(document));
    stop.signal.addEventListener('abort', forget);
    result.then(forget, forget);
    return run;
  }

  private async finish(document: OpenDocument, signal: AbortSignal): Promise<Result> {
    for (;;) {
      const { changedAt, xmlTree: tree } = document;
      const wait = tree.size > LARGE_DOCUMENT_NODES ? changedAt + QUIET_MS - performance.now() : 0;
      if (wait > 0) await delay(wait);
      const steps = this.work(document);
      while (document.changedAt === changedAt) {
        signal.throwIfAborted();
        const step = runSlice(steps);
        if (step.done) return step.value;
        await letOthersIn();
      }
    }
  }
}

function runSlice<Result>(steps: Stepwise<Result>): IteratorResult<void, Result> {
  const end = performance.now() + SLICE_MS;
  for (let count = 1; ; count++) {
    const step = steps.next();
    if (step.done || (count % STEPS_BETWEEN_CLOCK_READS === 0 && performance.now() >= end)) return step;
  }
}
