// One task over the documents that a list of URIs names.
import type { CancellationToken } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import type { FileAnswer } from '../protocol';
import { failureOf } from '../query/run-query';
import type { Answered } from '../tasks/files';
import type { Report, Task } from '../tasks/task';
import { NO_DOCUMENT } from '../workers/job';
import { runOnEach } from '../workers/run-on-each';
import { signalOf } from './cancellation';
import type { Wanted } from './documents';
import { Server } from './server';

const LOOK_AHEAD = 256;
const LOOK_AHEAD_IF_BULKY = 2;

export interface DocumentWork<Params> {
  uri: string;
  /** The task runs once for each. */
  params: Params[];
}

export interface RunOptions extends Omit<Wanted, 'uri'> {
  /** The results are large: they are made in a worker, a few at a time, and take as long as they need. */
  isBulky?: boolean;
}

/** An open document answers from its tree, as does a lone file. The rest are parsed in workers, and forgotten. */
export function runOnDocuments<Params, Result>(
  server: Server,
  task: Task<Params, Result>,
  visits: DocumentWork<Params>[],
  token: CancellationToken,
  { isBulky = false, html, together }: RunOptions = {},
): AsyncGenerator<[DocumentWork<Params>, Report<Result>[]]> {
  return runOnEach(task, visits, {
    lookAhead: isBulky ? LOOK_AHEAD_IF_BULKY : LOOK_AHEAD,
    jobFor({ uri, params: asked }) {
      const params = asked.map((each) => ({ ...each, uri }));
      if (together) return isBulky ? { source: NO_DOCUMENT, params } : undefined;
      const open = server.documents.open(uri);
      if (open && !isBulky) return undefined;
      if (open) return { source: { text: open.text }, how: { html: html || open.tree.readAs === 'html' }, params };
      if (!/^file:/i.test(uri) || (visits.length === 1 && !isBulky)) return undefined;
      const seconds = isBulky ? 0 : server.timeLimitFor(uri);
      return { source: { file: URI.parse(uri).fsPath }, how: { html }, params, seconds };
    },
    runHere: (visit) => inProcess(server, task, { ...visit, html, together }, token),
    signal: signalOf(token),
  });
}

async function inProcess<Params, Result>(
  server: Server,
  task: Task<Params, Result>,
  { params, ...wanted }: DocumentWork<Params> & Wanted,
  token: CancellationToken,
): Promise<Report<Result>[]> {
  const reports: Report<Result>[] = [];
  for (const each of params) {
    // Lets other requests in between one run and the next.
    await new Promise(setImmediate);
    await server.documents.prepare(wanted);
    try {
      reports.push({
        result: await server.perform(task, server.documents.get(wanted), { ...each, uri: wanted.uri }, token),
      });
    } catch (error) {
      reports.push({ failure: failureOf(error).message });
    }
  }
  return reports;
}

export function answerOf(uri: string, report: Report<Answered>): FileAnswer {
  if ('result' in report) return { uri, ...report.result };
  return { uri, total: 0, items: [], hints: [], hintCodes: [], error: { message: report.failure } };
}
