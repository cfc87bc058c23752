// What a worker thread runs.
import { parentPort, resourceLimits } from 'node:worker_threads';
import { statsOf } from '../files/read';
import { searchTask } from '../tasks/command-line';
import type { Report, Task } from '../tasks/task';
import { type Job, runPacked } from './job';
import type { Batch } from './pool';
import { relayToThread } from './start';

function work(task: Task<never, unknown>, job: Job): Report<unknown>[] {
  // Opening a pipe would block this thread beyond the reach of any cancellation.
  const { source } = job;
  const stats = 'file' in source && !source.isRegular && !source.read ? statsOf(String(source.file)) : undefined;
  const isSpecial = stats && !stats.isFile() && !stats.isDirectory();
  if (isSpecial) return job.params.map(() => ({ failure: 'This is not a regular file.' }));
  return runPacked(task, job, resourceLimits.maxOldGenerationSizeMb);
}

/** A worker has one task. Batches that wait for the same promise keep their order. */
let loading: Promise<typeof import('../tasks/all')> | undefined;

async function answer({ task: name, jobs }: Batch): Promise<void> {
  // Searching a folder should not wait for the code of all the other tasks.
  const task = name === searchTask.name ? searchTask : (await (loading ??= import('../tasks/all'))).taskNamed(name);
  parentPort!.postMessage(jobs.map((job) => work(task, job)));
}

if (parentPort) parentPort.on('message', answer);
else relayToThread();
