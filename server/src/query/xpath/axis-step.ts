// An axis from many nodes at once, in time linear in the document: no part of it is walked twice.
import { lowerBound } from '../../tree/collections';
import { within } from '../../tree/name-index';
import { Kind, NONE, type NodeId } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import { SHORT_RANGE, reachable, walkerFor, type PlannedAxis } from './axes';
import { DENSE, NodeCollector, NodeMarks, type NodeList } from './node-list';
import type { NameSet } from './node-tests';

export type AxisStep = (origins: NodeList) => NodeList;

/** Reading a node from the name index costs about this fraction of walking an origin's children. */
const INDEX_ADVANTAGE = 8;

export function axisStepFor(tree: Tree, axis: PlannedAxis, passing: NameSet): AxisStep {
  const { kinds, parents, subtreeEnds, size } = tree.columns;
  const walker = walkerFor(tree, axis, passing);
  const names = reachable(axis, passing);

  const walk: AxisStep = (origins) => {
    const found = new NodeCollector(size);
    for (let n = 0; n < origins.length; n++) {
      const origin = origins[n];
      for (let node = walker.first(origin); node !== NONE; node = walker.next(origin, node)) found.add(node);
    }
    return found.toList();
  };

  /** For axes on which two walks that reach the same node continue identically, so the second can stop there. */
  const walkUntilSeen: AxisStep = (origins) => {
    if (origins.length < 2) return walk(origins);
    const found = new NodeCollector(size);
    const marks = origins.length > size * DENSE ? new NodeMarks(size) : undefined;
    const seen = new Set<NodeId>();
    const isNew = (node: NodeId): boolean => marks?.add(node) ?? seen.size < seen.add(node).size;
    for (const origin of origins) {
      for (let node = walker.first(origin); node !== NONE && isNew(node); node = walker.next(origin, node))
        found.add(node);
    }
    return found.toList();
  };

  const children: AxisStep = (origins) => {
    if (!names.isIndexed || origins.length < Math.max(size * DENSE, 2)) return walk(origins);
    const { nodes } = names;
    if (nodes.length > origins.length * INDEX_ADVANTAGE) return walk(origins);
    const marks = new NodeMarks(size);
    for (let n = 0; n < origins.length; n++) marks.add(origins[n]);
    const found: NodeId[] = [];
    for (let n = lowerBound(nodes, origins[0]); n < nodes.length; n++)
      if (marks.has(parents[nodes[n]])) found.push(nodes[n]);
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

  if (axis === 'child' || axis === 'attribute') return children;
  if (axis.startsWith('descendant')) return descendants;
  if (axis === 'following') return (origins) => walk(earliestToEnd(subtreeEnds, origins));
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

function earliestToEnd(subtreeEnds: Int32Array, origins: NodeList): NodeList {
  let earliest = NONE;
  for (const origin of origins) if (earliest === NONE || subtreeEnds[origin] < subtreeEnds[earliest]) earliest = origin;
  return earliest === NONE ? [] : [earliest];
}
