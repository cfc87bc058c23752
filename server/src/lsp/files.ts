// The requests that are about several files: finding, querying, exporting, summarising and comparing them.
import { posix } from 'node:path';
import { ProgressType } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { checkIndent } from '../edits/format';
import { decode } from '../files/decode';
import { findInFolder, withoutAliases } from '../files/find';
import { findInArchive } from '../files/find-named';
import { readContent, statsOf } from '../files/read';
import { FileSink, TextSink } from '../files/sinks';
import { FORMATS, frameOf, type OutputOptions } from '../output/formats';
import { rowsOf } from '../output/summary';
import { EXPORT_FORMATS, type ExportParams, type ExportResult } from '../protocol';
import type { FileAnswer, FilesQuestion, QueryFilesParams, QueryFilesResult, SummaryResult } from '../protocol';
import { errorInExpression } from '../query/run-query';
import { emptySummary, mergeSummary } from '../summary/summary';
import { requireWellFormed } from '../tasks/command-line';
import { diffTask } from '../tasks/diff';
import { uriOf } from '../tasks/file-loader';
import { answerTask, columnsTask, exportTask } from '../tasks/files';
import type { Asked } from '../tasks/questions';
import { type Summarizing, summaryTask } from '../tasks/summary';
import { describeFailure, type Task } from '../tasks/task';
import { XenError } from '../tree/errors';
import { pathOf, type XmlDocument } from './documents';
import { requireStrings, requireUris } from './params';
import { accessFor } from './query';
import { answerOf, runOnDocuments } from './run-on-documents';
import type { Server } from './server';

const BATCH_MS = 100;
const ANSWERS = new ProgressType<FileAnswer[]>();
/** A document with more characters goes to a worker at once, so that no hover waits for its summary. */
const MAX_SUMMARY_IN_PROCESS = 200_000;

export function serveFiles(server: Server): void {
  server.handle('xen/findFiles', async (params, signal) => {
    requireStrings(params, 'folder');
    const [folder, root] = [params.folder, params.root ?? params.folder].map((uri) => URI.parse(uri).fsPath);
    const search = { ...params, root, hidden: true, signal };
    const isArchive = statsOf(folder)?.isFile();
    const found = isArchive
      ? findInArchive(folder, '', { html: params.html, hidden: true })
      : await findInFolder(folder, search);
    // A query on `archive!/` says why it could not be listed.
    const [files, unreadable] = [found.files, found.faults ? [`${folder}!/`] : found.unreadable];
    return {
      uris: (params.followSymlinks ? withoutAliases(files) : files).map(uriOf),
      ...(unreadable.length > 0 && { unreadable: unreadable.map(uriOf) }),
    };
  });
  server.handleOrRefuse('xen/queryFiles', { files: [] }, (params, signal) => queryFiles(server, params, signal));
  server.handleOrRefuse('xen/export', { text: '', count: 0 }, (params, signal) => exportFiles(server, params, signal));
  server.handleOrRefuse('xen/summary', { rows: [], warnings: [] }, (params, signal) =>
    summarizeFiles(server, requireUris(params?.uris), signal),
  );
  server.handleOrRefuse('xen/diff', { items: [], total: 0, warnings: [] }, async (params, signal) => {
    requireStrings(params, 'uri', 'leftUri');
    await server.documents.prepare({ uri: params.leftUri });
    const [left, { uri, tree }] = [params.leftUri, params.uri].map((each) => wellFormed(server, each));
    // Only the user's expressions can run for ever.
    const task = { ...diffTask, alwaysEnds: !params.ignore?.length && !params.keys };
    const options = server.settings.applyTo(params, params.uri);
    return server.perform(task, { uri, tree, others: [left.tree] }, options, signal);
  });
  server.handleOrRefuse('xen/unpack', { text: '' }, (params) => {
    requireStrings(params, 'uri');
    const path = pathOf(params.uri);
    if (!path) throw new XenError('Only a file on disk can be unpacked.');
    return { text: decode(readContent(path).bytes, { fileName: path }).text };
  });
}

async function queryFiles(server: Server, params: QueryFilesParams, signal: AbortSignal): Promise<QueryFilesResult> {
  const { uris, html, together, partialResultToken } = params;
  const questionFor = questionsOf(server, params);
  const error = errorInExpression(params);
  if (error) return { files: [], error };

  const files: FileAnswer[] = [];
  const send = (): void => {
    if (partialResultToken === undefined || files.length === 0) return;
    void server.connection.sendProgress(ANSWERS, partialResultToken, files.splice(0));
  };
  const timer = setInterval(send, BATCH_MS);
  try {
    const sampling = { limit: 1, explains: uris.length === 1 };
    const visits = uris.map((uri) => ({ uri, params: [{ ...questionFor(uri), ...sampling }] }));
    for await (const [{ uri }, [report]] of runOnDocuments(server, answerTask, visits, signal, { html, together }))
      files.push(answerOf(uri, report));
  } finally {
    clearInterval(timer);
    send();
  }
  return { files };
}

