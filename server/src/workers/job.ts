// Reads and parses one document, runs a task on it, and keeps nothing.
import { isUtf8 } from 'node:buffer';
import { declaredEncoding, decode } from '../files/decode';
import { readBytes, type XmlFile } from '../files/read';
import { reported, type Report, type Task } from '../tasks/task';
import { parse } from '../tree/parse';
import { isPlainXml, piecesOf } from '../tree/plain-xml';
import { restoreSnapshot, type TreeSnapshot } from '../tree/snapshot';
import { Tree } from '../tree/tree';
import { millisecondsOf, OVER_BUDGET, timeUp, withinBudget } from './budget';

export interface Job {
  /** A file is a path or an open descriptor. */
  source: { file: string | number } | { text: string } | { snapshot: TreeSnapshot };
  /** The task runs once for each. */
  params: unknown[];
  /** The time limit of each run. Default: none. */
  seconds?: number;
  /** Words without which a file cannot match. */
  needles?: string[];
}

/** Answers for every document that lacks a word that the query needs. Such words are ASCII, so it has none. */
const STAND_IN = '<é/>';
/** The jobs of one worker that have needles all ask the same. */
let standInReports: Report<unknown>[] | undefined;

export function runJob<Result>(task: Task<never, Result>, job: Job): Report<Result>[] {
  const loaded = reported(() => load(job, task.needsFile));
  if ('refusal' in loaded) return job.params.map(() => loaded);
  if (!loaded.result)
    return (standInReports ??= runJob(task, { ...job, source: { text: STAND_IN } })) as Report<Result>[];
  const { tree, file } = loaded.result;
  return job.params.map((params) =>
    reported(() => withinLimit(job.seconds, () => task.run(tree, params as never, file))),
  );
}

/** Undefined for a file that cannot match. */
function load({ source, needles = [] }: Job, keepsFile = false): { tree: Tree; file?: XmlFile } | undefined {
  if ('snapshot' in source) return { tree: restoreSnapshot(source.snapshot) };
  if ('text' in source) return { tree: parse(source.text) };
  const bytes = readBytes(source.file);
  if (cannotMatch(bytes, needles)) return undefined;
  const decoded = decode(bytes);
  const file = keepsFile ? { ...decoded, bytes } : undefined;
  return { tree: parse(decoded.text), file };
}

/** A file that may have a fault is parsed all the same, so that the fault is reported. */
function cannotMatch(bytes: Buffer, needles: string[]): boolean {
  if (needles.every((needle) => bytes.includes(needle)) || !isUtf8(bytes)) return false;
  const head = bytes.toString('utf8', 0, bytes.indexOf('>') + 1);
  return (declaredEncoding(head) ?? 'utf-8').toLowerCase() === 'utf-8' && isPlainXml(piecesOf(bytes));
}

function withinLimit<T>(seconds: number | undefined, work: () => T): T {
  if (!seconds) return work();
  const result = withinBudget(millisecondsOf(seconds), work);
  if (result === OVER_BUDGET) throw timeUp(seconds);
  return result;
}
