import type { CancellationToken } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { checkIndent } from '../edits/format';
import { FileSink, TextSink } from '../files/sinks';
import { FORMATS, frameOf, type OutputOptions } from '../output/formats';
import { EXPORT_FORMATS, type ExportParams, type ExportResult } from '../protocol';
import { columnsTask, exportTask } from '../tasks/files';
import type { Task } from '../tasks/task';
import { XenError } from '../tree/xen-error';
import { questionsOf } from './files';
import { Server } from './server';
import { runOnDocuments } from './run-on-documents';

export function serveExports(server: Server): void {
  server.handleOrRefuse('xen/export', { text: '', count: 0 }, (params, token) => exportMatches(server, params, token));
}

/** A file that cannot answer fails the whole export, since a table with rows missing would pass for complete. */
async function exportMatches(server: Server, params: ExportParams, token: CancellationToken): Promise<ExportResult> {
  const questionFor = questionsOf(server, params);
  const { uris, names = uris, namesFiles = uris.length > 1, format, target, rounded, html, together } = params;
  const indent = format === 'xml' ? params.indent : undefined;
  if (indent !== undefined) checkIndent(indent);
  if (!EXPORT_FORMATS.includes(format)) throw new XenError(`The format must be one of ${EXPORT_FORMATS.join(', ')}.`);

  async function* overFiles<P, R>(task: Task<P, R>, paramsFor: (uri: string, file: string) => P): AsyncGenerator<R> {
    const visits = uris.map((uri, at) => ({ uri, params: [paramsFor(uri, together ? '' : (names[at] ?? uri))] }));
    for await (const [{ uri }, [report]] of runOnDocuments(server, task, visits, token, {
      isBulky: true,
      html,
      together,
    })) {
      if ('failure' in report && together) throw new XenError(report.failure);
      if ('failure' in report) throw new XenError(`${names[uris.indexOf(uri)] ?? uri}: ${report.failure}`);
      yield report.result;
    }
  }

  // A pass of its own finds the columns, so that no row has to wait in memory for the last of them.
  const columns = new Set<string>();
  if (FORMATS[format].record) {
    for await (const found of overFiles(columnsTask, questionFor)) found.forEach((column) => columns.add(column));
  }
  const output: OutputOptions = {
    format,
    target: target === undefined && indent === undefined ? 'clipboard' : 'file',
    namesFiles,
    columns: [...columns],
  };
  const { head, separator, tail } = frameOf(output);
  const sink = sinkFor(target);
  try {
    let count = 0;
    const options = { output, rounded, indent, isOnlyFile: uris.length === 1 };
    let standsAlone = false;
    for await (const part of overFiles(exportTask, (uri, file) => ({ ...questionFor(uri), ...options, file }))) {
      standsAlone = indent !== undefined && options.isOnlyFile && part.count === 1;
      if (part.count > 0) await sink.write((standsAlone ? '' : count > 0 ? separator : head) + part.text);
      count += part.count;
    }
    await sink.write(standsAlone ? '\n' : count > 0 ? tail : head + tail);
    return { text: sink.finish(), count };
  } finally {
    sink.close();
  }
}

export function sinkFor(target: string | undefined): TextSink | FileSink {
  if (target !== undefined && !/^file:/i.test(target)) throw new XenError('The target must be a file: URI.');
  return target === undefined ? new TextSink() : new FileSink(URI.parse(target).fsPath);
}
