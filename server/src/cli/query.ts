import { type Searching, searchTask } from '../tasks/command-line';
import { JSON_COMMA, type Listing, showsForReader } from '../tasks/listing';
import { forEachDocument } from './documents';
import { findInputs } from './inputs';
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
  const printsValues = !options.count && !options.filesWithMatches;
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
      if (listing && printsValues && !showsForReader(listing)) search.explainNoise(name, found);
      for (const entry of entries) {
        print(options.json && !hasPrinted ? entry.replace(JSON_COMMA, '[') : entry);
        hasPrinted = true;
      }
      return found.count > 0;
    });
  const status = await (options.csv && !quiet
    ? (await import('./table')).tabulate(inputs, search, paramsFor, withFilename)
    : list());
  if (listing?.json) print(hasPrinted ? '\n]\n' : '[]\n');
  search.requirePrefixes();
  if (!quiet) search.explainIfEmpty();
  return status;
}
