// The ways to run a task: in this thread if it can be, in a worker, or on many documents.
import { type Report, resultOf, type Task } from '../tasks/task';
import { takeSnapshot } from '../tree/snapshot';
import { OUT_OF_STACK, unlessOutOfStack } from '../tree/stack';
import type { Tree } from '../tree/tree';
import { type Job, runJob } from './job';
import { millisecondsOf, OVER_BUDGET, SHARES, timeUp, withinBudget } from './limits';
import { Pool, type PoolOptions } from './pool';
import { startThread } from './start';

/** How long a task may hold up other requests. Most finish well within it, and so never pay for a worker. */
const IN_PROCESS_MS = 200;
/** Starting a worker costs more on a larger tree, so a task there gets longer. */
const IN_PROCESS_MS_PER_NODE = 1e-4;
/** Enough to format a document, which a new start in a worker would make three times as slow. */
const LINEAR_MS_PER_NODE = 4e-4;

interface RunOptions extends PoolOptions {
  /** Once it aborts, the work stops, and the run rejects with its reason. */
  signal?: AbortSignal;
}

interface EachOptions<Input> extends RunOptions {
  /** How far the workers may run ahead of the oldest input that is not done. */
  lookAhead: number;
  /** Undefined for an input that is left to the caller. It then gets no reports. */
  jobFor(input: Input): Job | undefined;
}

/** On trees in memory, without holding up the thread for long. Rejects with a XenError after `seconds`, unless that is 0. */
export async function perform<Params, Result>(
  task: Task<Params, Result>,
  [tree, ...others]: Tree[],
  params: Params,
  seconds: number,
  signal: AbortSignal,
): Promise<Result> {
  signal.throwIfAborted();
  const limitMs = millisecondsOf(seconds);
  const msPerNode = task.alwaysEnds ? LINEAR_MS_PER_NODE : IN_PROCESS_MS_PER_NODE;
  const inProcessMs = task.startsInWorker?.(tree, params) ? 0 : IN_PROCESS_MS + tree.size * msPerNode;
  const budgetMs = Math.min(inProcessMs, limitMs);
  const run = (): Result => task.run(tree, params, { others });
  const result = budgetMs > 0 ? unlessOutOfStack(() => withinBudget(budgetMs, run)) : OVER_BUDGET;
  if (result !== OVER_BUDGET && result !== OUT_OF_STACK) return result;
  if (result === OVER_BUDGET && budgetMs >= limitMs) throw timeUp(seconds);

  const [source, ...rest] = [tree, ...others].map((each) => ({ snapshot: takeSnapshot(each) }));
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(timeUp(seconds)), limitMs - (result === OVER_BUDGET ? budgetMs : 0));
  try {
    const working = runInWorker(task, { source, others: rest, params: [params] }, { signal: stop.signal });
    const [report] = await unlessAborted(working, signal);
    return resultOf(report);
  } finally {
    clearTimeout(timer);
    stop.abort();
  }
}

/** In the calling thread, which is quickest, unless the query needs the larger stack of a worker. */
export async function runHere<Result>(task: Task<never, Result>, job: Job): Promise<Report<Result>[]> {
  let again: () => Job['source'];
  const run: typeof task.run = (tree, params, extras) => {
    // A pipe cannot be read twice, so the worker gets what has been read.
    const { file } = extras;
    again = () => (file ? { ...job.source, read: file.packed ?? file.bytes } : { snapshot: takeSnapshot(tree) });
    return task.run(tree, params, extras);
  };
  const reports = unlessOutOfStack(() => runJob({ ...task, run }, job));
  if (reports !== OUT_OF_STACK) return reports;
  return runInWorker(task, { ...job, source: again!() }, { startWorker: startThread });
}

export async function runInWorker<R>(task: Task<never, R>, job: Job, options: RunOptions = {}): Promise<Report<R>[]> {
  options.signal?.throwIfAborted();
  const pool = new Pool(task, options);
  return unlessAborted(pool.run(job), options.signal).finally(() => pool.close());
}

/** On many documents, in their order and in bounded memory. */
export async function* runOnEach<Input, Result>(
  task: Task<never, Result>,
  inputs: Input[],
  { lookAhead, jobFor, signal, ...poolOptions }: EachOptions<Input>,
): AsyncGenerator<[Input, Report<Result>[] | undefined]> {
  let pool: Pool<Result> | undefined;
  const ahead: (Promise<Report<Result>[]> | undefined)[] = [];
  let started = 0;
  try {
    for (const input of inputs) {
      signal?.throwIfAborted();
      while (started < inputs.length && ahead.length < lookAhead) {
        const job = jobFor(inputs[started++]);
        ahead.push(job && (pool ??= new Pool(task, { ...poolOptions, share: SHARES.small })).run(job));
      }
      const reports = ahead.shift();
      yield [input, reports && (await unlessAborted(reports, signal))];
    }
  } finally {
    pool?.close();
  }
}

/** Rejects with the signal's reason as soon as it aborts. */
export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal!.reason);
    signal?.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abort));
  });
}
