// One task over the documents that a list of URIs names.
import type { FileAnswer } from '../protocol';
import { failureOf } from '../query/run-query';
import type { Answered } from '../tasks/files';
import type { Report, Task } from '../tasks/task';
import { type Job, NO_DOCUMENT } from '../workers/job';
import { runOnEach, unlessAborted } from '../workers/run';
import { pathOf, type Wanted } from './documents';
import type { Server } from './server';

const LOOK_AHEAD = 256;
const LOOK_AHEAD_IF_BULKY = 2;

/** The task runs once for each of `params`. */
type Visit<Params> = { uri: string; params: Params[] };

interface RunOptions extends Omit<Wanted, 'uri'> {
  /** The results are large: they are made in a worker, a few at a time, and take as long as they need. */
  isBulky?: boolean;
}

/** An open document answers from its tree, as does a lone file. The rest are parsed in workers, and forgotten. */
export async function* runOnDocuments<Params, Result, Extras>(
  server: Server,
  task: Task<Params, Result>,
  visits: (Visit<Params> & Extras)[],
  signal: AbortSignal,
  { isBulky = false, html, together }: RunOptions = {},
): AsyncGenerator<[Visit<Params> & Extras, Report<Result>[]]> {
  function jobFor({ uri, params: asked }: Visit<Params> & Extras): Job | undefined {
    const params = asked.map((each) => ({ ...each, uri }));
    if (together) return isBulky ? { source: NO_DOCUMENT, params } : undefined;
    const [open, file] = [server.documents.open(uri), pathOf(uri)];
    if (!isBulky && (open || visits.length === 1)) return undefined;
    if (open) return { source: { text: open.text }, how: { html: html || open.tree.readAs === 'html' }, params };
    if (!file) return undefined;
    return { source: { file }, how: { html }, params, seconds: isBulky ? 0 : server.timeLimitFor(uri) };
  }

  async function inProcess({ uri, params }: Visit<Params>): Promise<Report<Result>[]> {
    const wanted = { uri, html, together };
    const reports: Report<Result>[] = [];
    for (const each of params) {
      // Lets other requests in between one run and the next.
      await new Promise(setImmediate);
      await server.documents.prepare(wanted);
      try {
        reports.push({ result: await server.perform(task, server.documents.get(wanted), { ...each, uri }, signal) });
      } catch (error) {
        reports.push({ failure: failureOf(error).message });
      }
    }
    return reports;
  }

  const options = { lookAhead: isBulky ? LOOK_AHEAD_IF_BULKY : LOOK_AHEAD, jobFor, signal };
  for await (const [visit, reports] of runOnEach(task, visits, options))
    yield [visit, reports ?? (await unlessAborted(inProcess(visit), signal))];
}

export function answerOf(uri: string, report: Report<Answered>): Answered & FileAnswer {
  if ('result' in report) return { uri, ...report.result };
  return { uri, total: 0, items: [], hints: [], hintCodes: [], error: { message: report.failure } };
}
