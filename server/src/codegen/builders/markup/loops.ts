// Finds the groups of similar siblings that are worth a loop.
import type { Limits } from '../../../languages/language';
import { groupAdjacent, groupBySize } from './groups';
import { isComment, keyOf, loopOver } from './loop-body';
import { countCells, elementsOf, type Loop, type Markup, type Node } from './model';
import { CELLS_PER_CALL, ownSize } from './split';

const SHORTEST_RUN = 3;
/** A loop's body cannot be split, so it has to be well within every target's limits. */
const LARGEST_BODY = { size: 250, height: 8 };
/** With more conditions than this, or than it has rows, a loop reads worse than what it replaces. */
const MOST_BRANCHES = 12;
/** A loop's body may have this share of the size of the elements that it replaces. */
const LARGEST_SHARE = 2 / 3;

interface Skeleton {
  size: number;
  height: number;
  id: number;
}

export function foldLoops(markup: Markup, limits: Limits): void {
  const folder = new LoopFolder(skeletonsOf(markup.nodes), limits);
  markup.nodes = folder.fold(markup.nodes);
  const pending = markup.nodes.filter((node) => node.kind === 'element');
  for (const element of pending) {
    element.children = folder.fold(element.children);
    for (const child of element.children) if (child.kind === 'element') pending.push(child);
  }
}

class LoopFolder {
  constructor(
    private readonly skeletons: Map<Node, Skeleton>,
    private readonly limits: Limits,
  ) {}

  fold(nodes: Node[]): Node[] {
    return this.groupByName(nodes).flatMap((group) => this.withConditions(group) ?? this.foldIdentical(group));
  }

  /** Cuts the nodes so that the elements of a piece have one name. Comments go with what follows them. */
  private groupByName(nodes: Node[]): Node[][] {
    const keys = new Map<Node, unknown>();
    let following: unknown;
    for (const node of nodes.toReversed()) {
      if (!isComment(node)) following = this.skeletons.has(node) ? keyOf(node) : node;
      keys.set(node, following);
    }
    return groupAdjacent(nodes, (node) => keys.get(node));
  }

  private withConditions(group: Node[]): Node[] | undefined {
    const elements = group.filter((node) => this.skeletons.has(node));
    if (elements.length < SHORTEST_RUN) return undefined;
    const items: Node[][] = [[]];
    for (const node of group) {
      items.at(-1)!.push(node);
      if (node.kind === 'element' && node !== group.at(-1)) items.push([]);
    }
    // If only the first element has comments, they describe all the elements and stay outside the loop.
    const heading = items.slice(1).every(({ length }) => length === 1) ? items[0].splice(0, items[0].length - 1) : [];
    const unfolded = elements.reduce((sum, element) => sum + this.skeletons.get(element)!.size, 0);
    const loop = loopOver(items, {
      size: Math.min(LARGEST_BODY.size, unfolded * LARGEST_SHARE),
      branches: Math.min(MOST_BRANCHES, items.length + 1),
    });
    return loop && [...heading, ...this.withinLimits(loop, items)];
  }

  private foldIdentical(group: Node[]): Node[] {
    return groupAdjacent(group, (node) => this.skeletons.get(node) ?? node).flatMap((group) => {
      if (group.length < SHORTEST_RUN) return group;
      const items = group.map((node) => [node]);
      const loop = loopOver(items, { size: LARGEST_BODY.size, branches: 0 });
      return loop ? this.withinLimits(loop, items) : group;
    });
  }

  /** The loop, unless its data would be too large for one method. Then the items are cut up and folded again. */
  private withinLimits(loop: Loop, items: Node[][]): Node[] {
    const room = (this.limits.size - LARGEST_BODY.size) * CELLS_PER_CALL;
    const pieces = groupBySize(items, room, (_, at) => (loop.fields.length > 0 ? countCells(loop.rows[at]) : 0));
    return pieces.length === 1 ? [loop] : pieces.flatMap((piece) => this.fold(piece.flat()));
  }
}

/** Elements that differ only in their values share a skeleton. Those too large for a loop have none. */
function skeletonsOf(nodes: Node[]): Map<Node, Skeleton> {
  const skeletons = new Map<Node, Skeleton>();
  const byKey = new Map<string, Skeleton>();
  for (const element of elementsOf(nodes)) {
    const { attributes, children } = element;
    const inner = children.filter(({ kind }) => kind === 'element').map((child) => skeletons.get(child));
    const size = inner.reduce((sum, child) => sum + (child?.size ?? Infinity), ownSize(element) + children.length);
    const height = 1 + inner.reduce((most, child) => Math.max(most, child?.height ?? 0), 0);
    if (size > LARGEST_BODY.size || height > LARGEST_BODY.height) continue;
    const key = JSON.stringify([
      keyOf(element),
      attributes.map((each) => [each.name, each.uri]),
      children.map((child) => skeletons.get(child)?.id ?? keyOf(child)),
    ]);
    if (!byKey.has(key)) byKey.set(key, { size, height, id: byKey.size });
    skeletons.set(element, byKey.get(key)!);
  }
  return skeletons;
}
