// One task over many documents, in their order and in bounded memory.
import type { CancellationToken } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import type { FileAnswer } from '../../protocol';
import { failureOf } from '../../query/run-query';
import { timeLimitOf } from '../budget';
import type { Server, Task } from '../feature';
import { cancellation } from '../task-runner';
import type { Answered } from './file-tasks';
import { Pool, type Report } from './pool';

/** How far the workers may run ahead of the oldest file that is not done. */
const LOOK_AHEAD = 256;
const LOOK_AHEAD_IF_BULKY = 2;

export interface Visit<Params> {
  uri: string;
  /** The task runs once for each. */
  params: Params[];
}

export interface SweepOptions {
  /** The results are large: they are made in a worker, a few at a time, and take as long as they need. */
  isBulky?: boolean;
  /** A file that lacks one of these words cannot match, and need not be parsed. */
  needles?: string[];
}

/** An open document answers from its tree, as does a lone file. The rest are parsed in workers, and forgotten. */
export async function* sweep<Params, Result>(
  server: Server,
  task: Task<Params, Result>,
  visits: Visit<Params>[],
  token: CancellationToken,
  { isBulky = false, needles = [] }: SweepOptions = {},
): AsyncGenerator<[Visit<Params>, Report<Result>[]]> {
  const pool = new Pool();
  const seconds = isBulky ? 0 : timeLimitOf(server.settings);
  const startInWorker = ({ uri, params }: Visit<Params>): Promise<Report<unknown>[]> | undefined => {
    const open = server.documents.open(uri);
    if (open ? !isBulky : !/^file:/i.test(uri) || (visits.length === 1 && !isBulky)) return undefined;
    return pool.run({
      source: open ? { text: open.text } : { path: URI.parse(uri).fsPath },
      task: task.name,
      params,
      seconds,
      needles,
    });
  };
  let abandon: (() => void) | undefined;
  const listener = token.onCancellationRequested(() => abandon?.());
  try {
    const ahead: ReturnType<typeof startInWorker>[] = [];
    let started = 0;
    for (const visit of visits) {
      if (token.isCancellationRequested) throw cancellation();
      while (started < visits.length && ahead.length < (isBulky ? LOOK_AHEAD_IF_BULKY : LOOK_AHEAD)) {
        ahead.push(startInWorker(visits[started++]));
      }
      const reports = await new Promise<Report<unknown>[]>((resolve, reject) => {
        abandon = () => reject(cancellation());
        (ahead.shift() ?? inProcess(server, task, visit, token)).then(resolve, reject);
      });
      yield [visit, reports as Report<Result>[]];
    }
  } finally {
    listener.dispose();
    pool.close();
  }
}

async function inProcess<Params, Result>(
  server: Server,
  task: Task<Params, Result>,
  { uri, params }: Visit<Params>,
  token: CancellationToken,
): Promise<Report<Result>[]> {
  const reports: Report<Result>[] = [];
  for (const each of params) {
    // Lets other requests in between one run and the next.
    await new Promise(setImmediate);
    try {
      reports.push({ result: await server.perform(task, server.documents.get(uri).tree, each, token) });
    } catch (error) {
      reports.push({ refusal: failureOf(error).message });
    }
  }
  return reports;
}

export function answerOf(uri: string, report: Report<Answered>): FileAnswer {
  if ('result' in report) return { uri, ...report.result };
  return { uri, total: 0, items: [], hints: [], error: { message: report.refusal } };
}
