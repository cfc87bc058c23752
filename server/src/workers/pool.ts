import type { Report, Task } from '../tasks/task';
import { buffersOf } from '../tree/snapshot';
import { HeapBudget, OUT_OF_MEMORY, type Share, SHARES } from './heap';
import { type Job, runPacked } from './job';
import { startThread, type StartWorker, type Worker, type WorkerError } from './start';

const MAX_THREADS = 4;
/** A message costs about as much as a small file does, so jobs go in batches. */
const MAX_BATCH = 16;
/** A worker has its next batch at hand, so that it never waits for the main thread. */
const BATCHES_PER_WORKER = 3;
/** Timing a run costs a thread, so jobs go untimed until a batch takes this long. It then starts again, and all are timed. */
const UNTIMED_MS = 1000;

/** What a worker is sent. */
export interface Order {
  task: string;
  jobs: Job[];
}

interface Ticket<Result> {
  job: Job;
  resolve(reports: Report<Result>[]): void;
}

const heap = new HeapBudget();
const openPools = new Set<Pool<unknown>>();

/** The threads of one slow query or one pass over many files. They start as the work asks for them. */
export class Pool<Result> {
  private readonly threads = Math.min(cores(), MAX_THREADS);
  private readonly waiting: Ticket<Result>[] = [];
  /** A worker answers its batches in order. */
  private readonly workers = new Map<Worker, Ticket<Result>[][]>();
  private readonly watchdogs = new Map<Worker, NodeJS.Timeout>();
  private nextDispatch: NodeJS.Immediate | undefined;
  private largestBatch = MAX_BATCH;
  private isTimed = false;
  /** A job that is having its second try, with more memory and nothing beside it. */
  private hungry: Ticket<Result> | undefined;

  /** With `helps`, the calling thread has nothing else to do, and takes the place of one worker. */
  constructor(
    private readonly task: Task<never, Result>,
    private readonly share: Share = SHARES.large,
    private readonly helps = false,
    private readonly startWorker: StartWorker = startThread,
  ) {
    openPools.add(this);
  }

  run(job: Job): Promise<Report<Result>[]> {
    return new Promise((resolve) => {
      this.waiting.push({ job, resolve });
      // The first thread starts up while the other jobs are made.
      if (this.workers.size === 0 && this.mayGrow) this.start();
      this.dispatchSoon();
    });
  }

  /** Stops the work wherever it is. Its promises never settle. */
  close(): void {
    openPools.delete(this);
    this.waiting.length = 0;
    for (const worker of this.workers.keys()) this.retire(worker);
  }

  private get mayGrow(): boolean {
    if (this.workers.size > 0 && (this.hungry || [...openPools].some((pool) => pool.isStarved))) return false;
    return this.hungry !== undefined || this.workers.size < this.threads - Number(this.helps);
  }

  private get isStarved(): boolean {
    return this.waiting.length > 0 && this.workers.size === 0;
  }

  /** An idle worker must not keep its share from a pool that has none. */
  private static retireIdleWorkers(): void {
    if (![...openPools].some((pool) => pool.isStarved)) return;
    for (const pool of openPools) {
      for (const [worker, batches] of pool.workers) if (batches.length === 0) pool.retire(worker);
    }
  }

  /** Gives back the batches that it has not answered. */
  private retire(worker: Worker): Ticket<Result>[][] {
    const batches = this.workers.get(worker)?.splice(0) ?? [];
    clearInterval(this.watchdogs.get(worker));
    this.workers.delete(worker);
    worker.stop();
    return batches;
  }

  private requeue(batches: Ticket<Result>[][]): void {
    this.waiting.unshift(...batches.flat());
    this.dispatchSoon();
  }

  private watch(worker: Worker): NodeJS.Timeout {
    let before = this.workers.get(worker)![0];
    return setInterval(() => {
      const [now] = this.workers.get(worker)!;
      if (!now || now !== before) return void (before = now);
      this.isTimed = true;
      this.largestBatch = 1;
      this.requeue(this.retire(worker));
    }, UNTIMED_MS);
  }

