// Reads, parses and queries one file after another, and keeps nothing of any.
import { isUtf8 } from 'node:buffer';
import { statSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';
import { declaredEncoding, decode } from '../../files/decode';
import { withPlainErrors } from '../../files/file-errors';
import { readBytes } from '../../files/read';
import { failureOf } from '../../query/run-query';
import { withSetUpOutside } from '../../query/set-up';
import { parse } from '../../tree/parse';
import { XenError } from '../../tree/xen-error';
import { isPlainXml, piecesOf } from '../../workbench/screen/plain-xml';
import { LONGEST_TIMER_MS, OVER_BUDGET, timeUp, withinBudget } from '../budget';
import { FILE_TASKS } from './file-tasks';
import type { FileJob, Report } from './pool';

/** Answers for every document that lacks a word that the query needs. Such words are ASCII, so it has none. */
const STAND_IN = '<é/>';
/** The jobs of one worker that have needles all ask the same. */
let standInReports: Report<unknown>[] | undefined;

function work(job: FileJob): Report<unknown>[] {
  const { source, needles } = job;
  const text = reported(() => ('text' in source ? source.text : read(source.path, needles)));
  if ('refusal' in text) return job.params.map(() => text);
  return text.result === undefined ? (standInReports ??= run(job, STAND_IN)) : run(job, text.result);
}

function run({ task: name, params, seconds }: FileJob, text: string): Report<unknown>[] {
  const task = FILE_TASKS.find((each) => each.name === name)!;
  const tree = parse(text);
  return params.map((each) => reported(() => withinLimit(seconds, () => task.run(tree, each as never))));
}

/** Undefined for a file that cannot match. */
function read(path: string, needles: string[]): string | undefined {
  const stats = withPlainErrors('read', () => statSync(path));
  // Opening a pipe would block this thread beyond the reach of any cancellation.
  if (!stats.isFile() && !stats.isDirectory()) throw new XenError('This is not a regular file.');
  const bytes = readBytes(path);
  return cannotMatch(bytes, needles) ? undefined : decode(bytes).text;
}

/** A file that may have a fault is parsed all the same, so that the fault is reported. */
function cannotMatch(bytes: Buffer, needles: string[]): boolean {
  if (needles.every((needle) => bytes.includes(needle)) || !isUtf8(bytes)) return false;
  const head = bytes.toString('utf8', 0, bytes.indexOf('>') + 1);
  return (declaredEncoding(head) ?? 'utf-8').toLowerCase() === 'utf-8' && isPlainXml(piecesOf(bytes));
}

function withinLimit<T>(seconds: number, action: () => T): T {
  if (seconds <= 0) return action();
  const result = withSetUpOutside(() => withinBudget(Math.min(seconds * 1000, LONGEST_TIMER_MS), action));
  if (result !== OVER_BUDGET) return result;
  throw timeUp(seconds);
}

function reported<T>(action: () => T): Report<T> {
  try {
    return { result: action() };
  } catch (error) {
    return { refusal: failureOf(error).message };
  }
}

parentPort!.on('message', (job: FileJob) => parentPort!.postMessage(work(job)));
