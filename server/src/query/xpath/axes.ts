// The axes of both XPaths, from one node and from many at once.
import { lowerBound } from '../../tree/collections';
import { within } from '../../tree/name-index';
import { DOCUMENT, Kind, type NodeId, NONE } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import type { Axis } from './ast';
import type { Visitor } from './compiled';
import { DENSE, NodeCollector, type NodeList, NodeMarks } from './node-list';
import type { NameSet } from './node-tests';

/** XPath's axes, and the one that `//@name` fuses into. */
export type PlannedAxis = Axis | 'descendant-attribute';

/** Walks an axis in its own direction, over the nodes that pass the test. Both return NONE at the end. */
export interface Walker {
  first(origin: NodeId): NodeId;
  next(origin: NodeId, current: NodeId): NodeId;
}

/** There must be at least one origin. */
export type AxisStep = (origins: NodeList) => NodeList;

/** Reading a node from the name index costs about this fraction of walking an origin's children. */
const INDEX_ADVANTAGE = 8;

/** Fewer rows than this are quicker to scan than to look up in the name index. */
export const SHORT_RANGE = 64;

export function principalKind(axis: PlannedAxis): Kind {
  if (axis === 'namespace') return Kind.Namespace;
  return axis === 'attribute' || axis === 'descendant-attribute' ? Kind.Attribute : Kind.Element;
}

/** The names that can be met along an axis, other than at its origin. */
export function reachable(axis: PlannedAxis, names: NameSet): NameSet {
  const principal = principalKind(axis);
  return names.only(({ kind }) => (principal === Kind.Element ? kind < Kind.Attribute : kind === principal));
}

export function walkerFor(tree: Tree, axis: PlannedAxis, passing: NameSet): Walker {
  const { kinds, nameIds, parents, subtreeEnds, size } = tree.columns;
  const names = reachable(axis, passing);
  const { accepts } = names;
  const [seek, seekBack] = [seeker(tree, names), backwardSeeker(tree, names)];

  const sibling = (node: NodeId, parent: NodeId): NodeId => {
    const end = subtreeEnds[parent];
    // Hopping over large subtrees misses the cache each time; the index says where the name is next.
    while (names.isIndexed && end - node >= SHORT_RANGE) {
      node = seek(node, end);
      if (node === NONE || parents[node] === parent) return node;
      while (parents[node] !== parent) node = parents[node];
      node = subtreeEnds[node];
    }
    while (node < end && accepts[nameIds[node]] === 0) node = subtreeEnds[node];
    return node < end ? node : NONE;
  };
  const inStartTag = (origin: NodeId, current: NodeId): NodeId => {
    for (let node = current + 1; node < subtreeEnds[origin] && kinds[node] >= Kind.Attribute; node++) {
      if (accepts[nameIds[node]] === 1) return node;
    }
    return NONE;
  };
  const descendant = (origin: NodeId, current: NodeId): NodeId => seek(current + 1, subtreeEnds[origin]);
  const ancestor = (_: NodeId, current: NodeId): NodeId => {
    let node = parents[current];
    while (node !== NONE && accepts[nameIds[node]] === 0) node = parents[node];
    return node;
  };
  const self = (origin: NodeId): NodeId => (passing.accepts[nameIds[origin]] === 1 ? origin : NONE);
  const stepping = (next: Walker['next']): Walker => ({ first: (origin) => next(origin, origin), next });
  const fromSelf = (next: Walker['next']): Walker => ({
    first: (origin) => (self(origin) === NONE ? next(origin, origin) : origin),
    next,
  });

  switch (axis) {
    case 'self':
      return { first: self, next: () => NONE };
    case 'parent':
      return { first: (origin) => (origin === DOCUMENT ? NONE : self(parents[origin])), next: () => NONE };
    case 'child':
      return { first: (origin) => sibling(origin + 1, origin), next: (origin, at) => sibling(subtreeEnds[at], origin) };
    case 'attribute':
    case 'namespace':
      return stepping(inStartTag);
    case 'descendant':
    case 'descendant-attribute':
      return stepping(descendant);
    case 'descendant-or-self':
      return fromSelf(descendant);
    case 'ancestor':
      return stepping(ancestor);
    case 'ancestor-or-self':
      return fromSelf(ancestor);
    case 'following':
      return { first: (origin) => seek(subtreeEnds[origin], size), next: (_, current) => seek(current + 1, size) };
    case 'following-sibling':
      return stepping((_, node) =>
        node === DOCUMENT || kinds[node] >= Kind.Attribute ? NONE : sibling(subtreeEnds[node], parents[node]),
      );
    case 'preceding-sibling':
      return stepping((_, current) => {
        let node = tree.previousSibling(current);
        for (let hops = 0; node !== NONE && accepts[nameIds[node]] === 0; hops++) {
          if (hops < SHORT_RANGE) node = tree.previousSibling(node);
          else if ((node = seekBack(node)) <= parents[current]) return NONE;
          else while (parents[node] !== parents[current]) node = parents[node];
        }
        return node;
      });
    case 'preceding':
      return stepping((origin, current) => {
        let node = seekBack(current);
        while (node !== NONE && subtreeEnds[node] > origin) node = seekBack(node);
        return node;
      });
  }
}