  /** Not at once, so that the jobs of one turn make a batch. */
  private dispatchSoon(): void {
    this.nextDispatch ??= setImmediate(() => {
      this.nextDispatch = undefined;
      while (this.waiting.length > 0 && this.sendBatch());
      Pool.retireIdleWorkers();
      const own = this.helps && !this.hungry ? this.waiting.shift() : undefined;
      if (!own) return;
      try {
        own.resolve(runPacked(this.task, own.job));
      } catch (error) {
        giveUp(own, `Xen failed here: ${(error as Error).message}`);
      }
      this.dispatchSoon();
    });
  }

  /** False if no worker has room. */
  private sendBatch(): boolean {
    const [idlest] = [...this.workers].sort(([, a], [, b]) => a.length - b.length);
    const started = this.mayGrow && idlest?.[1].length !== 0 ? this.start() : undefined;
    const [worker, batches] = started ?? idlest ?? [];
    if (!worker || batches.length === (this.hungry ? 1 : BATCHES_PER_WORKER)) return false;
    // Batches shrink towards the end, so that the threads finish together.
    const share = Math.ceil(this.waiting.length / (this.threads * BATCHES_PER_WORKER));
    const batch = this.waiting.splice(0, Math.min(share, this.largestBatch));
    batches.push(batch);
    const limits = batch.flatMap(({ job }) => job.seconds || []);
    this.isTimed ||= limits.some((seconds) => seconds * 1000 <= UNTIMED_MS);
    const jobs = batch.map(({ job }) => (this.isTimed ? job : { ...job, seconds: 0 }));
    const movable = jobs.flatMap(({ source }) => ('snapshot' in source ? buffersOf(source.snapshot) : []));
    worker.send({ task: this.task.name, jobs } satisfies Order, movable);
    if (!this.isTimed && limits.length > 0 && !this.watchdogs.has(worker))
      this.watchdogs.set(worker, this.watch(worker));
    return true;
  }

  /** Undefined while the heap has no room. */
  private start(): [Worker, Ticket<Result>[][]] | undefined {
    const megabytes = heap.take(this.hungry ? SHARES.whole : this.share);
    if (megabytes === undefined) return undefined;
    const batches: Ticket<Result>[][] = [];
    const worker = this.startWorker(megabytes, {
      onMessage: (answers: Report<Result>[][]) => {
        const answered = batches.shift() ?? [];
        answered.forEach(({ resolve }, at) => resolve(answers[at]));
        if (this.hungry && answered.includes(this.hungry)) {
          this.hungry = undefined;
          this.retire(worker);
        }
        this.dispatchSoon();
      },
      onError: (error) => this.recover(this.retire(worker), error, megabytes),
      onExit() {
        heap.giveBack(megabytes);
        for (const pool of openPools) pool.dispatchSoon();
      },
    });
    this.workers.set(worker, batches);
    return [worker, batches];
  }

  /** One job at a time shows which has failed. The others go to another worker. */
  private recover([inHand = [], ...rest]: Ticket<Result>[][], error: WorkerError, megabytes: number): void {
    this.largestBatch = 1;
    if (inHand.length !== 1) return this.requeue([inHand, ...rest]);
    const [failed] = inHand;
    const isMemory = error.code === OUT_OF_MEMORY;
    if (isMemory && megabytes === SHARES.small.most) {
      this.hungry = failed;
      return this.requeue([inHand, ...rest, ...[...this.workers.keys()].flatMap((other) => this.retire(other))]);
    }
    this.hungry = undefined;
    giveUp(failed, isMemory ? `Stopped at the memory limit of ${megabytes} MB.` : `Xen failed here: ${error.message}`);
    this.requeue(rest);
  }
}

/** A failure costs one job, in whichever thread it ran. */
function giveUp<Result>({ job, resolve }: Ticket<Result>, refusal: string): void {
  resolve(job.params.map(() => ({ refusal })));
}

/** Most runs of the command need no thread, and so should not load this. */
function cores(): number {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return (require('node:os') as typeof import('node:os')).availableParallelism();
}

/** Rejects with the signal's reason as soon as it aborts. */
export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal!.reason);
    signal?.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abort));
  });
}
