// Who answers a path or a query: the editor's engines on a parse, or the live tree with its indexes.
import { chooseByRootAlone } from '../query/choose-dialect';
import { attempt, isNode, QueryError, type Match, type Value } from '../query/engine';
import { checkQuery, runOnce, runQuery, textOf } from '../query/run-query';
import { parseXenPath } from '../query/xen/parser';
import { evaluate, readXPath } from '../query/xpath/evaluate';
import { Kind, type NodeId } from '../tree/node';
import { XenError } from '../tree/xen-error';
import { followFromDocument, followPath } from './live-path';
import { rootOf, type LiveElement, type Origin } from './live-tree';
import { doubleFrom } from './numbers';
import { currentOrigin, freshOrigin, nodeOf, targetAt } from './origins';
import { isLookup, type PlannedStep, planSteps, shapeOf } from './path-plan';
import type { JsonValue, QueryOptions } from './types';
import { elementOf, type Target } from './walk';

/** An index costs about as much as this many searches by an engine. */
const SEARCHES_BEFORE_INDEX = 50;
/** An index may unfold every node, at about 250 bytes each. Mere reading must not exhaust the heap. */
const MAX_NODES_TO_UNFOLD = 2_000_000;
/** A program that lives long may ask for ever new shapes. */
const MAX_SHAPES = 1000;

export function findAll(context: Target, expression: string): Target[] {
  const { path, isAbsolute } = parseXenPath(expression, {});
  const root = rootAbove(context);
  const start = isAbsolute && root ? root : context;
  const steps = planSteps(path.steps);
  // No parse holds a removed attribute.
  if (!root) return steps ? followPath(steps, start) : [];
  if (steps && prefersLiveTree(root, steps)) return followPath(steps, start);
  const origin = freshOrigin(root);
  const query = { tree: origin.tree, expression, context: nodeOf(start) };
  checkQuery(query);
  const targets = Array.from(evaluate(path, query).matches, (node) => targetAt(origin, node as NodeId));
  return targets.filter((target) => target !== undefined);
}

/** Why a path finds nothing, where the engine can tell. */
export function hintsFor(context: Target, expression: string): string[] {
  const root = rootAbove(context);
  const origin = root && currentOrigin(root);
  if (!origin) return [];
  const { hints } = runOnce({ tree: origin.tree, expression, dialect: 'xen', context: nodeOf(context) });
  return hints.map(({ text }) => text);
}

/** Elements and attributes come as `wrap` makes them, other nodes as their text. */
export function runAnyQuery<Wrapped>(
  context: Target,
  expression: string,
  options: QueryOptions,
  wrap: (target: Target) => Wrapped,
): (Wrapped | JsonValue)[] {
  const root = rootAbove(context);
  if (!root) throw new XenError('A removed attribute cannot be queried.');
  const found = queryLiveTree(context, root, expression, options);
  if (found) return found.map(wrap);
  const origin = freshOrigin(root);
  const { tree } = origin;
  const start = context === root ? undefined : nodeOf(context);
  const { matches, dialect, error } = runQuery({ ...options, tree, expression, context: start, explains: false });
  if (error) throw new QueryError(error.message, error.start ?? 0, error.end);
  return Array.from(matches, (match: Match) => {
    if (!isNode(match)) return valueOf(match);
    const target = tree.kind(match) === Kind.Document ? root : targetAt(origin, match);
    return target ? wrap(target) : textOf(tree, dialect, match);
  });
}

/** The answer to a query that is a plain path, if the live tree is the place to find it. */
function queryLiveTree(
  context: Target,
  root: LiveElement,
  expression: string,
  options: QueryOptions,
): Target[] | undefined {
  const { dialect: asked = 'auto', variables = {} } = options;
  const tree = root.document?.parsed;
  // The live tree compares names as they are written.
  if (tree?.readAs !== 'xml' || options.namespaces || options.strictNamespaces) return undefined;
  // The first parse will do for the choice, to which it matters only whether there is a context.
  const query = { ...options, expression, tree, context: context === root ? undefined : tree.rootElement };
  checkQuery(query);
  const dialect = asked === 'auto' ? chooseByRootAlone(query) : asked;

  if (dialect === 'xen') {
    const parsed = attempt(() => parseXenPath(expression, variables));
    if (parsed instanceof QueryError) return undefined;
    const steps = planSteps(parsed.path.steps);
    if (!steps || !prefersLiveTree(root, steps)) return undefined;
    return followPath(steps, parsed.isAbsolute ? root : context);
  }
  if (dialect !== 'xpath' && dialect !== 'xpath31') return undefined;
  // A path that can be planned is written alike in both versions.
  const path = attempt(() => readXPath(expression, variables));
  if (path instanceof QueryError || path.type !== 'path' || typeof path.from !== 'string') return undefined;
  const steps = planSteps(path.steps, dialect === 'xpath');
  if (!steps || !prefersLiveTree(root, steps)) return undefined;
  return path.from === 'document' || context === root ? followFromDocument(steps, root) : followPath(steps, context);
}

/** After a change, and in a loop of lookups, where an engine would search anew each time. */
function prefersLiveTree(root: LiveElement, steps: PlannedStep[]): boolean {
  const origin = currentOrigin(root);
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

/** Undefined for a removed attribute. */
function rootAbove(target: Target): LiveElement | undefined {
  const element = elementOf(target);
  return element && rootOf(element);
}

function valueOf({ kind, text }: Value): JsonValue {
  if (kind === 'number') return doubleFrom(text);
  return kind === 'string' || kind === 'namespace' ? text : (JSON.parse(text) as JsonValue);
}
