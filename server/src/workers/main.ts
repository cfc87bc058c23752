// What a worker thread runs.
import { parentPort, resourceLimits } from 'node:worker_threads';
import { statsOf } from '../files/read';
import { taskNamed } from '../tasks';
import type { Report, Task } from '../tasks/task';
import { remembered } from '../tree/remembered';
import type { Batch } from './batch-worker';
import { type Job, runPacked } from './job';
import { relayToThread } from './start';

function work(task: Task<never, unknown>, job: Job): Report<unknown>[] {
  // Opening a pipe would block this thread beyond the reach of any cancellation.
  const stats = 'file' in job.source && !job.source.isRegular ? statsOf(String(job.source.file)) : undefined;
  const isSpecial = stats && !stats.isFile() && !stats.isDirectory();
  if (isSpecial) return job.params.map(() => ({ refusal: 'This is not a regular file.' }));
  return runPacked(task, job, resourceLimits.maxOldGenerationSizeMb);
}

/** Batches that wait for the same promise keep their order. */
const tasks = new Map<string, Promise<Task<never, unknown>>>();

async function answer({ task: name, jobs }: Batch): Promise<void> {
  const task = await remembered(tasks, name, () => taskNamed(name));
  parentPort!.postMessage(jobs.map((job) => work(task, job)));
}

if (parentPort) parentPort.on('message', answer);
else relayToThread();
