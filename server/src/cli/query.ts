import { frameOf, type Layout, recordOf } from '../export/formats';
import { type Searching, searchTask, tableTask } from '../tasks/command-line';
import { JSON_COMMA, type Listing } from '../tasks/listing';
import { forEachDocument } from './documents';
import { findInputs, type Inputs } from './inputs';
import { print, Status } from './output';
import { Search, type SearchOptions } from './search';
import { terminalForOutput } from './terminal';

export interface QueryOptions extends SearchOptions, Listing {
  /** False after --no-filename. */
  filename: boolean;
  csv?: boolean;
  quiet?: boolean;
  recover?: boolean;
}

export async function query(expression: string, given: string[], options: QueryOptions): Promise<Status> {
  const { quiet, recover } = options;
  const inputs = await findInputs(given, options);
  const search = new Search(expression, options, inputs.areSeveral);
  const withFilename = options.filename && (options.withFilename ?? inputs.areSeveral);
  const listing = quiet ? undefined : { ...options, withFilename, terminal: terminalForOutput() };
  let hasPrinted = false;
  const paramsFor = (name: string): Searching & { listing?: Listing } => ({
    name,
    recover,
    listing,
    query: search.queryFor(name),
  });
  const list = (): Promise<Status> =>
    forEachDocument(inputs, searchTask, paramsFor, ({ name }, { found, entries }) => {
      search.take(name, found);
      for (const entry of entries) {
        print(options.json && !hasPrinted ? entry.replace(JSON_COMMA, '[') : entry);
        hasPrinted = true;
      }
      return found.count > 0;
    });
  const status = await (options.csv && !quiet ? tabulate(inputs, search, paramsFor, withFilename) : list());
  if (listing?.json) print(hasPrinted ? '\n]\n' : '[]\n');
  search.requirePrefixes();
  if (!quiet) search.explainIfEmpty();
  return status;
}

async function tabulate(
  inputs: Inputs,
  search: Search,
  paramsFor: (name: string) => Searching,
  namesFiles: boolean,
): Promise<Status> {
  const records: { file: string; fields: Map<string, string> }[] = [];
  const columns = new Set<string>();
  const status = await forEachDocument(inputs, tableTask, paramsFor, ({ name }, { found, rows }) => {
    search.take(name, found);
    for (const fields of rows) {
      records.push({ file: name, fields });
      for (const column of fields.keys()) columns.add(column);
    }
    return found.count > 0;
  });
  const layout: Layout = { format: 'csv', isFile: false, namesFiles, columns: [...columns] };
  if (records.length > 0) print(frameOf(layout).head);
  for (const { file, fields } of records) print(recordOf(fields, layout, file));
  return status;
}
