// A job in the calling thread, which is quickest, unless its query needs the larger stack of a worker.
import { statsOf } from '../files/read';
import type { Report, Task } from '../tasks/task';
import { takeSnapshot } from '../tree/snapshot';
import { OUT_OF_STACK, unlessOutOfStack } from '../tree/stack';
import type { Tree } from '../tree/tree';
import { type Job, runJob } from './job';
import { Pool } from './pool';
import { startThread } from './start';

export async function runHere<Result>(task: Task<never, Result>, job: Job): Promise<Report<Result>[]> {
  const { source } = job;
  // A worker cannot get the bytes of a pipe, which have been read.
  if (task.needsFile && !('file' in source && statsOf(String(source.file))?.isFile())) return runJob(task, job);
  let loaded: Tree;
  const run: typeof task.run = (tree, ...rest) => task.run((loaded = tree), ...rest);
  const reports = unlessOutOfStack(() => runJob({ ...task, run }, job));
  if (reports !== OUT_OF_STACK) return reports;
  const pool = new Pool(task, { startWorker: startThread });
  try {
    return await pool.run(task.needsFile ? job : { ...job, source: { snapshot: takeSnapshot(loaded!) } });
  } finally {
    pool.close();
  }
}
