import type { XmlFile } from '../files/read';
import { placeIn } from '../output/lines';
import type { Range } from '../protocol';
import { failureOf } from '../query/run-query';
import { XenError } from '../tree/errors';
import { Tree } from '../tree/tree';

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
  /** A worker finds it by this. A task named `query` is exported as `queryTask`, from a file that all.ts lists. */
  name: string;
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

export function newTask<Params, Result>(name: string, run: Task<Params, Result>['run']): Task<Params, Result> {
  return { name, run };
}

/** One that always ends. */
export function linearTask<Params, Result>(name: string, run: Task<Params, Result>['run']): Task<Params, Result> {
  return { name, run, alwaysEnds: true };
}

/** A result, or why there is none. */
export type Report<Result> = { result: Result } | { failure: string; range?: Range };

export function reported<Result>(work: () => Result): Report<Result> {
  try {
    return { result: work() };
  } catch (error) {
    const { message, range } = failureOf(error);
    return { failure: message, range };
  }
}

/** Throws the failure. */
export function resultOf<Result>(report: Report<Result>): Result {
  if ('result' in report) return report.result;
  throw new XenError(report.failure).at(report.range);
}

/** The message of an error about a document, after its name and the place. */
export function describeFailure(name: string, error: unknown): string {
  const { message, range } = failureOf(error);
  return `${range ? placeIn(name, range.start) : name}: ${message}`;
}
