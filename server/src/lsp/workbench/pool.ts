import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';

const MAX_WORKERS = 4;
const WORKER_HEAP_MB = 2048;
/** A worker has its next jobs at hand, so that it never waits for the server's thread. */
const JOBS_PER_WORKER = 8;

/** One parse of one document, and a run of the task for each of `params`. */
export interface FileJob {
  source: { path: string } | { text: string };
  task: string;
  params: unknown[];
  /** The time limit of each run; 0 means none. */
  seconds: number;
}

export type Report<Result> = { result: Result } | { refusal: string };

interface Ticket {
  job: FileJob;
  resolve(reports: Report<unknown>[]): void;
}

/** Threads for one pass over many files. They start as the work asks for them. */
export class Pool {
  private readonly size = Math.min(availableParallelism(), MAX_WORKERS);
  private readonly waiting: Ticket[] = [];
  /** A worker answers its tickets in order. */
  private readonly workers = new Map<Worker, Ticket[]>();

  run(job: FileJob): Promise<Report<unknown>[]> {
    return new Promise((resolve) => {
      this.waiting.push({ job, resolve });
      this.dispatch();
    });
  }

  /** Stops the work wherever it is. Its promises never settle. */
  close(): void {
    this.waiting.length = 0;
    for (const worker of this.workers.keys()) void worker.terminate();
    this.workers.clear();
  }

  private dispatch(): void {
    while (this.waiting.length > 0) {
      const [idlest] = [...this.workers].sort(([, a], [, b]) => a.length - b.length);
      const [worker, tickets] = idlest?.[1].length === 0 || this.workers.size === this.size ? idlest : this.start();
      if (tickets.length === JOBS_PER_WORKER) return;
      const ticket = this.waiting.shift()!;
      tickets.push(ticket);
      worker.postMessage(ticket.job);
    }
  }

  private start(): [Worker, Ticket[]] {
    const resourceLimits = { maxOldGenerationSizeMb: WORKER_HEAP_MB };
    const worker = new Worker(join(__dirname, 'file-worker.js'), { resourceLimits });
    const tickets: Ticket[] = [];
    this.workers.set(worker, tickets);
    worker.on('message', (reports: Report<unknown>[]) => {
      tickets.shift()?.resolve(reports);
      this.dispatch();
    });
    // The file in hand is lost, and the others go to another worker.
    worker.on('error', ({ code, message }: NodeJS.ErrnoException) => {
      if (!this.workers.delete(worker)) return;
      const isMemory = code === 'ERR_WORKER_OUT_OF_MEMORY';
      const refusal = isMemory ? `Stopped at the memory limit of ${WORKER_HEAP_MB} MB.` : `Xen failed here: ${message}`;
      const lost = tickets.shift();
      lost?.resolve(lost.job.params.map(() => ({ refusal })));
      this.waiting.unshift(...tickets.splice(0));
      this.dispatch();
    });
    return [worker, tickets];
  }
}
