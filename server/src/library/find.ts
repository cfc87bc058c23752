// Chooses what answers a path or a query: an engine on the parsed tree, or the live tree with its indexes.
import { chooseByRootAlone } from '../query/choose-dialect';
import { attempt, isBuilt, isNode, QueryError, type Value } from '../query/engine';
import { checkQuery, runOnce, runQuery, textOf } from '../query/run-query';
import { parseXenPath } from '../query/xen/parser';
import { evaluate, readXPath } from '../query/xpath/evaluate';
import { XenError } from '../tree/errors';
import { Kind, type NodeId, NONE } from '../tree/node';
import { currentSourceTree, freshSourceTree, parseRoot } from './documents';
import type { GivenFile, GivenFiles } from './given-files';
import { followFromDocument, followPath, isLookup, type PlannedStep, planSteps } from './live-path';
import { elementAt, type LiveElement, type SourceTree } from './live-tree';
import { doubleFrom } from './numbers';
import type { DialectOptions, JsonValue } from './types';
import { type NamedNode, rootOf } from './walk';

/** An index costs about as much as this many searches by an engine. */
const SEARCHES_BEFORE_INDEX = 50;
/** An index may unfold every node, at about 250 bytes each. Mere reading must not exhaust the heap. */
const MAX_NODES_TO_UNFOLD = 2_000_000;
/** Bounds the counts of lookups, since a long-running program may use ever new shapes of path. */
const MAX_SHAPES = 1000;

type GivenQuery = DialectOptions & { expression: string; loader: GivenFiles };

/** For each shape of path, how many lookups have used a tree. */
const lookupCounts = (): Map<string, number> => new Map();

export function findAll(context: NamedNode, expression: string): NamedNode[] {
  const { path, isAbsolute } = parseXenPath(expression, {});
  const root = rootOf(context);
  const start = isAbsolute ? root : context;
  const steps = planSteps(path.steps);
  // No parse holds a removed attribute.
  if (root.kind === Kind.Attribute) return steps ? followPath(steps, start) : [];
  if (steps && prefersLiveTree(root, steps)) return followPath(steps, start);
  const sourceTree = freshSourceTree(root);
  const query = { tree: sourceTree.tree, expression, context: nodeOf(start) };
  checkQuery(query);
  const targets = Array.from(evaluate(path, query).matches, (node) => targetAt(sourceTree, node as NodeId));
  return targets.filter((target) => target !== undefined);
}

/** Why a path finds nothing, where the engine can tell. */
export function hintsFor(context: NamedNode, expression: string): string[] {
  const root = rootOf(context);
  const sourceTree = root.kind === Kind.Element && currentSourceTree(root);
  if (!sourceTree) return [];
  const { hints } = runOnce({ tree: sourceTree.tree, expression, dialect: 'xen', context: nodeOf(context) });
  return hints.map(({ text }) => text);
}

/** Elements and attributes come as `wrap` makes them, other nodes as their text. */
export function runAnyQuery<T>(context: NamedNode, given: GivenQuery, wrap: (node: NamedNode) => T): (T | JsonValue)[] {
  const root = rootOf(context);
  if (root.kind === Kind.Attribute) throw new XenError('A removed attribute cannot be queried.');
  // Bad syntax is left to the engines, which explain it.
  const found = attempt(() => queryLiveTree(root, context, given));
  if (Array.isArray(found)) return found.map(wrap);
  const sourceTree = freshSourceTree(root);
  const { tree } = sourceTree;
  const start = context === root ? undefined : nodeOf(context);
  const { matches, dialect, error } = runQuery({ ...given, tree, context: start, explains: false });
  if (error) throw new QueryError(error.message, error.start ?? 0, error.end);
  const nodeFrom = (source: SourceTree, node: NodeId): T | string => {
    const target = source.tree.kind(node) === Kind.Document ? source.root : targetAt(source, node);
    return target ? wrap(target) : textOf(source.tree, dialect, node);
  };
  return Array.from(matches, (match) => {
    if (isNode(match)) return nodeFrom(sourceTree, match);
    if (match.file) return nodeFrom((match.file as GivenFile).sourceTree, match.node!.node);
    if (!isBuilt(match)) return valueOf(match);
    // A built element becomes the root of a document of its own.
    const { tree: built, node } = match.node;
    const hasRoot = built.kind(node) === Kind.Document && built.firstChildElement(node) !== NONE;
    return hasRoot || built.kind(node) === Kind.Element ? wrap(parseRoot(built.sourceOf(node))) : match.text;
  });
}

