// The summary of documents, and JSON.
import { posix } from 'node:path';
import { URI } from 'vscode-uri';
import { rowsOf } from '../output/summary';
import { emptySummary, mergeSummary } from '../summary/summary';
import { fromJsonTask } from '../tasks/json';
import { withSettings } from '../tasks/questions';
import { summaryTask } from '../tasks/summary';
import { parse } from '../tree/parse';
import { NO_DOCUMENT } from '../workers/job';
import { requireStrings, requireUris } from './params';
import { runOnDocuments } from './run-on-documents';
import type { Server } from './server';

/** A document with more characters goes to a worker at once, so that no hover waits for its summary. */
const MAX_IN_PROCESS = 200_000;

export function serveSummaries(server: Server): void {
  server.handleOrRefuse('xen/summary', { rows: [], warnings: [] }, async (params, token) => {
    const uris = requireUris(params?.uris);
    const isOnlyFile = uris.length === 1;
    const visits = uris.map((uri) => {
      const name = posix.basename(URI.parse(uri).path);
      return { uri, params: [{ name, recover: true, isOnlyFile, ...withSettings({}, server.settings.of(uri)) }] };
    });
    const summary = emptySummary();
    const warnings: string[] = [];
    const isBulky = isOnlyFile && (server.documents.open(uris[0])?.text.length ?? Infinity) > MAX_IN_PROCESS;
    for await (const [visit, [report]] of runOnDocuments(server, summaryTask, visits, token, { isBulky })) {
      warnings.push(...('result' in report ? report.result.warnings : [`${visit.params[0].name}: ${report.failure}`]));
      if ('result' in report) mergeSummary(summary, report.result.result);
    }
    return { rows: rowsOf(summary), warnings };
  });
  server.handleOrRefuse('xen/fromJson', { xml: '', warnings: [] }, (params, token) => {
    requireStrings(params, 'text');
    return server.perform(fromJsonTask, { uri: 'untitled:', tree: parse(NO_DOCUMENT.text) }, params, token);
  });
}
