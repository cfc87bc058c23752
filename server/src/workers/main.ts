// What a worker thread runs.
import { parentPort, resourceLimits } from 'node:worker_threads';
import { statsOf } from '../files/read';
import { taskNamed } from '../tasks';
import type { Report, Task } from '../tasks/task';
import { remembered } from '../tree/remembered';
import { type Job, runPacked } from './job';
import type { Order } from './pool';
import { relayToThread } from './start';

function work(task: Task<never, unknown>, job: Job): Report<unknown>[] {
  // Opening a pipe would block this thread beyond the reach of any cancellation.
  const stats = 'file' in job.source && !job.source.isRegular ? statsOf(String(job.source.file)) : undefined;
  const isSpecial = stats && !stats.isFile() && !stats.isDirectory();
  if (isSpecial) return job.params.map(() => ({ refusal: 'This is not a regular file.' }));
  return runPacked(task, job, resourceLimits.maxOldGenerationSizeMb);
}

/** Orders that wait for one promise go on in the order in which they came. */
const tasks = new Map<string, Promise<Task<never, unknown>>>();

async function answer({ task: name, jobs }: Order): Promise<void> {
  const task = await remembered(tasks, name, () => taskNamed(name));
  const answers = jobs.map((job) => work(task, job));
  const movable = answers.flat().flatMap((report) => ('result' in report && task.movable?.(report.result)) || []);
  parentPort!.postMessage(answers, movable);
}

if (parentPort) parentPort.on('message', answer);
else relayToThread();
