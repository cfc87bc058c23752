import { FORMATS } from '../output/formats';
import { type LineOptions, showsPreviews } from '../output/lines';
import { EXPORT_FORMATS, type ExportFormat } from '../protocol';
import { type Row, searchTask } from '../tasks/command-line';
import { XenError } from '../tree/xen-error';
import { forEachDocument } from './documents';
import { findInputs } from './inputs';
import { isatty, print, type Status, STDOUT } from './output';
import { Search, type SearchOptions } from './search';

export interface QueryOptions
  extends SearchOptions, Omit<LineOptions, 'format' | 'target'>, Partial<Record<ExportFormat, boolean>> {
  withFilename?: boolean;
  filename: boolean;
  quiet?: boolean;
  recover?: boolean;
}

export async function query(expression: string, given: string[], options: QueryOptions): Promise<Status> {
  const { quiet, recover } = options;
  if (options.withNamespaces && !options.xml) throw new XenError('--with-namespaces needs --xml.');
  const inputs = await findInputs(given, options);
  const search = new Search(expression, options, inputs.areSeveral);
  const output: LineOptions = {
    ...options,
    format: EXPORT_FORMATS.find((format) => options[format]) ?? 'values',
    target: 'command',
    namesFiles: options.filename && (options.withFilename ?? inputs.areSeveral),
    terminal: isatty(STDOUT) ? (process.env.NO_COLOR || process.env.TERM === 'dumb' ? 'plain' : 'colour') : undefined,
  };
  const keepsDigits = !quiet && !options.count && !options.filesWithMatches && !showsPreviews(output);
  const { record } = FORMATS[output.format];
  const printer = new Printer(output);
  // A table's columns are known only once every document has answered, so its rows have to wait.
  const table: Row[] = [];
  const status = await forEachDocument(
    inputs,
    searchTask,
    (name) => ({ name, recover, output: quiet ? undefined : output, query: search.queryFor(name) }),
    ({ name }, { found, lines, rows }) => {
      search.take(name, found);
      if (keepsDigits) search.explainNoise(name, found);
      for (const line of lines) printer.print(line);
      for (const row of rows) table.push(row);
      return found.count > 0;
    },
  );
  const columns = new Set<string>();
  for (const [, fields] of table) for (const column of fields.keys()) columns.add(column);
  output.columns = [...columns];
  for (const [file, fields] of table) printer.print(record!(fields, output, file));
  if (!quiet) printer.finish();
  search.requirePrefixes();
  if (!quiet) search.explainIfEmpty();
  return status;
}

/** Puts the format's frame round the lines. */
class Printer {
  private hasPrinted = false;

  constructor(private readonly options: LineOptions) {}

  print(line: string): void {
    const frame = this.hasPrinted ? undefined : FORMATS[this.options.format].frame?.(this.options);
    print(frame ? frame.head + line.slice(frame.separator.length) : line);
    this.hasPrinted = true;
  }

  finish(): void {
    const { frame, record } = FORMATS[this.options.format];
    const { head = '', tail = '' } = frame?.(this.options) ?? {};
    if (this.hasPrinted) print(tail);
    // Without a match, a table has no columns, and any other frame closes at once, as in [].
    else if (!record) print(head.trimEnd() + tail.trimStart());
  }
}