export function visiting({ first, next }: Walker, visit: Visitor): Visitor {
  return (origin) => {
    for (let node = first(origin); node !== NONE; node = next(origin, node)) if (visit(node)) return true;
    return false;
  };
}

/** Finds the first passing node in `[from, end)`. */
function seeker({ columns: { nameIds } }: Tree, names: NameSet): (from: NodeId, end: NodeId) => NodeId {
  const { accepts, isIndexed } = names;
  let at = 0;
  return (from, end) => {
    if (!isIndexed || end - from < SHORT_RANGE) {
      for (let node = from; node < end; node++) if (accepts[nameIds[node]] === 1) return node;
      return NONE;
    }
    const { nodes } = names;
    // Walks move forward, so the answer is mostly the last one or the one after it.
    if (at < nodes.length && nodes[at] < from) at++;
    const isRight = (at === nodes.length || nodes[at] >= from) && (at === 0 || nodes[at - 1] < from);
    if (!isRight) at = lowerBound(nodes, from);
    return at < nodes.length && nodes[at] < end ? nodes[at] : NONE;
  };
}

/** Finds the last passing node before another. */
function backwardSeeker({ columns: { nameIds } }: Tree, names: NameSet): (before: NodeId) => NodeId {
  const { accepts, isIndexed } = names;
  let at = 0;
  return (before) => {
    if (!isIndexed) {
      let node = before - 1;
      while (node !== NONE && accepts[nameIds[node]] === 0) node--;
      return node;
    }
    const { nodes } = names;
    at = (at >= 0 && nodes[at] === before ? at : lowerBound(nodes, before)) - 1;
    return at >= 0 ? nodes[at] : NONE;
  };
}

/** An axis from many nodes at once, in time linear in the document: no part of it is walked twice. */
export function axisStepFor(tree: Tree, axis: PlannedAxis, passing: NameSet): AxisStep {
  const { kinds, parents, subtreeEnds, size } = tree.columns;
  const { first, next } = walkerFor(tree, axis, passing);
  const names = reachable(axis, passing);

  const walk = (origins: NodeList, seen?: NodeMarks | Set<NodeId>): NodeList => {
    const found = new NodeCollector(size);
    for (let n = 0; n < origins.length; n++) {
      const origin = origins[n];
      for (let node = first(origin); node !== NONE && !seen?.has(node); node = next(origin, node)) {
        found.add(node);
        seen?.add(node);
      }
    }
    return found.toList();
  };

  /** For axes on which two walks that reach the same node continue identically, so the second can stop there. */
  const walkUntilSeen: AxisStep = (origins) =>
    origins.length < 2 ? walk(origins) : walk(origins, origins.length > size * DENSE ? new NodeMarks(size) : new Set());

  const children: AxisStep = (origins) => {
    if (!names.isIndexed || origins.length < Math.max(size * DENSE, 2)) return walk(origins);
    const { nodes } = names;
    if (nodes.length > origins.length * INDEX_ADVANTAGE) return walk(origins);
    const marks = new NodeMarks(size, origins);
    const found: NodeId[] = [];
    for (let n = 0; n < nodes.length; n++) if (marks.has(parents[nodes[n]])) found.push(nodes[n]);
    return found;
  };

  const descendants: AxisStep = (origins) => {
    const outermost: NodeId[] = [];
    for (let n = 0, end = 0; n < origins.length; n++) {
      const origin = origins[n];
      // An attribute is inside its element's rows without being its descendant.
      if (origin >= end || kinds[origin] >= Kind.Attribute) outermost.push(origin);
      end = Math.max(end, subtreeEnds[origin]);
    }
    const [only] = outermost;
    if (outermost.length !== 1 || axis === 'descendant-or-self' || subtreeEnds[only] - only < SHORT_RANGE)
      return walk(outermost);
    return names.isIndexed ? within(tree, names.nodes, only) : scan(tree, names, only);
  };

  const earliestToEnd = (origins: NodeList): NodeId =>
    Array.from(origins).reduce((earliest, origin) => (subtreeEnds[origin] < subtreeEnds[earliest] ? origin : earliest));

  if (axis === 'child' || axis === 'attribute') return children;
  if (axis.startsWith('descendant')) return descendants;
  if (axis === 'following') return (origins) => walk([earliestToEnd(origins)]);
  if (axis === 'preceding') return (origins) => walk(origins.slice(-1));
  return axis.startsWith('ancestor') || axis.endsWith('sibling') ? walkUntilSeen : walk;
}

function scan({ columns: { nameIds, subtreeEnds } }: Tree, { accepts }: NameSet, ancestor: NodeId): NodeList {
  const end = subtreeEnds[ancestor];
  const found = new Int32Array(end - ancestor);
  let count = 0;
  // Without a branch: the slot is kept only if the node passes.
  for (let node = ancestor + 1; node < end; node++) {
    found[count] = node;
    count += accepts[nameIds[node]];
  }
  return found.subarray(0, count);
}
