// A job in the calling thread, which is quickest, unless its query needs the larger stack of a worker.
import type { Report, Task } from '../tasks/task';
import { takeSnapshot } from '../tree/snapshot';
import { OUT_OF_STACK, unlessOutOfStack } from '../tree/stack';
import { type Job, runJob } from './job';
import { Pool } from './pool';
import { startThread } from './start';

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
  const pool = new Pool(task, { startWorker: startThread });
  try {
    return await pool.run({ ...job, source: again!() });
  } finally {
    pool.close();
  }
}
