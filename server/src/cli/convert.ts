import { convert } from '../codegen/builders/convert';
import { fromJson, readJson, whyRootIsNeeded } from '../edits/from-json';
import { decodeText } from '../files/decode';
import { readContent } from '../files/read';
import { toJson } from '../output/json';
import { isBuilt, type Match, nodeIn, type TreeNode } from '../query/engine';
import { queryOn, search } from '../tasks/command-line';
import { formatted } from '../tasks/extract';
import { DOCUMENT, Kind } from '../tree/node';
import { parseWithinLimits } from '../tree/parse';
import { Tree } from '../tree/tree';
import { XenError } from '../tree/xen-error';
import { inputAt, reportFailure, withDocument } from './documents';
import { STDIN } from './inputs';
import { onTerminal, print, report, Status } from './output';
import { Search, type SearchOptions } from './search';

export interface ConvertOptions extends SearchOptions {
  program?: boolean;
  loops?: boolean;
  select?: string;
  array?: string[];
  root?: string;
}

const INDENT = '  ';
/** The flags that only some targets take. */
const FLAGS = { json: ['select', 'array'], xml: ['root'], code: ['select', 'program', 'loops'] } as const;

export function convertFile(target: string, file: string | undefined, options: ConvertOptions): Status {
  const taken: readonly string[] = FLAGS[target === 'json' || target === 'xml' ? target : 'code'];
  const given = Object.values(FLAGS).flatMap((flags) => flags.filter((flag) => options[flag] !== undefined));
  const stray = given.find((flag) => !taken.includes(flag));
  if (stray) throw new XenError(`--${stray} does not apply to the target ${target}.`);
  if (target === 'xml') return convertJsonFile(file, options);
  const { program, loops, select } = options;
  return withDocument(file, options, ({ name }, tree) => {
    const matches = select === undefined ? undefined : selected(new Search(select, options), name, tree);
    if (matches?.length === 0 && target !== 'json') return false;
    const nodes = matches?.every(isBuilt) ? parsedAgain(matches) : matches?.map((match) => nodeIn(tree, match));
    const source = nodes?.[0]?.tree ?? tree;
    if (nodes?.includes(undefined)) throw new XenError('The expression gives values, not nodes to convert.');
    if (nodes?.some((each) => each!.tree !== source))
      throw new XenError('The nodes to convert must be of one document.');
    if (target === 'json') {
      const { contents, warnings } = toJson(source, nodes?.map((each) => each!.node) ?? [DOCUMENT], options.array);
      for (const warning of warnings) report(`${name}: ${warning}`);
      const json = JSON.stringify(nodes ? contents : contents[0], null, INDENT);
      print(`${onTerminal(json)}\n`);
      return contents.length > 0;
    }
    const form = program ? 'program' : 'snippet';
    const selection = nodes?.map((each) => each!.node) ?? 'document';
    const { code, imports, warnings } = convert(source, { target, form, loops }, selection);
    for (const warning of warnings) report(`${name}: ${warning}`);
    if (!program && imports.length > 0) print(`${imports.join('\n')}\n\n`);
    print(program ? code : `${code}\n`);
    return true;
  });
}

function convertJsonFile(file: string | undefined, { root, encoding = 'utf-8' }: ConvertOptions): Status {
  const input = inputAt(file || STDIN);
  try {
    const json = readJson(decodeText(readContent(input.path === STDIN ? 0 : input.path).bytes, encoding));
    const why = root === undefined && whyRootIsNeeded(json);
    if (why) throw new XenError(`${why} Name a root element with --root.`);
    print(`${onTerminal(formatted(fromJson(json, root).source.toString(), INDENT).xml)}\n`);
    return Status.Found;
  } catch (error) {
    reportFailure(input, error);
    return Status.Error;
  }
}

/** The converter reads a tree's text, which built nodes lack. */
function parsedAgain(built: { node: TreeNode }[]): TreeNode[] {
  if (built.some(({ node }) => node.tree.kind(node.node) === Kind.Attribute)) {
    throw new XenError('A built attribute cannot be converted without an element.');
  }
  const tree = parseWithinLimits(`<_>${built.map(({ node }) => node.tree.sourceOf(node.node)).join('')}</_>`);
  return tree.children(tree.rootElement).map((node) => ({ tree, node }));
}

export function selected(selection: Search, name: string, tree: Tree): Match[] {
  const [{ matches }, found] = search(queryOn(tree, selection.queryFor(name)));
  selection.take(name, found);
  selection.explainIfEmpty();
  return Array.from(matches);
}
