// Deals out the jobs of one task to as many workers as there are cores and memory for.
import type { Report, Task } from '../tasks/task';
import { OUT_OF_STACK, unlessOutOfStack } from '../tree/stack';
import { type Job, runPacked } from './job';
import { HEAP_BUDGET_MB, OUT_OF_MEMORY, type Share, SHARES } from './limits';
import { startProcess, type StartWorker, type Worker, type WorkerError } from './start';

const MAX_WORKERS = 4;
/** A message costs about as much as a small file does, so jobs go in batches. */
const MAX_BATCH = 16;
/** A worker has its next batch at hand, so that it never waits for the main thread. */
const BATCHES_PER_WORKER = 3;
/** Timing a run costs a thread, so jobs go untimed until a batch takes this long. It then starts again, and all are timed. */
const UNTIMED_MS = 1000;

export interface PoolOptions {
  /** Of the heap, for each worker. */
  share?: Share;
  /** The calling thread has nothing else to do, and takes the place of one worker. */
  helps?: boolean;
  startWorker?: StartWorker;
}

/** What a worker is sent. */
export interface Batch {
  task: string;
  jobs: Job[];
}

interface PendingJob<Result> {
  job: Job;
  resolve(reports: Report<Result>[]): void;
}

interface BatchWorker<Result> extends Worker {
  /** Those that it has been sent and has not answered yet. It answers them in order. */
  batches: PendingJob<Result>[][];
  watchdog?: NodeJS.Timeout;
}

let freeHeapMb = HEAP_BUDGET_MB;
const openPools = new Set<Pool<unknown>>();

/** The workers of one slow query or one pass over many files. They start as the work asks for them. */
export class Pool<Result> {
  // Most runs of the command need no pool, and so should not load this module.
  private readonly cores = (require('node:os') as typeof import('node:os')).availableParallelism();
  private readonly size = Math.min(this.cores, MAX_WORKERS);
  private readonly waiting: PendingJob<Result>[] = [];
  private readonly workers = new Set<BatchWorker<Result>>();
  private nextDispatch: NodeJS.Immediate | undefined;
  private largestBatch = MAX_BATCH;
  private isTimed = false;
  /** A job that has run out of memory, and is being tried again with more and with nothing beside it. */
  private retried: PendingJob<Result> | undefined;

  constructor(
    private readonly task: Task<never, Result>,
    private options: PoolOptions = {},
  ) {
    openPools.add(this);
  }

  run(job: Job): Promise<Report<Result>[]> {
    return new Promise((resolve) => {
      this.waiting.push({ job, resolve });
      // The first worker starts up while the other jobs are made.
      if (this.workers.size === 0 && this.mayGrow) this.start();
      this.dispatchSoon();
    });
  }

  /** Stops the work wherever it is. Its promises stay pending. */
  close(): void {
    openPools.delete(this);
    this.waiting.length = 0;
    for (const worker of this.workers) this.stop(worker);
  }

  private get mayGrow(): boolean {
    if (this.workers.size > 0 && (this.retried || Pool.isAnyWaitingForMemory())) return false;
    return this.retried !== undefined || this.workers.size < this.size - Number(this.options.helps ?? false);
  }

  private static isAnyWaitingForMemory(): boolean {
    return [...openPools].some((pool) => pool.waiting.length > 0 && pool.workers.size === 0);
  }

  private static stopIdleWorkers(): void {
    for (const pool of openPools) for (const worker of pool.workers) if (worker.batches.length === 0) pool.stop(worker);
  }

  /** Gives back the batches that it has not answered. */
  private stop(worker: BatchWorker<Result>): PendingJob<Result>[][] {
    this.workers.delete(worker);
    clearInterval(worker.watchdog);
    worker.stop();
    return worker.batches.splice(0);
  }

  private requeue(batches: PendingJob<Result>[][]): void {
    this.waiting.unshift(...batches.flat());
    this.dispatchSoon();
  }

