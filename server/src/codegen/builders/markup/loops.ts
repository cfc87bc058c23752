// Finds the runs of like siblings that are worth a loop.
import type { Limits } from '../../../languages/language';
import { countCells, type Element, elementsOf, groupBySize, type Loop, type Markup, type Node, runsIn } from './model';
import { CELLS_PER_CALL, ownSize } from './split';
import { isRemark, keyOf, loopOver } from './template';

const SHORTEST_RUN = 3;
/** A loop's body cannot be split, so it has to be well within every target's limits. */
const LARGEST_BODY = { size: 250, height: 8 };
/** With more conditions than this, or than it has rows, a loop reads worse than what it replaces. */
const MOST_BRANCHES = 12;
/** Of the size of the elements that it replaces. */
const LARGEST_SHARE = 2 / 3;

interface Shape {
  size: number;
  height: number;
  id: number;
}

export function foldLoops(markup: Markup, limits: Limits): void {
  const folder = new Folder(shapesOf(markup.nodes), limits);
  const pending: Element[] = [];
  const fold = (nodes: Node[]): Node[] => {
    const folded = folder.fold(nodes);
    for (const node of folded) if (node.kind === 'element') pending.push(node);
    return folded;
  };
  markup.nodes = fold(markup.nodes);
  for (let element = pending.pop(); element; element = pending.pop()) element.children = fold(element.children);
}

class Folder {
  constructor(
    private readonly shapes: Map<Node, Shape>,
    private readonly limits: Limits,
  ) {}

  fold(nodes: Node[]): Node[] {
    return this.stretchesIn(nodes).flatMap((stretch) => this.withConditions(stretch) ?? this.foldIdentical(stretch));
  }

  /** Cuts the nodes so that the elements of a piece have one name. Comments go with what follows them. */
  private stretchesIn(nodes: Node[]): Node[][] {
    const keys = new Map<Node, unknown>();
    let following: unknown;
    for (const node of nodes.toReversed()) {
      if (!isRemark(node)) following = this.shapes.has(node) ? keyOf(node) : node;
      keys.set(node, following);
    }
    return runsIn(nodes, (node) => keys.get(node));
  }

  private withConditions(stretch: Node[]): Node[] | undefined {
    const elements = stretch.filter((node) => this.shapes.has(node));
    if (elements.length < SHORTEST_RUN) return undefined;
    const items: Node[][] = [[]];
    for (const node of stretch) {
      items.at(-1)!.push(node);
      if (node.kind === 'element' && node !== stretch.at(-1)) items.push([]);
    }
    // A lone comment at the start is about them all.
    const heading = items.slice(1).every(({ length }) => length === 1) ? items[0].splice(0, items[0].length - 1) : [];
    const unfolded = elements.reduce((sum, element) => sum + this.shapes.get(element)!.size, 0);
    const loop = loopOver(items, {
      size: Math.min(LARGEST_BODY.size, unfolded * LARGEST_SHARE),
      branches: Math.min(MOST_BRANCHES, items.length + 1),
    });
    return loop && [...heading, ...this.withinLimits(loop, items)];
  }

  private foldIdentical(stretch: Node[]): Node[] {
    return runsIn(stretch, (node) => this.shapes.get(node) ?? node).flatMap((run) => {
      if (run.length < SHORTEST_RUN) return run;
      const items = run.map((node) => [node]);
      const loop = loopOver(items, { size: LARGEST_BODY.size, branches: 0 });
      return loop ? this.withinLimits(loop, items) : run;
    });
  }

  /** The loop, unless its data would be too large for one method. Then each piece is judged anew, by its own rows. */
  private withinLimits(loop: Loop, items: Node[][]): Node[] {
    const room = (this.limits.size - LARGEST_BODY.size) * CELLS_PER_CALL;
    const pieces = groupBySize(items, room, (_, at) => (loop.fields.length > 0 ? countCells(loop.rows[at]) : 0));
    return pieces.length === 1 ? [loop] : pieces.flatMap((piece) => this.fold(piece.flat()));
  }
}

/** Elements that differ only in their values share a shape. Those too large for a loop have none. */
function shapesOf(nodes: Node[]): Map<Node, Shape> {
  const shapes = new Map<Node, Shape>();
  const byKey = new Map<string, Shape>();
  for (const element of elementsOf(nodes)) {
    const { attributes, children } = element;
    const inner = children.filter(({ kind }) => kind === 'element').map((child) => shapes.get(child));
    const size = inner.reduce((sum, shape) => sum + (shape?.size ?? Infinity), ownSize(element) + children.length);
    const height = 1 + inner.reduce((most, shape) => Math.max(most, shape?.height ?? 0), 0);
    if (size > LARGEST_BODY.size || height > LARGEST_BODY.height) continue;
    const key = JSON.stringify([
      keyOf(element),
      attributes.map((each) => [each.name, each.uri]),
      children.map((child) => shapes.get(child)?.id ?? keyOf(child)),
    ]);
    if (!byKey.has(key)) byKey.set(key, { size, height, id: byKey.size });
    shapes.set(element, byKey.get(key)!);
  }
  return shapes;
}
