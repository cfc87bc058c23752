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
import { define, defineLifted } from './define';
import { OutputOptions } from './output-options';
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

export const XML_FUNCTIONS = [
  defineLifted('parse-xml', ['xs:string?'], 'document-node(element(*))?', addDocument),
  defineLifted('parse-xml-fragment', ['xs:string?'], 'document-node()?', addFragment),
  define('serialize', ['item()*', 'item()?='], 'xs:string', (items, parameters, run) =>
    new Serializer(new OutputOptions(parameters, run), run.forest).write(items),
  ),
];
