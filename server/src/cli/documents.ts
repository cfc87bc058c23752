// Reading each input, and saying what is wrong with it.
import { PlacedError } from '../files/file-errors';
import type { Unlock } from '../files/lock';
import { stampOf, statsOf } from '../files/read';
import { gathered, overwrite } from '../files/write';
import { failureOf } from '../query/run-query';
import { type InputParams, ifWellFormed, type WithWarnings } from '../tasks/command-line';
import { placeIn } from '../output/lines';
import type { Rewritten } from '../tasks/rewrite';
import { resultOf, type Task } from '../tasks/task';
import { Tree } from '../tree/tree';
import { XenError } from '../tree/xen-error';
import { type Job, runJob } from '../workers/job';
import { runHere } from '../workers/run-here';
import { runOnEach } from '../workers/run-on-each';
import { startThread } from '../workers/start';
import { howToRead, type InputOptions, type Inputs, STDIN, STDIN_NAME } from './inputs';
import { print, report, Status } from './output';

/** Inputs that are smaller in all are done before a thread could start. */
const WORTH_THREADS_BYTES = 2 * 1024 * 1024;
/** A larger file stays in this thread, where its output need not wait in memory. */
const LARGEST_IN_WORKER_BYTES = 8 * 1024 * 1024;
const LOOK_AHEAD = 256;
/** Fewer, since each waiting result holds a whole file. */
const LOOK_AHEAD_IF_REWRITING = 32;
const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export interface Input {
  path: string;
  /** For output. */
  name: string;
}

/** A fault that every file would repeat. It ends the command. */
export class FatalError extends XenError {}

/** `take` says whether the task found anything. A file that fails does not stop the others. */
export async function forEachDocument<Params, Result>(
  { files, failures, how, inPlace }: Omit<Inputs, 'areSeveral'>,
  task: Task<Params, WithWarnings<Result>>,
  paramsFor: (name: string) => Params,
  take: (input: Input, result: Result) => boolean | Promise<boolean>,
  fail = reportFailure,
): Promise<Status> {
  failures.forEach(report);
  let [found, failed] = [false, failures.length > 0];
  const usesThreads = areWorthThreads(files);
  const jobOf = ({ path, name }: Input, isRegular?: boolean): Job => ({
    source: { file: path === STDIN ? 0 : path, isRegular },
    how,
    params: [paramsFor(name)],
  });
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
  for await (const [input, [ahead]] of results) {
    const unlock = inPlace ? await waitForTurn(input) : undefined;
    try {
      // A worker reads without the lock, so another command may have had its turn since.
      const isCurrent = ahead && (!inPlace || stampsAhead.get(input) === stampOf(statsOf(input.path)));
      const { warnings, result } = resultOf(isCurrent ? ahead : (await runHere(task, jobOf(input)))[0]);
      warnings.forEach(report);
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

/** For a command that reads one document, which never leaves this thread. */
export function withDocument(
  file: string | undefined,
  options: InputOptions & Pick<InputParams, 'recover'>,
  take: (input: Input, tree: Tree) => boolean,
): Status {
  const input = inputAt(file || STDIN);
  const job = { source: { file: input.path === STDIN ? 0 : input.path }, how: howToRead(options), params: [undefined] };
  try {
    const run = (tree: Tree): WithWarnings<Tree> =>
      ifWellFormed(tree, { name: input.name, recover: options.recover }, () => tree);
    const { warnings, result } = resultOf(runJob({ run }, job)[0]);
    warnings.forEach(report);
    return take(input, result) ? Status.Found : Status.NothingFound;
  } catch (error) {
    reportFailure(input, error);
    return Status.Error;
  }
}

export function inputAt(path: string): Input {
  return { path, name: path === STDIN ? STDIN_NAME : path };
}

export function reportFailure({ name }: Input, error: unknown): void {
  if (error instanceof FatalError) throw error;
  report(`${error instanceof PlacedError ? placeIn(name, error.place) : name}: ${failureOf(error).message}`);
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

/** Writes a changed document over its file, or else prints it. */
export async function deliver(
  { path, name }: Input,
  { pieces, original, stream, warnings }: Rewritten,
  inPlace: boolean | undefined,
): Promise<void> {
  if (pieces && inPlace) await uninterrupted(() => overwrite(path, pieces, original));
  else if (pieces) for (const chunk of gathered(pieces)) print(chunk);
  for (const warning of stream?.(print) ?? warnings) report(`${name}: ${warning}`);
}

/** Ctrl+C during the work ends the process only after it, so that no file is left half written. */
async function uninterrupted(work: () => void): Promise<void> {
  let received: NodeJS.Signals | undefined;
  const hold = (signal: NodeJS.Signals): void => void (received = signal);
  for (const signal of ENDING_SIGNALS) process.on(signal, hold);
  try {
    work();
  } finally {
    // The event loop polls for signals once in each turn, and may have done so in this one already.
    await new Promise(setImmediate);
    await new Promise(setImmediate);
    for (const signal of ENDING_SIGNALS) process.off(signal, hold);
    if (received) process.kill(process.pid, received);
  }
}
