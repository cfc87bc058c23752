import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Report, Task } from '../tasks/task';
import { buffersOf } from '../tree/snapshot';
import type { Job } from './job';

const MAX_WORKERS = 4;
const WORKER_HEAP_MB = 2048;
/** A worker has its next jobs at hand, so that it never waits for the main thread. */
const JOBS_PER_WORKER = 8;
/** Timing a run costs a thread, so jobs go untimed until one takes this long. It then starts again, and all are timed. */
const UNTIMED_MS = 1000;

/** What a worker is sent. */
export interface Order {
  task: string;
  job: Job;
}

interface Ticket extends Order {
  resolve(reports: Report<unknown>[]): void;
}

/** The threads of one slow query or one pass over many files. They start as the work asks for them. */
export class Pool {
  private readonly size = Math.min(availableParallelism(), MAX_WORKERS);
  private readonly waiting: Ticket[] = [];
  /** A worker answers its tickets in order. */
  private readonly workers = new Map<Worker, Ticket[]>();

  private readonly watchdogs = new Map<Worker, NodeJS.Timeout>();
  private isTimed = false;

  run<Result>({ name }: Task<never, Result>, job: Job): Promise<Report<Result>[]> {
    return new Promise((resolve) => {
      this.waiting.push({ task: name, job, resolve: resolve as Ticket['resolve'] });
      this.dispatch();
    });
  }

  /** Stops the work wherever it is. Its promises never settle. */
  close(): void {
    this.waiting.length = 0;
    for (const worker of this.workers.keys()) this.retire(worker);
  }

  /** Gives back the tickets that it has not answered. */
  private retire(worker: Worker): Ticket[] {
    const tickets = this.workers.get(worker)?.splice(0) ?? [];
    clearInterval(this.watchdogs.get(worker));
    this.workers.delete(worker);
    void worker.terminate();
    return tickets;
  }

  private watch(worker: Worker): NodeJS.Timeout {
    let before = this.workers.get(worker)![0];
    return setInterval(() => {
      const [now] = this.workers.get(worker)!;
      if (!now || now !== before) return void (before = now);
      this.isTimed = true;
      this.waiting.unshift(...this.retire(worker));
      this.dispatch();
    }, UNTIMED_MS);
  }

  private dispatch(): void {
    while (this.waiting.length > 0) {
      const [idlest] = [...this.workers].sort(([, a], [, b]) => a.length - b.length);
      const [worker, tickets] = idlest?.[1].length === 0 || this.workers.size === this.size ? idlest : this.start();
      if (tickets.length === JOBS_PER_WORKER) return;
      const ticket = this.waiting.shift()!;
      tickets.push(ticket);
      const { task, job } = ticket;
      const { source, seconds = 0 } = job;
      this.isTimed ||= seconds > 0 && seconds * 1000 <= UNTIMED_MS;
      const order: Order = { task, job: this.isTimed ? job : { ...job, seconds: 0 } };
      worker.postMessage(order, 'snapshot' in source ? buffersOf(source.snapshot) : []);
      if (!this.isTimed && seconds > 0 && !this.watchdogs.has(worker)) this.watchdogs.set(worker, this.watch(worker));
    }
  }

  private start(): [Worker, Ticket[]] {
    const resourceLimits = { maxOldGenerationSizeMb: WORKER_HEAP_MB };
    const worker = new Worker(join(__dirname, 'worker.js'), { resourceLimits });
    const tickets: Ticket[] = [];
    this.workers.set(worker, tickets);
    worker.on('message', (reports: Report<unknown>[]) => {
      tickets.shift()?.resolve(reports);
      this.dispatch();
    });
    // The file in hand is lost, and the others go to another worker.
    worker.on('error', ({ code, message }: NodeJS.ErrnoException) => {
      const [lost, ...rest] = this.retire(worker);
      const isMemory = code === 'ERR_WORKER_OUT_OF_MEMORY';
      const refusal = isMemory ? `Stopped at the memory limit of ${WORKER_HEAP_MB} MB.` : `Xen failed here: ${message}`;
      lost?.resolve(lost.job.params.map(() => ({ refusal })));
      this.waiting.unshift(...rest);
      this.dispatch();
    });
    return [worker, tickets];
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
