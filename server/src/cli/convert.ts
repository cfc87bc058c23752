// `xen convert` and `xen assertions`, which write a document or the nodes of --select in another language.
import { writeTest } from '../codegen/assertions/write-test';
import type { Selection } from '../codegen/builders/markup/select';
import { convertSamples } from '../codegen/models/convert';
import { fromJson, readJson, whyRootIsNeeded } from '../edits/from-json';
import { inputOf } from '../files/code-input';
import { decodeText } from '../files/decode';
import { readContent } from '../files/read';
import { toJson } from '../output/json';
import type { TestTarget } from '../protocol';
import { isBuilt, isNode, nodeIn, type TreeNode } from '../query/engine';
import { nearest } from '../query/nearest';
import { withImports } from '../shared/targets';
import { formatted } from '../tasks/extract';
import { XenError } from '../tree/errors';
import { DOCUMENT, Kind, type NodeId } from '../tree/node';
import { parseWithinLimits } from '../tree/parse';
import type { Tree } from '../tree/tree';
import { findInputs, howToRead, type Input, inputAt, readDocument, STDIN, withInput } from './inputs';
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
  json: ['select', 'array', 'recover'],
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
  return withInput(files[0], (input) => {
    if (target === 'xml') return printXml(input, options);
    if (target === 'json') return printJson(input, { recover: false, ...options });
    return printCode(input.name, target, sampleIn(input, options), options);
  });
}

export function printAssertions(target: TestTarget, file: string | undefined, options: ConvertOptions): Status {
  return withInput(file, (input) => {
    const [{ path, name }, { select }] = [input, options];
    const tree = readDocument(input, options);
    const matches = select === undefined ? [DOCUMENT] : new Search(select, options).select(name, tree);
    if (matches.length === 0) return false;
    if (!matches.every(isNode)) throw new XenError('The expression must give nodes of the document, not values.');
    const source = path === STDIN ? {} : inputOf(path, howToRead(options), path);
    const { code, warnings } = writeTest(tree, matches, target, source);
    for (const warning of warnings) report(`${name}: ${warning}`);
    print(code);
    return true;
  });
}

/** A sample that cannot be read ends it, since the classes would lack what only that one has. */
async function convertToClasses(target: string, given: string[], options: ConvertOptions): Promise<Status> {
  const { files, failures } = await findInputs(given, options);
  if (failures.length > 0) throw new XenError(failures.join('\n'));
  const samples: [Tree, Selection][] = [];
  const statuses = files.map((file) => withInput(file, (input) => samples.push(...sampleIn(input, options)) > 0));
  if (statuses.includes(Status.Error)) return Status.Error;
  const name = files.length > 1 ? 'xen' : inputAt(files[0]).name;
  return printCode(name, target, samples, options) ? Status.Found : Status.NothingFound;
}

function printCode(name: string, target: string, samples: [Tree, Selection][], options: ConvertOptions): boolean {
  if (samples.length === 0) return false;
  const { program, loops, classes, function: functionName } = options;
  const as = classes ? 'classes' : functionName === undefined ? undefined : 'function';
  const form = program ? 'program' : 'snippet';
  const result = convertSamples(samples, { target, form, loops, as, name: functionName });
  for (const warning of result.warnings) report(`${name}: ${warning}`);
  print(program ? result.code : withImports(result));
  return true;
}

function printJson(input: Input, options: ConvertOptions): boolean {
  const [tree, nodes] = selectionIn(input, options);
  const { contents, warnings } = toJson(tree, nodes ?? [DOCUMENT], options.array);
  for (const warning of [...unknownArrays(tree, options), ...warnings]) report(`${input.name}: ${warning}`);
  print(`${onTerminal(JSON.stringify(nodes ? contents : contents[0], null, INDENT))}\n`);
  return contents.length > 0;
}

/** A warning for each name after --array that no element is written with. */
function unknownArrays(tree: Tree, { array = [] }: ConvertOptions): string[] {
  const elements = tree.names.all.filter(({ kind }) => kind === Kind.Element);
  const written = elements.map(({ qualified }) => qualified);
  return array.flatMap((name) => {
    if (written.includes(name)) return [];
    const near = elements.find(({ local }) => local === name.split(':').at(-1))?.qualified ?? nearest(name, written);
    return `--array ${name} has no effect, since no element has that name.${near ? ` Did you mean ${near}?` : ''}`;
  });
}

function printXml({ file }: Input, { root, encoding = 'utf-8' }: ConvertOptions): boolean {
  const json = readJson(decodeText(readContent(file).bytes, encoding));
  const why = root === undefined && whyRootIsNeeded(json);
  if (why) throw new XenError(`${why} Name a root element with --root.`);
  print(`${onTerminal(formatted(fromJson(json, root).source.toString(), INDENT).xml)}\n`);
  return true;
}

/** Empty if --select finds nothing. */
function sampleIn(input: Input, options: ConvertOptions): [Tree, Selection][] {
  const [tree, nodes] = selectionIn(input, options);
  return nodes?.length === 0 ? [] : [[tree, nodes ?? 'document']];
}

/** The nodes that --select finds, and the tree that they are in. */
function selectionIn(input: Input, options: ConvertOptions): [Tree, NodeId[]?] {
  const tree = readDocument(input, options);
  if (options.select === undefined) return [tree];
  const matches = new Search(options.select, options).select(input.name, tree);
  const nodes = matches.every(isBuilt) ? parsedAgain(matches) : matches.map((match) => nodeIn(tree, match));
  const source = nodes[0]?.tree ?? tree;
  if (nodes.includes(undefined)) throw new XenError('The expression gives values, not nodes to convert.');
  if (nodes.some((each) => each!.tree !== source)) throw new XenError('The nodes to convert must be of one document.');
  return [source, nodes.map((each) => each!.node)];
}

/** The converter reads a tree's text, which built nodes lack. */
function parsedAgain(built: { node: TreeNode }[]): TreeNode[] {
  if (built.some(({ node }) => node.tree.kind(node.node) === Kind.Attribute)) {
    throw new XenError('A built attribute cannot be converted without an element.');
  }
  const tree = parseWithinLimits(`<_>${built.map(({ node }) => node.tree.sourceOf(node.node)).join('')}</_>`);
  return tree.children(tree.rootElement).map((node) => ({ tree, node }));
}
