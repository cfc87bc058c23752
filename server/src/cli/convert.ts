import { convert } from '../codegen/builders/convert';
import type { Selection } from '../codegen/builders/markup/select';
import { convertSamples } from '../codegen/models/convert';
import { fromJson, readJson, whyRootIsNeeded } from '../edits/from-json';
import { decodeText } from '../files/decode';
import { readContent } from '../files/read';
import { toJson } from '../output/json';
import type { ConvertOptions as CodeOptions, ConvertResult } from '../protocol';
import { isBuilt, type Match, nodeIn, type TreeNode } from '../query/engine';
import { queryOn, search } from '../tasks/command-line';
import { formatted } from '../tasks/extract';
import { DOCUMENT, Kind, type NodeId } from '../tree/node';
import { parseWithinLimits } from '../tree/parse';
import { Tree } from '../tree/tree';
import { XenError } from '../tree/xen-error';
import { inputAt, reportFailure, withDocument } from './documents';
import { findInputs, STDIN } from './inputs';
import { onTerminal, print, report, Status } from './output';
import { Search, type SearchOptions } from './search';

export interface ConvertOptions extends SearchOptions {
  program?: boolean;
  loops?: boolean;
  function?: string;
  classes?: boolean;
  select?: string;
  array?: string[];
  root?: string;
}

const INDENT = '  ';
/** The flags that only some targets take. */
const FLAGS = {
  json: ['select', 'array'],
  xml: ['root'],
  code: ['select', 'program', 'loops', 'function', 'classes'],
} as const;

export async function convertFiles(target: string, files: string[], options: ConvertOptions): Promise<Status> {
  const taken: readonly string[] = FLAGS[target === 'json' || target === 'xml' ? target : 'code'];
  const given = Object.values(FLAGS).flatMap((flags) => flags.filter((flag) => options[flag] !== undefined));
  const stray = given.find((flag) => !taken.includes(flag));
  if (stray) throw new XenError(`--${stray} does not apply to the target ${target}.`);
  if (options.classes) return convertToClasses(target, files, options);
  if (files.length > 1) throw new XenError('Only --classes takes several files.');
  if (target === 'xml') return convertJsonFile(files[0], options);
  return withDocument(files[0], options, ({ name }, whole) => {
    const [tree, nodes] = selectionIn(name, whole, options);
    if (target === 'json') return printJson(name, tree, nodes, options);
    if (nodes?.length === 0) return false;
    const [selection, settings] = [nodes ?? 'document', codeOptions(target, options)] as const;
    printCode(
      name,
      settings.as ? convertSamples([[tree, selection]], settings) : convert(tree, settings, selection),
      options,
    );
    return true;
  });
}

/** A sample that cannot be read ends it, since the classes would lack what only that one has. */
async function convertToClasses(target: string, given: string[], options: ConvertOptions): Promise<Status> {
  const { files, failures } = await findInputs(given, options);
  if (failures.length > 0) throw new XenError(failures.join('\n'));
  const samples: [Tree, Selection][] = [];
  const statuses = files.map((file) =>
    withDocument(file, options, ({ name }, whole) => {
      const [tree, nodes] = selectionIn(name, whole, options);
      return nodes?.length !== 0 && samples.push([tree, nodes ?? 'document']) > 0;
    }),
  );
  if (statuses.includes(Status.Error)) return Status.Error;
  if (samples.length === 0) return Status.NothingFound;
  printCode(
    files.length > 1 ? 'xen' : inputAt(files[0]).name,
    convertSamples(samples, codeOptions(target, options)),
    options,
  );
  return Status.Found;
}

function codeOptions(target: string, { program, loops, classes, function: name }: ConvertOptions): CodeOptions {
  const as = classes ? 'classes' : name === undefined ? undefined : 'function';
  return { target, form: program ? 'program' : 'snippet', loops, as, name };
}

function printCode(name: string, result: ConvertResult, { program }: ConvertOptions): void {
  for (const warning of result.warnings) report(`${name}: ${warning}`);
  if (!program && result.imports.length > 0) print(`${result.imports.join('\n')}\n\n`);
  print(program ? result.code : `${result.code}\n`);
}

function printJson(name: string, tree: Tree, nodes: NodeId[] | undefined, { array }: ConvertOptions): boolean {
  const { contents, warnings } = toJson(tree, nodes ?? [DOCUMENT], array);
  for (const warning of warnings) report(`${name}: ${warning}`);
  print(`${onTerminal(JSON.stringify(nodes ? contents : contents[0], null, INDENT))}\n`);
  return contents.length > 0;
}

/** The nodes that --select finds, and the tree that they are in. */
function selectionIn(name: string, tree: Tree, options: ConvertOptions): [Tree, NodeId[]?] {
  if (options.select === undefined) return [tree];
  const matches = selected(new Search(options.select, options), name, tree);
  const nodes = matches.every(isBuilt) ? parsedAgain(matches) : matches.map((match) => nodeIn(tree, match));
  const source = nodes[0]?.tree ?? tree;
  if (nodes.includes(undefined)) throw new XenError('The expression gives values, not nodes to convert.');
  if (nodes.some((each) => each!.tree !== source)) throw new XenError('The nodes to convert must be of one document.');
  return [source, nodes.map((each) => each!.node)];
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
