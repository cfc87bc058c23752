// Reads and parses one document, runs a task on it, and keeps nothing.
import { isUtf8 } from 'node:buffer';
import { encodingLabelOf, type HowToDecode } from '../files/decode';
import { load } from '../files/load';
import { readContent, type XmlFile } from '../files/read';
import { type Report, reported, type Task } from '../tasks/task';
import { isPlainXml, piecesOf } from '../tree/plain-xml';
import { readText } from '../tree/read';
import { restoreSnapshot, type TreeSnapshot } from '../tree/snapshot';
import { Tree } from '../tree/tree';
import { millisecondsOf, OVER_BUDGET, timeUp, withinBudget } from './budget';

export interface Job {
  /** A file is a path or an open descriptor. */
  source: { file: string | number } | { text: string } | { snapshot: TreeSnapshot };
  how?: HowToDecode;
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
  const loaded = reported(() => treeOf(job, task.needsFile));
  if ('refusal' in loaded) return job.params.map(() => loaded);
  if (!loaded.result)
    return (standInReports ??= runJob(task, { ...job, source: { text: STAND_IN } })) as Report<Result>[];
  const { tree, file } = loaded.result;
  return job.params.map((params) =>
    reported(() => withinLimit(job.seconds, () => task.run(tree, params as never, file))),
  );
}

/** Undefined for a file that cannot match. */
function treeOf(
  { source, how = {}, needles = [] }: Job,
  keepsFile = false,
): { tree: Tree; file?: XmlFile } | undefined {
  if ('snapshot' in source) return { tree: restoreSnapshot(source.snapshot) };
  if ('text' in source) return { tree: readText(source.text, how) };
  const content = readContent(source.file);
  if (!how.html && cannotMatch(content.bytes, needles)) return undefined;
  const { tree, decoded } = load(content.bytes, { fileName: String(source.file), ...how });
  return { tree, file: keepsFile ? { ...decoded, ...content } : undefined };
}

/** A file that may have a fault is parsed all the same, so that the fault is reported. */
function cannotMatch(bytes: Buffer, needles: string[]): boolean {
  if (needles.every((needle) => bytes.includes(needle)) || !isUtf8(bytes)) return false;
  const label = encodingLabelOf(bytes.toString('utf8', 0, bytes.indexOf('>') + 1));
  return (!label || label.encoding === 'utf-8') && isPlainXml(piecesOf(bytes));
}

function withinLimit<T>(seconds: number | undefined, work: () => T): T {
  if (!seconds) return work();
  const result = withinBudget(millisecondsOf(seconds), work);
  if (result === OVER_BUDGET) throw timeUp(seconds);
  return result;
}
