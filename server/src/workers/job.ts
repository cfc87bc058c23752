// Reads and parses a job's documents, runs a task on them, and keeps nothing.
import type { HowToDecode } from '../files/decode';
import { load, parser } from '../files/load';
import { contentOf, readContent, type XmlFile } from '../files/read';
import { type Report, reported, type Task } from '../tasks/task';
import { Columns } from '../tree/columns';
import { restoreSnapshot, type TreeSnapshot } from '../tree/snapshot';
import { Tree } from '../tree/tree';
import { millisecondsOf, OVER_BUDGET, requireRoom, timeUp, withinBudget } from './limits';

/** A file is a path or an open descriptor. `read` is its bytes, if another thread has read them. */
type Source =
  { file: string | number; isRegular?: boolean; read?: Uint8Array } | { text: string } | { snapshot: TreeSnapshot };

/** For a task that names its own files, and so needs no document of its own. */
export const NO_DOCUMENT = { text: '<_/>' };

export interface Job {
  source: Source;
  /** For a task that takes several trees. */
  others?: Source[];
  how?: HowToDecode;
  /** The task runs once for each. */
  params: unknown[];
  /** The time limit of each run. Default: none. */
  seconds?: number;
}

/** Memory that is reused for job after job. */
interface Spare {
  columns: Columns;
  bytes: Buffer;
  /** The limit of this thread's heap, if it is a worker. */
  heapMb?: number;
}

type Loaded = { tree: Tree; file?: XmlFile };

/** Most files fit in this. Allocating new memory for each would cost more than reading it. */
const SPARE_BYTES = 4 * 1024 * 1024;
let shared: Spare | undefined;

/** For one job among many. Its results are plain data, which outlive its tree. */
export function runPacked<Result>(task: Task<never, Result>, job: Job, heapMb?: number): Report<Result>[] {
  shared ??= { heapMb, bytes: Buffer.allocUnsafeSlow(SPARE_BYTES), columns: Columns.forText(SPARE_BYTES) };
  const { pack = (result) => result } = task;
  return runJob({ ...task, run: (...given) => pack(task.run(...given)) }, job, shared);
}

export function runJob<Result>(task: Task<never, Result>, job: Job, spare?: Spare): Report<Result>[] {
  const loaded = reported(() => ({
    ...treeOf(job, task.needsFile, spare),
    others: job.others?.map((source) => treeOf({ ...job, source }).tree) ?? [],
  }));
  if ('failure' in loaded) return job.params.map(() => loaded);
  const { tree, ...extras } = loaded.result;
  return job.params.map((params) =>
    reported(() => withinLimit(job.seconds, () => task.run(tree, params as never, extras))),
  );
}

export function treeOf({ source, how = {} }: Omit<Job, 'params'>, keepsFile = false, spare?: Spare): Loaded {
  if ('snapshot' in source) return { tree: restoreSnapshot(source.snapshot) };
  if ('text' in source) {
    requireRoom(source.text.length, spare?.heapMb);
    return { tree: parser().readText(source.text, how) };
  }
  // A result that is a part of a larger buffer would take all of that along to the other thread.
  const content = source.read
    ? contentOf(Buffer.from(source.read))
    : readContent(source.file, keepsFile ? undefined : spare?.bytes);
  requireRoom(content.bytes.length, spare?.heapMb);
  const { tree, ...coding } = load(content, { fileName: String(source.file), ...how }, spare?.columns);
  return { tree, file: keepsFile ? { ...coding, ...content } : undefined };
}

function withinLimit<T>(seconds: number | undefined, work: () => T): T {
  if (!seconds) return work();
  const result = withinBudget(millisecondsOf(seconds), work);
  if (result === OVER_BUDGET) throw timeUp(seconds);
  return result;
}
