// One task over many documents, in their order and in bounded memory.
import type { Report, Task } from '../tasks/task';
import { SHARES } from './heap';
import type { Job } from './job';
import { Pool, unlessAborted } from './pool';
import type { StartWorker } from './start';

export interface Sweep<Visit, Result> {
  task: Task<never, Result>;
  /** How far the workers may run ahead of the oldest visit that is not done. */
  lookAhead: number;
  /** Undefined for a visit that stays in this thread. */
  jobFor(visit: Visit): Job | undefined;
  runHere(visit: Visit): Promise<Report<Result>[]>;
  /** This thread may take jobs too. */
  helps?: boolean;
  startWorker?: StartWorker;
  signal?: AbortSignal;
}

export async function* sweep<Visit, Result>(
  visits: Visit[],
  { task, lookAhead, jobFor, runHere, helps, startWorker, signal }: Sweep<Visit, Result>,
): AsyncGenerator<[Visit, Report<Result>[]]> {
  let pool: Pool<Result> | undefined;
  const ahead: (Promise<Report<Result>[]> | undefined)[] = [];
  let started = 0;
  try {
    for (const visit of visits) {
      signal?.throwIfAborted();
      while (started < visits.length && ahead.length < lookAhead) {
        const job = jobFor(visits[started++]);
        ahead.push(job && (pool ??= new Pool(task, SHARES.small, helps, startWorker)).run(job));
      }
      yield [visit, await unlessAborted(ahead.shift() ?? runHere(visit), signal)];
    }
  } finally {
    pool?.close();
  }
}
