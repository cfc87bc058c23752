// A path such as `../order/total` is the same for all nodes that climb to one ancestor, its anchor.
import type { NodeId } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import { type PlannedAxis, SHORT_RANGE } from './axes';

/** How many results are kept. A walk through nested elements returns to the same ancestor after meeting others. */
const MAX_ANCHORS = 64;

/** How many of the steps lead to the anchor. Zero unless they climb, and more than an attribute is read from there. */
export function stepsToAnchor(axes: (PlannedAxis | undefined)[]): number {
  const climbs = (axis?: PlannedAxis): boolean => axis === 'parent' || axis?.startsWith('ancestor') === true;
  const count = axes.findIndex((axis) => axis !== 'self' && !climbs(axis));
  return count > 0 && axes[count] !== 'attribute' && axes.slice(0, count).some(climbs) ? count : 0;
}

/** Under a small anchor, working a result out again is as quick as keeping it. */
export function isWorthKeeping(tree: Tree, anchor: NodeId): boolean {
  return tree.subtreeEnd(anchor) - anchor >= SHORT_RANGE;
}

export function keepFor<Anchor, T>(results: Map<Anchor, T>, anchor: Anchor, result: T): T {
  if (results.size >= MAX_ANCHORS) results.clear();
  results.set(anchor, result);
  return result;
}