  /** Not at once, so that the jobs of one turn make a batch. */
  private dispatchSoon(): void {
    this.nextDispatch ??= setImmediate(() => {
      this.nextDispatch = undefined;
      while (this.waiting.length > 0 && this.sendBatch());
      if (Pool.isAnyWaitingForMemory()) Pool.stopIdleWorkers();
      const own = this.options.helps && !this.retried ? this.waiting.shift() : undefined;
      if (!own) return;
      try {
        const reports = unlessOutOfStack(() => runPacked(this.task, own.job));
        if (reports !== OUT_OF_STACK) own.resolve(reports);
        else {
          this.waiting.unshift(own);
          this.options = { ...this.options, helps: false };
        }
      } catch (error) {
        fail(own, `Xen failed here: ${(error as Error).message}`);
      }
      this.dispatchSoon();
    });
  }

  /** False if no worker has room. */
  private sendBatch(): boolean {
    const [idlest] = [...this.workers].sort((a, b) => a.batches.length - b.batches.length);
    const worker = (this.mayGrow && idlest?.batches.length !== 0 ? this.start() : undefined) ?? idlest;
    if (!worker || worker.batches.length === (this.retried ? 1 : BATCHES_PER_WORKER)) return false;
    // Batches shrink towards the end, so that the workers finish together.
    const share = Math.ceil(this.waiting.length / (this.size * BATCHES_PER_WORKER));
    const batch = this.waiting.splice(0, Math.min(share, this.largestBatch));
    const limits = batch.flatMap(({ job }) => job.seconds || []);
    this.isTimed ||= limits.some((seconds) => seconds * 1000 <= UNTIMED_MS);
    const jobs = batch.map(({ job }) => (this.isTimed ? job : { ...job, seconds: 0 }));
    worker.batches.push(batch);
    worker.send({ task: this.task.name, jobs } satisfies Batch);
    if (!this.isTimed && limits.length > 0) worker.watchdog ??= this.watch(worker);
    return true;
  }

  /** If a batch takes longer than a whole interval, it starts again with its jobs timed. */
  private watch(worker: BatchWorker<Result>): NodeJS.Timeout {
    let [before] = worker.batches;
    return setInterval(() => {
      const isStalled = before !== undefined && worker.batches[0] === before;
      [before] = worker.batches;
      if (!isStalled) return;
      this.isTimed = true;
      this.largestBatch = 1;
      this.requeue(this.stop(worker));
    }, UNTIMED_MS);
  }

  /** Undefined while the heap has no room. */
  private start(): BatchWorker<Result> | undefined {
    const { share = SHARES.large, startWorker = startProcess } = this.options;
    const { least, most } = this.retried ? SHARES.whole : share;
    if (freeHeapMb < least) return undefined;
    const megabytes = Math.min(freeHeapMb, most);
    freeHeapMb -= megabytes;
    const started = startWorker(megabytes, {
      onMessage: (answers) => this.take(worker, answers),
      onError: (error) => this.recover(this.stop(worker), error, megabytes),
      onExit() {
        freeHeapMb += megabytes;
        for (const pool of openPools) pool.dispatchSoon();
      },
    });
    const worker: BatchWorker<Result> = { ...started, batches: [] };
    this.workers.add(worker);
    return worker;
  }

  private take(worker: BatchWorker<Result>, answers: Report<Result>[][]): void {
    const answered = worker.batches.shift() ?? [];
    answered.forEach(({ resolve }, at) => resolve(answers[at]));
    if (this.retried && answered.includes(this.retried)) {
      this.retried = undefined;
      this.stop(worker);
    }
    this.dispatchSoon();
  }

  /** Sending one job at a time shows which has failed. The others go to another worker. */
  private recover([current = [], ...rest]: PendingJob<Result>[][], error: WorkerError, megabytes: number): void {
    this.largestBatch = 1;
    if (current.length !== 1) return this.requeue([current, ...rest]);
    const [failed] = current;
    const isMemory = error.code === OUT_OF_MEMORY;
    if (isMemory && megabytes === SHARES.small.most) {
      this.retried = failed;
      return this.requeue([current, ...rest, ...[...this.workers].flatMap((other) => this.stop(other))]);
    }
    this.retried = undefined;
    fail(failed, isMemory ? `Stopped at the memory limit of ${megabytes} MB.` : `Xen failed here: ${error.message}`);
    this.requeue(rest);
  }
}

/** A failure costs one job, wherever it ran. */
function fail<Result>({ job, resolve }: PendingJob<Result>, failure: string): void {
  resolve(job.params.map(() => ({ failure })));
}
