// Sections 14.6 and 17.5.2: the functions that read files. They get them from the query's loader.
import { XenError } from '../../../tree/errors';
import { AccessError, type FileLoader } from '../../engine';
import { uri } from '../model/atomics';
import type { DynamicContext } from '../model/dynamic-context';
import { fail } from '../model/errors';
import { define, defineLifted } from './define';
import { parseJsonWith } from './json';

/** Gives a failure the specification's code. */
function reading<T>({ forest: { query } }: DynamicContext, code: string, read: (loader: FileLoader) => T): T {
  try {
    return query.loader ? read(query.loader) : fail(code, 'Here a query reads only its document, and no file.');
  } catch (error) {
    if (!(error instanceof XenError)) throw error;
    return fail(code, error.message);
  }
}

/** A refusal stays an error, since false would say that the file is not there. */
function succeeds(read: () => unknown): boolean {
  try {
    read();
    return true;
  } catch (error) {
    if (error instanceof XenError && !(error instanceof AccessError)) return false;
    throw error;
  }
}

function textAt(href: string, encoding: string | undefined, run: DynamicContext): string {
  return reading(run, 'FOUT1170', (loader) => loader.text(href, run.baseUri, encoding));
}

function listed(href: string | undefined, run: DynamicContext): string[] {
  if (href === undefined) fail('FODC0002', 'Name a folder, a glob or an archive, as in collection("invoices").');
  return reading(run, 'FODC0002', (loader) => loader.list(href, run.baseUri));
}

export const FILE_FUNCTIONS = [
  defineLifted('doc', ['xs:string?'], 'document-node()?', (href, run) =>
    run.forest.addFile(reading(run, 'FODC0002', (loader) => loader.document(href, run.baseUri))),
  ),
  define('doc-available', ['xs:string?'], 'xs:boolean', (href, run) => {
    if (href === undefined) return false;
    return reading(run, 'FODC0002', (loader) => succeeds(() => loader.document(href, run.baseUri)));
  }),
  define('collection', ['xs:string?='], 'item()*', (href, run) => {
    const uris = listed(href, run);
    return reading(run, 'FODC0002', (loader) => loader.documents(uris)).map((file) => run.forest.addFile(file));
  }),
  define('uri-collection', ['xs:string?='], 'xs:anyURI*', (href, run) => listed(href, run).map(uri)),
  defineLifted('unparsed-text', ['xs:string?', 'xs:string='], 'xs:string?', textAt),
  defineLifted('unparsed-text-lines', ['xs:string?', 'xs:string='], 'xs:string*', (href, encoding, run) => {
    const lines = textAt(href, encoding, run).split(/\r\n?|\n/);
    run.spend(lines.length);
    return lines.at(-1) === '' ? lines.slice(0, -1) : lines;
  }),
  define('unparsed-text-available', ['xs:string?', 'xs:string='], 'xs:boolean', (href, encoding, run) => {
    if (href === undefined) return false;
    return reading(run, 'FOUT1170', (loader) => succeeds(() => loader.text(href, run.baseUri, encoding)));
  }),
  define('json-doc', ['xs:string?', 'map(*)='], 'item()?', (href, options, run) =>
    parseJsonWith(href === undefined ? undefined : textAt(href, undefined, run), options, run),
  ),
];
