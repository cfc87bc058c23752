// An axis from one node as a range of a list that many nodes share, so that one index of the list serves them all.
import { getOrInsert, lowerBound } from '../../tree/collections';
import { DOCUMENT, Kind, type NodeId, NONE } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import { type Membership, WORTH_AN_INDEX } from '../lookup';
import type { Positions } from '../value-index';
import { axisStepFor, type PlannedAxis, reachable, SHORT_RANGE, visiting, type Walker } from './axes';
import type { NameSet } from './node-tests';

export interface AxisRange {
  /** In document order. */
  nodes: Int32Array;
  from: number;
  to: number;
  /** Walks the axis, but only over the nodes at these positions. */
  walkerOver(positions: Positions): Walker;
}

/** Gives undefined where the axis is short. */
export type AxisRanges = (origin: NodeId) => AxisRange | undefined;

export function isSideways(axis: PlannedAxis): boolean {
  return axis.startsWith('preceding') || axis.startsWith('following');
}

export function axisRangesFor(tree: Tree, axis: PlannedAxis, names: NameSet): AxisRanges {
  const { kinds, parents, subtreeEnds, size } = tree.columns;
  const isLevel = axis === 'child' || axis.endsWith('sibling');
  const isReverse = axis.startsWith('preceding');
  if (!isLevel && !isSideways(axis) && axis !== 'descendant' && axis !== 'descendant-attribute') return () => undefined;
  const below = axisStepFor(tree, isLevel ? 'child' : isSideways(axis) ? 'descendant' : axis, reachable(axis, names));
  const lists = new Map<NodeId, Int32Array>();
  return (origin) => {
    const owner = !isLevel ? DOCUMENT : axis === 'child' ? origin : parents[origin];
    const start = isReverse ? owner : isSideways(axis) ? subtreeEnds[origin] : origin + 1;
    const end = isReverse ? origin : !isSideways(axis) ? subtreeEnds[origin] : isLevel ? subtreeEnds[owner] : size;
    if (owner === NONE || end - start < SHORT_RANGE || (isLevel && kinds[origin] >= Kind.Attribute)) return undefined;
    const nodes = getOrInsert(lists, owner, () => new Int32Array(below([owner])));
    const [from, to] = [lowerBound(nodes, start), lowerBound(nodes, end)];
    if (to - from < WORTH_AN_INDEX) return undefined;
    const walkerOver = (positions: Positions): Walker => {
      let at = isReverse ? lowerBound(positions, to) : lowerBound(positions, from) - 1;
      const next = (): NodeId => {
        if (!isReverse) return positions[++at] < to ? nodes[positions[at]] : NONE;
        // An ancestor comes before the origin, but does not precede it.
        while (--at >= 0) if (subtreeEnds[nodes[positions[at]]] <= origin) return nodes[positions[at]];
        return NONE;
      };
      return { first: next, next };
    };
    return { nodes, from, to, walkerOver };
  };
}

/** Gives a test of whether a node on the axis has one of the wanted keys. That is undefined if each must be tested. */
export function axisSearch<Value>(
  ranges: AxisRanges,
  lookup: Membership<NodeId, Value>,
  hasKey: (node: NodeId, wanted: readonly Value[]) => boolean,
): (origin: NodeId, wanted: () => readonly Value[]) => boolean | undefined {
  return (origin, wanted) => {
    const range = ranges(origin);
    if (!range) return undefined;
    const values = wanted();
    const hasMatch = (at: Positions): boolean => visiting(range.walkerOver(at), (node) => hasKey(node, values))(origin);
    return lookup.some(range.nodes, values, 1, hasMatch);
  };
}
