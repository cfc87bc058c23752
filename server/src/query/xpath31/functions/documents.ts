// Sections 14.6 and 14.7: reading files through the query's loader, parsing and serializing.
import { Dtd } from '../../../tree/dtd/dtd';
import { unlessRefused } from '../../../tree/errors';
import { NameTable } from '../../../tree/node';
import { parse, parseContent } from '../../../tree/parse';
import { NamespaceScope } from '../../../tree/parser/scope';
import { SourceText } from '../../../tree/source-text';
import { Tree } from '../../../tree/tree';
import { AccessError, type FileLoader } from '../../engine';
import { uri } from '../model/atomics';
import type { DynamicContext } from '../model/dynamic-context';
import { fail } from '../model/errors';
import type { NodeItem } from '../model/items';
import { define, defineLifted } from './define';
import { Serializer } from './serialize';

/** A text declaration, which must name an encoding. */
const TEXT_DECLARATION = /^<\?xml(?:\s+version\s*=\s*(["'])1\.\d+\1)?\s+encoding\s*=\s*(["'])[A-Za-z][\w.-]*\2\s*\?>/;
/** The memory that even the smallest tree takes, counted in items. */
const TREE_WEIGHT = 500;

/** Gives the document node. */
export function addDocument(xml: string, run: DynamicContext): NodeItem {
  return addTree(parse(xml), run);
}

function addTree(tree: Tree, run: DynamicContext): NodeItem {
  const problem = tree.limitError ?? tree.errors.at(0)?.message;
  if (problem !== undefined) fail('FODC0006', `The text is not well-formed XML: ${problem}`);
  run.spend(TREE_WEIGHT + tree.size);
  return run.forest.add(tree);
}

function addFragment(given: string, run: DynamicContext): NodeItem {
  const [text, names] = [given.replace(TEXT_DECLARATION, ''), new NameTable()];
  const content = parseContent(text, { scope: new NamespaceScope(names), depth: 1 }, names, () => new Dtd(0));
  return addTree(new Tree(new SourceText(text), content), run);
}

/** Gives a failure the specification's code, or `ifMissing` in its place. */
function reading<T>({ forest }: DynamicContext, code: string, read: (loader: FileLoader) => T, ifMissing?: T): T {
  const action = (): T => read(forest.query.loader ?? fail(code, 'Here a query reads only its document, and no file.'));
  // A refusal stays an error, since false would say that the file is not there.
  return unlessRefused(action, (error) =>
    ifMissing === undefined || error instanceof AccessError ? fail(code, error.message) : ifMissing,
  );
}

export function textAt(href: string, encoding: string | undefined, run: DynamicContext): string {
  return reading(run, 'FOUT1170', (loader) => loader.text(href, run.baseUri, encoding));
}

function listed(href: string | undefined, run: DynamicContext): string[] {
  if (href === undefined) fail('FODC0002', 'Name a folder, a glob or an archive, as in collection("invoices").');
  return reading(run, 'FODC0002', (loader) => loader.list(href, run.baseUri));
}

export const DOCUMENTS = [
  defineLifted('parse-xml', ['xs:string?'], 'document-node(element(*))?', addDocument),
  defineLifted('parse-xml-fragment', ['xs:string?'], 'document-node()?', addFragment),
  define('serialize', ['item()*', 'item()?='], 'xs:string', (items, parameters, run) =>
    new Serializer(parameters, run).write(items),
  ),

  defineLifted('doc', ['xs:string?'], 'document-node()?', (href, run) =>
    run.forest.addFile(reading(run, 'FODC0002', (loader) => loader.document(href, run.baseUri))),
  ),
  define('doc-available', ['xs:string?'], 'xs:boolean', (href, run) =>
    href === undefined ? false : reading(run, 'FODC0002', (loader) => !!loader.document(href, run.baseUri), false),
  ),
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
    return reading(run, 'FOUT1170', (loader) => loader.text(href, run.baseUri, encoding) !== undefined, false);
  }),
];
