// One task over many documents, in their order and in bounded memory.
import type { Report, Task } from '../tasks/task';
import { unlessAborted } from './abort';
import { SHARES } from './heap';
import type { Job } from './job';
import { Pool, type PoolOptions } from './pool';

export interface EachOptions<Input, Result> extends Omit<PoolOptions, 'share'> {
  /** How far the workers may run ahead of the oldest input that is not done. */
  lookAhead: number;
  /** Undefined for an input that stays in this thread. */
  jobFor(input: Input): Job | undefined;
  /** Without it, such an input gets no reports, and is left to the caller. */
  runHere?(input: Input): Promise<Report<Result>[]>;
  signal?: AbortSignal;
}

export async function* runOnEach<Input, Result>(
  task: Task<never, Result>,
  inputs: Input[],
  { lookAhead, jobFor, runHere, signal, ...poolOptions }: EachOptions<Input, Result>,
): AsyncGenerator<[Input, Report<Result>[]]> {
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
      yield [input, await unlessAborted(ahead.shift() ?? runHere?.(input) ?? Promise.resolve([]), signal)];
    }
  } finally {
    pool?.close();
  }
}
