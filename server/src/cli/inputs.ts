// From arguments to files, and from each file to a task's result or a message that says what is wrong with it.
import { decodeQuery, type HowToDecode } from '../files/decode';
import { UNREADABLE_FOLDER } from '../files/file-errors';
import { findInFolder, PACKAGES } from '../files/find';
import { findNamed } from '../files/find-named';
import type { Unlock } from '../files/lock';
import { readBytes, stampOf, statsOf } from '../files/read';
import { requireWellFormed } from '../tasks/command-line';
import { describeFailure, resultOf, type Task } from '../tasks/task';
import { withLead, XenError } from '../tree/errors';
import type { Tree } from '../tree/tree';
import { type Job, treeOf } from '../workers/job';
import { runHere, runOnEach } from '../workers/run';
import { startThread } from '../workers/start';
import { report, Status } from './output';

export const STDIN = '-';
export const STDIN_NAME = '(standard input)';
/** Inputs that are smaller in all are done before a thread could start. */
const WORTH_THREADS_BYTES = 2 * 1024 * 1024;
/** A larger file stays in this thread, where its output need not wait in memory. */
const LARGEST_IN_WORKER_BYTES = 8 * 1024 * 1024;
const LOOK_AHEAD = 256;
/** Fewer, since each waiting result holds a whole file. */
const LOOK_AHEAD_IF_REWRITING = 32;

export interface InputOptions extends Pick<HowToDecode, 'encoding' | 'html'> {
  /** Undefined for a command that has no --recover. */
  recover?: boolean;
}

export interface Input {
  path: string;
  /** The path, or the descriptor of standard input. */
  file: string | number;
  /** For output. */
  name: string;
}

export interface Inputs {
  files: string[];
  /** Arguments that stand for no file, each with the reason. */
  failures: string[];
  /** More than one file could have been meant, so output names them. */
  areSeveral: boolean;
  how: InputOptions;
  /** They are to be written over. */
  inPlace?: boolean;
}

export function inputAt(path: string): Input {
  return path === STDIN ? { path, file: 0, name: STDIN_NAME } : { path, file: path, name: path };
}

export function howToRead({ encoding, html }: InputOptions): InputOptions {
  return { html, encoding };
}

export async function findInputs(given: string[], options: InputOptions): Promise<Inputs> {
  const { html } = options;
  const inputs: Inputs = { files: [], failures: [], areSeveral: given.length > 1, how: howToRead(options) };
  for (const argument of given.length > 0 ? given : [STDIN]) {
    const isFolder = statsOf(argument)?.isDirectory();
    // Undefined for what names one file.
    const found = await (isFolder
      ? findInFolder(argument, { exclude: PACKAGES, html })
      : findNamed(argument, { html }));
    inputs.areSeveral ||= found !== undefined;
    const { files = [argument], unreadable = [], faults = [] } = found ?? {};
    for (const folder of unreadable) inputs.failures.push(`${folder}: ${UNREADABLE_FOLDER}`);
    for (const { archive, message } of faults) inputs.failures.push(`${archive}: ${message}`);
    if (files.length + unreadable.length + faults.length === 0)
      inputs.failures.push(`${argument}: No ${html ? 'HTML' : 'XML'} file is there.`);
    for (const file of files) inputs.files.push(file);
  }
  return { ...inputs, files: [...new Set(inputs.files)] };
}

/** `lead` starts the message of an error. */
export function readQueryFile(path: string, lead = `${path}: `): string {
  return withLead(lead, () => decodeQuery(readBytes(path)));
}

/** A fault that every file would repeat. It ends the command. */
export class FatalError extends XenError {}

/** `take` says whether the task found anything. A file that fails does not stop the others. */
export async function forEachDocument<Params, Result extends { warnings: string[] }>(
  { files, failures, how, inPlace }: Omit<Inputs, 'areSeveral'>,
  task: Task<Params, Result>,
  paramsFor: (name: string) => Params,
  take: (input: Input, result: Result) => boolean | Promise<boolean>,
  fail = reportFailure,
): Promise<Status> {
  failures.forEach(report);
  let [found, failed] = [false, failures.length > 0];
  const usesThreads = areWorthThreads(files);
  const jobOf = ({ file, name }: Input, isRegular?: boolean): Job => {
    return { source: { file, isRegular }, how, params: [paramsFor(name)] };
  };
  const inputs = files.map(inputAt);
  const stampsAhead = new Map<Input, string>();
  const results = runOnEach(task, inputs, {
    startWorker: startThread,
    lookAhead: task.needsFile ? LOOK_AHEAD_IF_REWRITING : LOOK_AHEAD,
    // Ctrl+C would be lost during a job that ran while `uninterrupted` ends a write.
    helps: !task.needsFile,
    jobFor(input) {
      if (!usesThreads || sizeForWorker(input.path) === undefined) return undefined;
      if (inPlace) stampsAhead.set(input, stampOf(statsOf(input.path)));
      return jobOf(input, true);
    },
  });
  for await (const [input, ahead] of results) {
    const unlock = inPlace ? await waitForTurn(input) : undefined;
    try {
      // A worker reads without the lock, so another command may have had its turn since.
      const isCurrent = ahead && (!inPlace || stampsAhead.get(input) === stampOf(statsOf(input.path)));
      const result = resultOf((isCurrent ? ahead : await runHere(task, jobOf(input)))[0]);
      result.warnings.forEach(report);
      found = (await take(input, result)) || found;
    } catch (error) {
      fail(input, error);
      failed = true;
    } finally {
      unlock?.();
    }
  }
  return failed ? Status.Error : found ? Status.Found : Status.NothingFound;
}

/** For a command that reads one input, which never leaves this thread. `work` says whether it found anything. */
export function withInput(path: string | undefined, work: (input: Input) => boolean): Status {
  const input = inputAt(path || STDIN);
  try {
    return work(input) ? Status.Found : Status.NothingFound;
  } catch (error) {
    reportFailure(input, error);
    return Status.Error;
  }
}

export function readDocument({ file, name }: Input, options: InputOptions): Tree {
  const { tree } = treeOf({ source: { file }, how: howToRead(options) });
  requireWellFormed(tree, { name, recover: options.recover }).forEach(report);
  return tree;
}

function reportFailure({ name }: Input, error: unknown): void {
  if (error instanceof FatalError) throw error;
  report(describeFailure(name, error));
}

async function waitForTurn({ path, name }: Input): Promise<Unlock> {
  const { lock } = await import('../files/lock');
  return lock(path, () => report(`${name}: Waiting for another xen command that is changing the file.`));
}

function areWorthThreads(files: string[]): boolean {
  let [count, bytes] = [0, 0];
  for (const path of files.length > 1 ? files : []) {
    const size = sizeForWorker(path);
    if (size === undefined) continue;
    bytes += size;
    if (++count > 1 && bytes >= WORTH_THREADS_BYTES) return true;
  }
  return false;
}

/** Undefined for an input that stays in this thread. */
function sizeForWorker(path: string): number | undefined {
  const stats = path === STDIN ? undefined : statsOf(path);
  return stats?.isFile() && stats.size <= LARGEST_IN_WORKER_BYTES ? Number(stats.size) : undefined;
}
