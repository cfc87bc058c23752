// Editors ask for outlines and folds after every change. That work runs in slices, so that a hover can get in between.
import { setImmediate as letOthersIn, setTimeout as delay } from 'node:timers/promises';
import type { Stepwise } from '../structure/walk';
import { getOrInsert } from '../tree/collections';
import { unlessAborted } from '../workers/run';
import type { OpenDocument } from './documents';

/** A smaller document is done in one slice or two. */
const LARGE_DOCUMENT_NODES = 5000;
/** The requests that a keystroke brings come within this time. */
const QUIET_MS = 100;
const SLICE_MS = 1;
const STEPS_BETWEEN_CLOCK_READS = 16;

/** Work on documents that is done a slice at a time, and started again if its document changes meanwhile. */
export class BackgroundTask<Result> {
  /** One run serves all who ask while it lasts, and stops once they have all cancelled. */
  private readonly runs = new Map<OpenDocument, { result: Promise<Result>; signals: AbortSignal[] }>();
  /** The answers leave one at a time, since each takes a while to write. */
  private lastTurn = Promise.resolve();

  constructor(private readonly work: (document: OpenDocument) => Stepwise<Result>) {}

  async resultFor(document: OpenDocument, signal: AbortSignal): Promise<Result> {
    signal.throwIfAborted();
    const signals = this.runs.get(document)?.signals ?? [];
    signals.push(signal);
    const finish = (): Promise<Result> => this.finish(document, signals).finally(() => this.runs.delete(document));
    const run = getOrInsert(this.runs, document, () => ({ result: finish(), signals }));
    const result = await unlessAborted(run.result, signal);
    await (this.lastTurn = this.lastTurn.then(() => letOthersIn()));
    return result;
  }

  private async finish(document: OpenDocument, signals: AbortSignal[]): Promise<Result> {
    for (;;) {
      const { changedAt, xmlTree: tree } = document;
      const wait = tree.size > LARGE_DOCUMENT_NODES ? changedAt + QUIET_MS - performance.now() : 0;
      if (wait > 0) await delay(wait);
      const steps = this.work(document);
      while (document.changedAt === changedAt) {
        if (signals.every(({ aborted }) => aborted)) throw signals[0].reason;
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
