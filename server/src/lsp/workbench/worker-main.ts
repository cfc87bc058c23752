// Reads, parses and queries one file after another, and keeps nothing of any.
import { statSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';
import { withPlainErrors } from '../../files/file-errors';
import { readXmlFile } from '../../files/read';
import { failureOf } from '../../query/run-query';
import { withSetUpOutside } from '../../query/set-up';
import { parse } from '../../tree/parse';
import { XenError } from '../../tree/xen-error';
import { OVER_BUDGET, withinBudget } from '../budget';
import { FILE_TASKS } from './file-tasks';
import type { FileJob, Report } from './pool';

const LONGEST_BUDGET_MS = 2 ** 31 - 1;

function work({ source, task: name, params, seconds }: FileJob): Report<unknown>[] {
  const task = FILE_TASKS.find((each) => each.name === name)!;
  const parsed = reported(() => parse('text' in source ? source.text : read(source.path)));
  if ('refusal' in parsed) return params.map(() => parsed);
  return params.map((each) => reported(() => withinLimit(seconds, () => task.run(parsed.result, each as never))));
}

function read(path: string): string {
  const stats = withPlainErrors('read', () => statSync(path));
  // Opening a pipe would block this thread beyond the reach of any cancellation.
  if (!stats.isFile() && !stats.isDirectory()) throw new XenError('This is not a regular file.');
  return readXmlFile(path).text;
}

function withinLimit<T>(seconds: number, run: () => T): T {
  if (seconds <= 0) return run();
  const result = withSetUpOutside(() => withinBudget(Math.min(seconds * 1000, LONGEST_BUDGET_MS), run));
  if (result !== OVER_BUDGET) return result;
  throw new XenError(`Stopped at the time limit of ${seconds} s. The setting xen.query.timeLimit raises it.`);
}

function reported<T>(run: () => T): Report<T> {
  try {
    return { result: run() };
  } catch (error) {
    return { refusal: failureOf(error).message };
  }
}

parentPort!.on('message', (job: FileJob) => parentPort!.postMessage(work(job)));