/** The question for each file, under its folder's settings. Without the list of files, which each job would otherwise carry. */
function questionsOf(server: Server, params: FilesQuestion): (uri: string) => Asked {
  requireStrings(params, 'expression');
  const { uris, expression, dialect, context, within, namespaces, strictNamespaces, variables } = params;
  requireUris(uris);
  const access = uris.length > 0 ? accessFor(server, params) : undefined;
  const question = { expression, dialect, context, within, namespaces, strictNamespaces, variables, access };
  return (uri) => server.settings.applyTo(question, uri);
}

/** A file that cannot answer fails the whole export, since a table with rows missing would pass for complete. */
async function exportFiles(server: Server, params: ExportParams, signal: AbortSignal): Promise<ExportResult> {
  const questionFor = questionsOf(server, params);
  const { uris, names = uris, namesFiles = uris.length > 1, format, target, rounded, html, together } = params;
  const indent = format === 'xml' || format === 'json' ? params.indent : undefined;
  if (indent !== undefined) checkIndent(indent);
  if (!EXPORT_FORMATS.includes(format)) throw new XenError(`The format must be one of ${EXPORT_FORMATS.join(', ')}.`);

  const files = uris.map((uri, at) => (together ? '' : (names[at] ?? uri)));
  async function* overFiles<P, R>(task: Task<P, R>, paramsFor: (uri: string, file: string) => P): AsyncGenerator<R> {
    const visits = uris.map((uri, at) => ({ uri, file: files[at], params: [paramsFor(uri, files[at])] }));
    const options = { isBulky: true, html, together };
    for await (const [{ file }, [report]] of runOnDocuments(server, task, visits, signal, options)) {
      if ('failure' in report) throw new XenError(together ? report.failure : `${file}: ${report.failure}`);
      yield report.result;
    }
  }

  // A pass of its own finds the columns, so that no row has to wait in memory for the last of them.
  const columns = new Set<string>();
  if (FORMATS[format].record) {
    for await (const found of overFiles(columnsTask, questionFor)) found.forEach((column) => columns.add(column));
  }
  const isFile = target !== undefined || indent !== undefined;
  const output: OutputOptions = { format, target: isFile ? 'file' : 'clipboard', namesFiles, columns: [...columns] };
  const { head, separator, tail } = frameOf(output);
  const options = { output, rounded, indent, isOnly: uris.length === 1 };
  return exportTo(target, async (sink) => {
    let count = 0;
    let standsAlone = false;
    for await (const part of overFiles(exportTask, (uri, file) => ({ ...questionFor(uri), ...options, file }))) {
      standsAlone = indent !== undefined && options.isOnly && part.count === 1;
      if (part.count > 0) await sink.write((standsAlone ? '' : count > 0 ? separator : head) + part.text);
      count += part.count;
    }
    await sink.write(standsAlone ? '\n' : count > 0 ? tail : head + tail);
    return count;
  });
}

/** Without a target, the result holds the text. `write` returns the number of matches or rows. */
export async function exportTo(
  target: string | undefined,
  write: (sink: TextSink | FileSink) => Promise<number>,
): Promise<ExportResult> {
  if (target !== undefined && !/^file:/i.test(target)) throw new XenError('The target must be a file: URI.');
  const sink = target === undefined ? new TextSink() : new FileSink(URI.parse(target).fsPath);
  try {
    const count = await write(sink);
    return { text: sink.finish(), count };
  } finally {
    sink.close();
  }
}

async function summarizeFiles(server: Server, uris: string[], signal: AbortSignal): Promise<SummaryResult> {
  const isOnlyFile = uris.length === 1;
  const paramsFor = (uri: string): Summarizing => ({ name: nameOf(uri), recover: true, isOnlyFile });
  const visits = uris.map((uri) => ({ uri, params: [server.settings.applyTo(paramsFor(uri), uri)] }));
  const summary = emptySummary();
  const warnings: string[] = [];
  const isBulky = isOnlyFile && (server.documents.open(uris[0])?.text.length ?? Infinity) > MAX_SUMMARY_IN_PROCESS;
  for await (const [{ uri }, [report]] of runOnDocuments(server, summaryTask, visits, signal, { isBulky })) {
    warnings.push(...('result' in report ? report.result.warnings : [`${nameOf(uri)}: ${report.failure}`]));
    if ('result' in report) mergeSummary(summary, report.result.summary);
  }
  return { rows: rowsOf(summary), warnings };
}

/** Any error names the document, since a comparison has two. */
function wellFormed({ documents }: Server, uri: string): XmlDocument {
  try {
    const document = documents.get({ uri });
    requireWellFormed(document.tree, { name: nameOf(uri) });
    return document;
  } catch (error) {
    throw new XenError(describeFailure(nameOf(uri), error));
  }
}

function nameOf(uri: string): string {
  return posix.basename(URI.parse(uri).path);
}
