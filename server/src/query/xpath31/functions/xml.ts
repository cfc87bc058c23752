// Section 14.7: parsing and serializing.
import { Dtd } from '../../../tree/dtd/dtd';
import { NameTable } from '../../../tree/names';
import { parse, parseContent } from '../../../tree/parse';
import { NamespaceScope } from '../../../tree/parser/scope';
import { SourceText } from '../../../tree/source-text';
import { Tree } from '../../../tree/tree';
import { fail } from '../model/errors';
import type { NodeItem } from '../model/items';
import type { DynamicContext } from '../model/dynamic-context';
import { define } from './define';
import { outputOptionsOf, type OutputOptions } from './output-options';
import { serializeItems } from './serialize';

/** A text declaration, which must name an encoding. */
const TEXT_DECLARATION = /^<\?xml(?:\s+version\s*=\s*(["'])1\.\d+\1)?\s+encoding\s*=\s*(["'])[A-Za-z][\w.-]*\2\s*\?>/;
/** The memory that even the smallest tree takes, counted in items. */
const TREE_WEIGHT = 500;

/** Reading the options takes longer than writing a small element. */
let defaults: OutputOptions | undefined;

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

function parseFragment(given: string): Tree {
  const [text, names] = [given.replace(TEXT_DECLARATION, ''), new NameTable()];
  return new Tree(
    new SourceText(text),
    parseContent(text, { scope: new NamespaceScope(names), depth: 1 }, names, () => new Dtd(0)),
  );
}

export const XML_FUNCTIONS = [
  define('parse-xml', ['xs:string?'], 'document-node(element(*))?', (text, run) =>
    text === undefined ? undefined : addDocument(text, run),
  ),
  define('parse-xml-fragment', ['xs:string?'], 'document-node()?', (text, run) =>
    text === undefined ? undefined : addTree(parseFragment(text), run),
  ),
  define('serialize', ['item()*', 'item()?='], 'xs:string', (items, parameters, run) => {
    const options =
      parameters === undefined ? (defaults ??= outputOptionsOf(undefined, run)) : outputOptionsOf(parameters, run);
    return serializeItems(items, options, run.forest);
  }),
];
