// Who answers a path or a query: the editor's engines on a parse, or the live tree with its indexes.
import { chooseByRootAlone } from '../query/choose-dialect';
import { attempt, isNode, QueryError, type Match, type Value } from '../query/engine';
import { checkQuery, runQuery, textOf } from '../query/run-query';
import { parseXenPath } from '../query/xen/parser';
import { evaluate, readXPath } from '../query/xpath/evaluate';
import { Kind, type NodeId } from '../tree/node';
import { XenError } from '../tree/xen-error';
import { bindRoot, parseAlone } from './documents';
import { followFromDocument, followPath } from './live-path';
import { elementAt, rootOf, type LiveElement, type Origin } from './live-tree';
import { isLookup, type PlannedStep, planSteps, shapeOf } from './path-plan';
import type { JsonValue, QueryOptions } from './types';
import type { Target } from './walk';

/** An index costs about as much as this many searches by an engine. */
const SEARCHES_BEFORE_INDEX = 50;
/** An index may unfold every node, at about 250 bytes each. Mere reading must not exhaust the heap. */
const MAX_NODES_TO_UNFOLD = 2_000_000;
/** A program that lives long may ask for ever new shapes. */
const MAX_SHAPES = 1000;

export function findAll(context: Target, path: string): Target[] {
  const parsed = parseXenPath(path, {});
  const element = elementOf(context);
  const start = parsed.isAbsolute && element ? rootOf(element) : context;
  const steps = planSteps(parsed.path.steps);
  if (steps && prefersLiveTree(context, steps)) return followPath(steps, start);
  if (!element) return [];
  const origin = freshOrigin(rootOf(element));
  const query = { tree: origin.tree, expression: path, context: nodeOf(start) };
  checkQuery(query);
  const nodes = Array.from(evaluate(parsed.path, query).matches) as NodeId[];
  return nodes.filter((node) => canBeHeld(origin, node)).map((node) => targetAt(origin, node));
}

/** After a change, and in a loop of lookups, where an engine would search anew each time. */
function prefersLiveTree(context: Target, steps: PlannedStep[]): boolean {
  const origin = currentOrigin(context);
  if (!origin) return true;
  if (!isLookup(steps) || origin.tree.size > MAX_NODES_TO_UNFOLD) return false;
  return countLookup(origin, shapeOf(steps)) > SEARCHES_BEFORE_INDEX;
}

function countLookup(origin: Origin, shape: string): number {
  const lookups = (origin.lookups ??= new Map<string, number>());
  if (lookups.size > MAX_SHAPES) lookups.clear();
  const count = (lookups.get(shape) ?? 0) + 1;
  lookups.set(shape, count);
  return count;
}

/** The answer to a query that is a plain path, if the live tree is the place to find it. */
function queryLiveTree(
  context: Target,
  root: LiveElement,
  asked: QueryOptions & { expression: string },
): Target[] | undefined {
  const { expression, dialect = 'auto', variables = {} } = asked;
  const tree = root.document?.parsed;
  if (tree?.reading !== 'xml' || asked.namespaces || asked.strictNamespaces) return undefined;
  const query = { ...asked, tree, context: context === root ? undefined : tree.rootElement };
  checkQuery(query);
  const chosen = dialect === 'auto' ? chooseByRootAlone(query) : dialect;
  if (chosen === undefined || chosen === 'gpath') return undefined;
  const parsed = attempt(() => (chosen === 'xen' ? parseXenPath : readXPath)(expression, variables));
  if (parsed instanceof QueryError) return undefined;
  const isXen = 'isAbsolute' in parsed;
  const path = isXen ? parsed.path : parsed;
  if (path.type !== 'path' || typeof path.from !== 'string') return undefined;
  const steps = planSteps(path.steps, chosen === 'xpath');
  if (!steps || !prefersLiveTree(context, steps)) return undefined;
  if (isXen) return followPath(steps, parsed.isAbsolute ? root : context);
  return path.from === 'document' || context === root ? followFromDocument(steps, root) : followPath(steps, context);
}

/** Why a path finds nothing, where the engine can tell. */
export function hintsFor(context: Target, path: string): string[] {
  const origin = currentOrigin(context);
  return origin
    ? runQuery({ tree: origin.tree, expression: path, dialect: 'xen', context: nodeOf(context) }).hints
    : [];
}

/** Elements and attributes come as `wrap` makes them, other nodes as their text. */
export function runAnyQuery<Wrapped>(
  context: Target,
  expression: string,
  options: QueryOptions,
  wrap: (target: Target) => Wrapped,
): (Wrapped | JsonValue)[] {
  const element = elementOf(context);
  if (!element) throw new XenError('A removed attribute cannot be queried.');
  const root = rootOf(element);
  const found = queryLiveTree(context, root, { ...options, expression });
  if (found) return found.map(wrap);
  const origin = freshOrigin(root);
  const { tree } = origin;
  const start = context === root ? undefined : nodeOf(context);
  const { matches, dialect, error } = runQuery({ ...options, tree, expression, context: start, explains: false });
  if (error) throw new QueryError(error.message, error.start ?? 0, error.end);
  return Array.from(matches, (match: Match) => {
    if (!isNode(match)) return valueOf(match);
    if (tree.kind(match) === Kind.Document) return wrap(root);
    return canBeHeld(origin, match) ? wrap(targetAt(origin, match)) : textOf(tree, dialect, match);
  });
}

function valueOf({ kind, text }: Value): JsonValue {
  if (kind === 'number') return Number(text.replace('INF', 'Infinity'));
  return kind === 'string' || kind === 'namespace' ? text : (JSON.parse(text) as JsonValue);
}

function elementOf(target: Target): LiveElement | undefined {
  return target.kind === Kind.Attribute ? target.parent : target;
}

/** The parse of the target's document, unless that has changed since. */
function currentOrigin(target: Target): Origin | undefined {
  const element = elementOf(target);
  const root = element && rootOf(element);
  const origin = root?.place?.origin;
  return origin?.root === root ? origin : undefined;
}

function freshOrigin(root: LiveElement): Origin {
  return currentOrigin(root) ?? bindRoot(root, parseAlone(root)).place!.origin;
}

function nodeOf(target: Target): NodeId {
  const { origin, node } = elementOf(target)!.place!;
  return target.kind === Kind.Attribute ? origin.tree.attribute(node, target.name) : node;
}

function canBeHeld({ tree }: Origin, node: NodeId): boolean {
  return tree.kind(node) === Kind.Element || tree.kind(node) === Kind.Attribute;
}

function targetAt(origin: Origin, node: NodeId): Target {
  const { tree } = origin;
  if (tree.kind(node) === Kind.Element) return elementAt(origin, node);
  return elementAt(origin, tree.parent(node)).parts.attributes.get(tree.name(node).qualified)!;
}
