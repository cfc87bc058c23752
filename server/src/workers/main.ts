// What a worker thread runs.
import { parentPort, resourceLimits } from 'node:worker_threads';
import { statsOf } from '../files/read';
import { searchTask } from '../tasks/command-line';
import type { Report, Task, TaskName } from '../tasks/task';
import type { Batch } from './batch-worker';
import { type Job, runPacked } from './job';
import { relayToThread } from './start';

function work(task: Task<never, unknown>, job: Job): Report<unknown>[] {
  // Opening a pipe would block this thread beyond the reach of any cancellation.
  const { source } = job;
  const stats = 'file' in source && !source.isRegular && !source.read ? statsOf(String(source.file)) : undefined;
  const isSpecial = stats && !stats.isFile() && !stats.isDirectory();
  if (isSpecial) return job.params.map(() => ({ failure: 'This is not a regular file.' }));
  return runPacked(task, job, resourceLimits.maxOldGenerationSizeMb);
}

/** Searching a folder should not wait for the code of all the other tasks. */
async function taskNamed(name: TaskName): Promise<Task<never, unknown>> {
  return name === searchTask.name ? searchTask : (await import('../tasks/all')).TASKS[name];
}

/** A worker has one task. Batches that wait for the same promise keep their order. */
let loading: Promise<Task<never, unknown>> | undefined;

async function answer({ task: name, jobs }: Batch): Promise<void> {
  const task = await (loading ??= taskNamed(name));
  parentPort!.postMessage(jobs.map((job) => work(task, job)));
}

if (parentPort) parentPort.on('message', answer);
else relayToThread();
