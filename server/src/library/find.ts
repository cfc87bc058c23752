// Paths and queries, answered by the same engines as in the editor.
import { isNode, QueryError, type Match, type Value } from '../query/engine';
import { checkQuery, runQuery, textOf } from '../query/run-query';
import { parseXenPath } from '../query/xen/parser';
import { evaluate } from '../query/xpath/evaluate';
import { Kind, type NodeId } from '../tree/node';
import { XenError } from '../tree/xen-error';
import { bindRoot, parseAlone } from './documents';
import { followPath } from './live-path';
import { rootOf, type LiveElement, type Origin } from './live-tree';
import type { JsonValue, QueryOptions } from './types';
import type { Target } from './walk';

export function findAll(context: Target, path: string): Target[] {
  const parsed = parseXenPath(path, {});
  const origin = currentOrigin(context);
  if (!origin) return followPath(parsed, context);
  const { tree } = origin;
  const query = { tree, expression: path, context: parsed.isAbsolute ? tree.rootElement : nodeOf(context) };
  checkQuery(query);
  return Array.from(evaluate(parsed.path, query).matches, (node) => targetAt(origin, node as NodeId));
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
  const origin = currentOrigin(root) ?? bindRoot(root, parseAlone(root)).place!.origin;
  const { tree } = origin;
  const start = context === root ? undefined : nodeOf(context);
  const { matches, dialect, error } = runQuery({ ...options, tree, expression, context: start, explains: false });
  if (error) throw new QueryError(error.message, error.start ?? 0, error.end);
  return Array.from(matches, (match: Match) => {
    if (!isNode(match)) return valueOf(match);
    if (tree.kind(match) === Kind.Document) return wrap(root);
    const isHeld = tree.kind(match) === Kind.Element || tree.kind(match) === Kind.Attribute;
    return isHeld ? wrap(targetAt(origin, match)) : textOf(tree, dialect, match);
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

function nodeOf(target: Target): NodeId {
  const { origin, node } = elementOf(target)!.place!;
  return target.kind === Kind.Attribute ? origin.tree.attribute(node, target.name) : node;
}

/** Unfolds the ancestors that are still folded. */
function targetAt(origin: Origin, node: NodeId): Target {
  const { tree, elements } = origin;
  const isAttribute = tree.kind(node) === Kind.Attribute;
  const element = isAttribute ? tree.parent(node) : node;
  const folded: NodeId[] = [];
  for (let each = element; !elements.has(each);) folded.push((each = tree.parent(each)));
  for (const ancestor of folded.reverse()) void elements.get(ancestor)!.parts;
  const found = elements.get(element)!;
  return isAttribute ? found.parts.attributes.get(tree.name(node).qualified)! : found;
}
