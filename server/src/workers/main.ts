// What a worker thread runs.
import { parentPort } from 'node:worker_threads';
import { statsOf } from '../files/read';
import { taskNamed } from '../tasks';
import { type Report, reported, type Task } from '../tasks/task';
import { Columns } from '../tree/columns';
import { remembered } from '../tree/remembered';
import { type Job, runJob, type Spare } from './job';
import type { Order } from './pool';

/** Most files fit in this. Memory that is new costs more than reading into it does. */
const SPARE_BYTES = 4 * 1024 * 1024;
const spare: Spare = { bytes: Buffer.allocUnsafeSlow(SPARE_BYTES), columns: Columns.forText(SPARE_BYTES) };

function work(task: Task<never, unknown>, job: Job): Report<unknown>[] {
  // Opening a pipe would block this thread beyond the reach of any cancellation.
  const stats = 'file' in job.source ? statsOf(String(job.source.file)) : undefined;
  if (stats && !stats.isFile() && !stats.isDirectory()) {
    return job.params.map(() => ({ refusal: 'This is not a regular file.' }));
  }
  const { pack } = task;
  return runJob(task, job, spare).map((report) =>
    pack && 'result' in report ? reported(() => pack(report.result)) : report,
  );
}

/** Orders that wait for one promise go on in the order in which they came. */
const tasks = new Map<string, Promise<Task<never, unknown>>>();

parentPort!.on('message', async ({ task: name, job }: Order) => {
  const task = await remembered(tasks, name, () => taskNamed(name));
  const reports = work(task, job);
  parentPort!.postMessage(
    reports,
    reports.flatMap((report) => ('result' in report && task.movable?.(report.result)) || []),
  );
});
