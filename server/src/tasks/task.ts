import { PlacedError } from '../files/file-errors';
import type { XmlFile } from '../files/read';
import { failureOf } from '../query/run-query';
import type { LineAndColumn } from '../tree/line-index';
import { Tree } from '../tree/tree';
import { XenError } from '../tree/xen-error';

/** Each is a key of the table in all.ts. */
export type TaskName =
  | 'answer'
  | 'arrange'
  | 'cell'
  | 'assertions'
  | 'check'
  | 'code'
  | 'columns'
  | 'complete'
  | 'convert'
  | 'diff'
  | 'edit'
  | 'example'
  | 'export'
  | 'extract'
  | 'format'
  | 'fromJson'
  | 'insert'
  | 'portable'
  | 'query'
  | 'ranges'
  | 'records'
  | 'reformat'
  | 'rewrite'
  | 'search'
  | 'snapshot'
  | 'summary'
  | 'table'
  | 'toJson';

/** What a task gets beside its tree. */
export interface Extras {
  /** The file that the tree was read from, if the task needs it. */
  file?: XmlFile;
  /** The trees of further documents, for work on several. */
  others: Tree[];
}

/**
 * Work on a tree that may be slow. It may be cut off anywhere and start again in another thread. So it has no side
 * effects, and its parameters and result are plain data.
 */
export interface Task<Params, Result> {
  name: TaskName;
  /** Its time is linear in its input, so the time limit for queries does not apply. */
  alwaysEnds?: boolean;
  /** It gets the file that the tree was read from. Other tasks do not, since the bytes take memory. */
  needsFile?: boolean;
  /** For work that follows every edit, which must not hold up a hover even briefly. */
  startsInWorker?(tree: Tree, params: Params): boolean;
  run(tree: Tree, params: Params, extras: Extras): Result;
  /** Makes plain data of a result with lazy parts, if it has to leave its thread. */
  pack?(result: Result): Result;
}

/** A result, or why there is none. */
export type Report<Result> = { result: Result } | { failure: string; place?: LineAndColumn };

export function reported<Result>(work: () => Result): Report<Result> {
  try {
    return { result: work() };
  } catch (error) {
    return { failure: failureOf(error).message, place: error instanceof PlacedError ? error.place : undefined };
  }
}

/** Throws the failure. */
export function resultOf<Result>(report: Report<Result>): Result {
  if ('result' in report) return report.result;
  throw report.place ? new PlacedError(report.failure, report.place) : new XenError(report.failure);
}