/** The answer to a query that is a plain path, if the live tree is the place to find it. */
function queryLiveTree(root: LiveElement, context: NamedNode, given: GivenQuery): NamedNode[] | undefined {
  const { expression, dialect: asked = 'auto', variables = {} } = given;
  const tree = root.document?.parsed;
  // The live tree compares names as they are written.
  if (tree?.readAs !== 'xml' || given.namespaces || given.strictNamespaces) return undefined;
  // The tree as first parsed is enough to choose a dialect, since only the presence of a context matters.
  const query = { ...given, tree, context: context === root ? undefined : tree.rootElement };
  checkQuery(query);
  const dialect = asked === 'auto' ? chooseByRootAlone(query) : asked;

  if (dialect === 'xen') {
    const { path, isAbsolute } = parseXenPath(expression, variables);
    const steps = planSteps(path.steps);
    return steps && prefersLiveTree(root, steps) ? followPath(steps, isAbsolute ? root : context) : undefined;
  }
  if (dialect !== 'xpath' && dialect !== 'xpath31') return undefined;
  // A path that can be planned is written alike in both versions.
  const path = readXPath(expression, variables);
  if (path.type !== 'path' || typeof path.from !== 'string') return undefined;
  const steps = planSteps(path.steps, dialect === 'xpath');
  if (!steps || !prefersLiveTree(root, steps)) return undefined;
  return path.from === 'document' || context === root ? followFromDocument(steps, root) : followPath(steps, context);
}

/** True after a change, and in a loop of lookups. An engine would parse or search again each time. */
function prefersLiveTree(root: LiveElement, steps: PlannedStep[]): boolean {
  const tree = currentSourceTree(root)?.tree;
  if (!tree) return true;
  if (!isLookup(steps) || tree.size > MAX_NODES_TO_UNFOLD) return false;
  const lookups = tree.derived(lookupCounts);
  if (lookups.size > MAX_SHAPES) lookups.clear();
  // Paths that differ only in positions and values use the same indexes.
  const shape = JSON.stringify(steps, ['axis', 'name', 'isAtAnyDepth', 'tests', 'comparedBy']);
  lookups.set(shape, (lookups.get(shape) ?? 0) + 1);
  return lookups.get(shape)! > SEARCHES_BEFORE_INDEX;
}

/** The node's row. Its document must not have changed since it was last parsed. */
export function nodeOf(target: NamedNode): NodeId {
  if (target.kind === Kind.Element) return target.parsedAt!.node;
  const { sourceTree, node } = target.parent!.parsedAt!;
  return sourceTree.tree.attribute(node, target.name);
}

/** The element or attribute in this row. Undefined for other kinds of node. */
function targetAt(sourceTree: SourceTree, node: NodeId): NamedNode | undefined {
  const { tree } = sourceTree;
  if (tree.kind(node) === Kind.Element) return elementAt(sourceTree, node);
  if (tree.kind(node) !== Kind.Attribute) return undefined;
  return elementAt(sourceTree, tree.parent(node)).parts.attributes.get(tree.name(node).qualified);
}

function valueOf({ kind, text }: Value): JsonValue {
  if (kind === 'number') return doubleFrom(text);
  return kind === 'string' || kind === 'namespace' ? text : (JSON.parse(text) as JsonValue);
}
