// What a worker thread runs.
import { parentPort } from 'node:worker_threads';
import { statsOf } from '../files/read';
import { TASKS } from '../tasks';
import { reported, type Report } from '../tasks/task';
import { runJob } from './job';
import type { Order } from './pool';

function work({ task: name, job }: Order): Report<unknown>[] {
  const task = TASKS.find((each) => each.name === name);
  if (!task) throw new Error(`tasks/index.ts lacks the task ${name}.`);
  // Opening a pipe would block this thread beyond the reach of any cancellation.
  const stats = 'file' in job.source ? statsOf(String(job.source.file)) : undefined;
  if (stats && !stats.isFile() && !stats.isDirectory()) {
    return job.params.map(() => ({ refusal: 'This is not a regular file.' }));
  }
  const { pack } = task;
  return runJob(task, job).map((report) => (pack && 'result' in report ? reported(() => pack(report.result)) : report));
}

parentPort!.on('message', (order: Order) => parentPort!.postMessage(work(order)));
