import { fstatSync } from 'node:fs';
import { resolve } from 'node:path';
import type { ComputedColumn } from '../output/computed-columns';
import { FORMATS } from '../output/formats';
import { type LineOptions, showsPreviews } from '../output/lines';
import { EXPORT_FORMATS, type ExportFormat } from '../protocol';
import { attempt } from '../query/engine';
import { mayReadFiles } from '../shared/expressions';
import { type Row, type Searched, type SearchParams, searchTask } from '../tasks/command-line';
import { resultOf } from '../tasks/task';
import { XenError } from '../tree/errors';
import { NO_DOCUMENT } from '../workers/job';
import { runHere } from '../workers/run';
import { findInputs, forEachDocument, type Inputs, STDIN, STDIN_NAME } from './inputs';
import { print, report, Status, terminalKind } from './output';
import { pointAt, Search, type SearchOptions } from './search';

export interface QueryOptions
  extends SearchOptions, Omit<LineOptions, 'format' | 'target'>, Partial<Record<ExportFormat, boolean>> {
  withFilename?: boolean;
  filename: boolean;
  quiet?: boolean;
  exitStatus?: boolean;
  together?: boolean;
  column?: ComputedColumn[];
}

type Params = SearchParams & { output?: LineOptions };

export async function query(expression: string, given: string[], options: QueryOptions): Promise<Status> {
  const { quiet, recover, exitStatus, column: chosenColumns } = options;
  if (options.withNamespaces && !options.xml) throw new XenError('--with-namespaces needs --xml.');
  await checkCsvFlags(options);
  const inputs = await findInputs(given, options);
  const isTogether = options.together && inputs.areSeveral;
  const computed = chosenColumns?.map((column) => column.expression).join(' ');
  const search = new Search(expression, { ...options, computed }, inputs.areSeveral && !isTogether);
  const output: LineOptions = {
    ...options,
    format: EXPORT_FORMATS.find((format) => options[format]) ?? 'values',
    target: 'command',
    namesFiles: options.filename && (options.withFilename ?? inputs.areSeveral),
    terminal: terminalKind(),
  };
  const keepsDigits = !quiet && !options.count && !options.filesWithMatches && !showsPreviews(output);
  const { frame, record } = FORMATS[output.format];
  let hasPrinted = false;
  const printLine = (line: string): void => {
    const opening = hasPrinted ? undefined : frame?.(output);
    print(opening ? opening.head + line.slice(opening.separator.length) : line);
    hasPrinted = true;
  };
  // A table's columns are known only once every document has answered, so its rows have to wait.
  const table: Row[] = [];
  const common = { recover, chosenColumns, output: quiet ? undefined : output };
  const paramsFor = (name: string): Params => ({ ...common, name, query: { ...search.queryFor(name), exitStatus } });
  const take = ({ name }: { name: string }, { found, lines, rows }: Searched): boolean => {
    search.take(name, found);
    if (keepsDigits) search.explainNoise(name, found);
    for (const line of lines) printLine(line);
    for (const row of rows) table.push(row);
    return found.count > 0;
  };
  // A query that names its own files need not wait for a document from the terminal.
  const hasNoDocument = given.length === 0 && mayReadFiles(expression) && fstatSync(0).isCharacterDevice();
  const once = isTogether ? askingTogether(inputs, paramsFor('')) : hasNoDocument ? paramsFor(STDIN_NAME) : undefined;
  let status: Status;
  if (once) status = take({ name: 'xen' }, await searchOnce(once)) ? Status.Found : Status.NothingFound;
  else status = await forEachDocument(inputs, searchTask, paramsFor, take);
  // A total is in no file, and a match may be in one that the query has read.
  if (isTogether) output.namesFiles &&= table.some(([file]) => file);
  else output.namesFiles ||= options.filename && table.some(([file]) => ![STDIN_NAME, ...inputs.files].includes(file));
  const columns = new Set(chosenColumns?.map(({ name }) => name));
  for (const [, fields] of table) for (const column of fields.keys()) columns.add(column);
  output.columns = [...columns];
  for (const [file, fields] of table) printLine(record!(fields, output, file));
  if (!quiet) print(hasPrinted ? (frame?.(output)?.tail ?? '') : withoutMatches(output));
  for (const { name } of table.length > 0 ? (chosenColumns ?? []) : [])
    if (!table.some(([, fields]) => fields.get(name))) report(`xen: The column ${name} is empty in every row.`);
  search.requirePrefixes();
  if (!quiet) search.explainIfEmpty();
  return status;
}

/** A file that cannot be read ends it, since a total without that file would pass for complete. */
function askingTogether({ files, failures, how }: Inputs, params: Params): Params {
  if (failures.length > 0) throw new XenError(failures.join('\n'));
  if (files.includes(STDIN)) throw new XenError('--together takes files, not standard input.');
  const together = { ...how, recover: params.recover, files: files.map((name) => ({ name, path: resolve(name) })) };
  const access = { folders: [process.cwd()], ...params.query.access, together };
  return { ...params, query: { ...params.query, access } };
}

async function searchOnce(params: Params): Promise<Searched> {
  const [searched] = await runHere(searchTask, { source: NO_DOCUMENT, params: [params] });
  const result = resultOf(searched);
  result.warnings.forEach(report);
  return result;
}

/** Without a match, a frame closes at once, as in [], and a table has only the columns that were chosen. */
function withoutMatches(output: LineOptions): string {
  const { frame, record } = FORMATS[output.format];
  const { head = '', tail = '' } = frame?.(output) ?? {};
  if (record) return output.columns?.length ? head : '';
  return head.trimEnd() + tail.trimStart();
}

/** A mistake in a column is reported once, and also if nothing matches. */
async function checkCsvFlags(flags: QueryOptions): Promise<void> {
  const stray = !flags.csv && ['column', 'delimiter', 'bom'].find((flag) => flag in flags);
  if (stray) throw new XenError(`--${stray} needs --csv.`);
  for (const { name, expression } of flags.column ?? []) {
    const { checkComputation } = await import('../edits/computed');
    const error = attempt(() => checkComputation(expression));
    if (error) throw new XenError(`The column ${name}: ${pointAt(expression, error)}`);
  }
}
