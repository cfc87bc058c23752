// Finds the groups of similar siblings that are worth a loop.
import type { Limits } from '../../../languages/language';
import { groupAdjacent, groupBySize } from './groups';
import { isComment, keyOf, loopOver } from './loop-body';
import { countCells, elementsOf, type Markup, type Node } from './model';
import { CELLS_PER_CALL, ownSize } from './split';

const SHORTEST_RUN = 3;
/** A loop's body cannot be split, so it has to be well within every target's limits. */
const LARGEST_BODY = { size: 250, height: 8 };
/** With more conditions than this, or than it has rows, a loop reads worse than what it replaces. */
const MOST_BRANCHES = 12;
/** A loop's body may have this share of the size of the elements that it replaces. */
const LARGEST_SHARE = 2 / 3;

type Skeleton = { size: number; height: number; id: number };

export function foldLoops(markup: Markup, limits: Limits): void {
  const skeletons = skeletonsOf(markup.nodes);
  const fold = (nodes: Node[]): Node[] =>
    groupByName(nodes, skeletons).flatMap((group) => withConditions(group) ?? foldIdentical(group));

  const withConditions = (group: Node[]): Node[] | undefined => {
    const sizes = group.flatMap((node) => skeletons.get(node)?.size ?? []);
    if (sizes.length < SHORTEST_RUN) return undefined;
    const items: Node[][] = [[]];
    for (const node of group) {
      items.at(-1)!.push(node);
      if (node.kind === 'element' && node !== group.at(-1)) items.push([]);
    }
    // If only the first element has comments, they describe all the elements and stay outside the loop.
    const heading = items.slice(1).every(({ length }) => length === 1) ? items[0].splice(0, items[0].length - 1) : [];
    const size = Math.min(LARGEST_BODY.size, sizes.reduce((sum, each) => sum + each) * LARGEST_SHARE);
    const loops = loopsOver(items, size, Math.min(MOST_BRANCHES, items.length + 1));
    return loops && [...heading, ...loops];
  };

  const foldIdentical = (group: Node[]): Node[] =>
    groupAdjacent(group, (node) => skeletons.get(node) ?? node).flatMap((run) => {
      const items = run.map((node) => [node]);
      return (run.length >= SHORTEST_RUN && loopsOver(items, LARGEST_BODY.size, 0)) || run;
    });

  /** One loop, unless its data would be too large for one method. Then the items are cut up and folded again. */
  const loopsOver = (items: Node[][], size: number, branches: number): Node[] | undefined => {
    const loop = loopOver(items, { size, branches });
    if (!loop) return undefined;
    const room = (limits.size - LARGEST_BODY.size) * CELLS_PER_CALL;
    const pieces = groupBySize(items, room, (_, at) => (loop.fields.length > 0 ? countCells(loop.rows[at]) : 0));
    return pieces.length === 1 ? [loop] : pieces.flatMap((piece) => fold(piece.flat()));
  };

  markup.nodes = fold(markup.nodes);
  const pending = markup.nodes.filter((node) => node.kind === 'element');
  for (const element of pending) {
    element.children = fold(element.children);
    for (const child of element.children) if (child.kind === 'element') pending.push(child);
  }
}

/** Cuts the nodes so that the elements of a piece have one name. Comments go with what follows them. */
function groupByName(nodes: Node[], skeletons: Map<Node, Skeleton>): Node[][] {
  let following: unknown;
  const groups = groupAdjacent(nodes.toReversed(), (node) => {
    if (!isComment(node)) following = skeletons.has(node) ? keyOf(node) : node;
    return following;
  });
  return groups.map((group) => group.reverse()).reverse();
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
    const names = attributes.map((each) => [each.name, each.uri]);
    const key = JSON.stringify([keyOf(element), names, children.map((each) => skeletons.get(each)?.id ?? keyOf(each))]);
    if (!byKey.has(key)) byKey.set(key, { size, height, id: byKey.size });
    skeletons.set(element, byKey.get(key)!);
  }
  return skeletons;
}
