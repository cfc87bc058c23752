import { convert } from '../codegen/builders/convert';
import { isBuilt, type Match, nodeIn, type TreeNode } from '../query/engine';
import { queryOn, search } from '../tasks/command-line';
import { Kind } from '../tree/node';
import { parseWithinLimits } from '../tree/parse';
import { Tree } from '../tree/tree';
import { XenError } from '../tree/xen-error';
import { withDocument } from './documents';
import { print, report, type Status } from './output';
import { Search, type SearchOptions } from './search';

export interface ConvertOptions extends SearchOptions {
  program?: boolean;
  loops?: boolean;
  select?: string;
}

export function convertFile(target: string, file: string | undefined, options: ConvertOptions): Status {
  const { program, loops, select } = options;
  return withDocument(file, options, ({ name }, tree) => {
    const matches = select === undefined ? undefined : selected(new Search(select, options), name, tree);
    if (matches?.length === 0) return false;
    const nodes = matches?.every(isBuilt) ? parsedAgain(matches) : matches?.map((match) => nodeIn(tree, match));
    const source = nodes?.[0]?.tree ?? tree;
    if (nodes?.includes(undefined)) throw new XenError('The expression gives values, not nodes to convert.');
    if (nodes?.some((each) => each!.tree !== source))
      throw new XenError('The nodes to convert must be of one document.');
    const form = program ? 'program' : 'snippet';
    const selection = nodes?.map((each) => each!.node) ?? 'document';
    const { code, imports, warnings } = convert(source, { target, form, loops }, selection);
    for (const warning of warnings) report(`${name}: ${warning}`);
    if (!program && imports.length > 0) print(`${imports.join('\n')}\n\n`);
    print(program ? code : `${code}\n`);
    return true;
  });
}

/** The converter reads a tree's text, which built nodes lack. */
function parsedAgain(built: { node: TreeNode }[]): TreeNode[] {
  if (built.some(({ node }) => node.tree.kind(node.node) === Kind.Attribute)) {
    throw new XenError('A built attribute cannot be converted without an element.');
  }
  const tree = parseWithinLimits(`<_>${built.map(({ node }) => node.tree.sourceOf(node.node)).join('')}</_>`);
  return tree.children(tree.rootElement).map((node) => ({ tree, node }));
}

function selected(selection: Search, name: string, tree: Tree): Match[] {
  const [{ matches }, found] = search(queryOn(tree, selection.queryFor(name)));
  selection.take(name, found);
  selection.explainIfEmpty();
  return Array.from(matches);
}
