// Folds runs of like siblings into data and a loop.
import type { Limits } from '../syntax/language';
import { type Element, elementsOf, type Field, type Loop, type Markup, type Node, type Value } from './model';
import { CELLS_PER_CALL, ownSize } from './split';

const SHORTEST_RUN = 3;
/** A loop's body cannot be split, so it has to be well within every target's limits. */
const LARGEST_BODY = { size: 250, height: 8 };

interface Shape {
  size: number;
  height: number;
  id: number;
}

/** A place for a value, and the words to name it by. */
interface Slot {
  holder: { value: Value };
  name: string;
}

export function foldLoops(markup: Markup, limits: Limits): void {
  const shapes = shapesOf(markup.nodes);
  const pending: Element[] = [];
  const fold = (nodes: Node[]): Node[] => {
    const folded: Node[] = [];
    for (let start = 0, end = 1; start < nodes.length; start = end++) {
      const shape = shapes.get(nodes[start]);
      while (shape && shapes.get(nodes[end]) === shape) end++;
      const run = nodes.slice(start, end);
      for (const node of run.length < SHORTEST_RUN ? run : loopsOver(run as Element[], limits)) {
        folded.push(node);
        if (node.kind === 'element') pending.push(node);
      }
    }
    return folded;
  };
  markup.nodes = fold(markup.nodes);
  for (let element = pending.pop(); element; element = pending.pop()) element.children = fold(element.children);
}

/** Elements that differ only in their values share a shape. Those too large for a loop have none. */
function shapesOf(nodes: Node[]): Map<Node, Shape> {
  const shapes = new Map<Node, Shape>();
  const byKey = new Map<string, Shape>();
  for (const element of elementsOf(nodes)) {
    const { name, uri, afterText, attributes, children } = element;
    const inner = children.filter(({ kind }) => kind === 'element').map((child) => shapes.get(child));
    const size = inner.reduce((sum, shape) => sum + (shape?.size ?? Infinity), ownSize(element) + children.length);
    const height = 1 + inner.reduce((most, shape) => Math.max(most, shape?.height ?? 0), 0);
    if (size > LARGEST_BODY.size || height > LARGEST_BODY.height) continue;
    const key = JSON.stringify([
      [name, uri, afterText],
      attributes.map((each) => [each.name, each.uri, each.declares === undefined || each.value]),
      children.map((child) => shapes.get(child)?.id ?? [child.kind, 'target' in child && child.target]),
    ]);
    if (!byKey.has(key)) byKey.set(key, { size, height, id: byKey.size });
    shapes.set(element, byKey.get(key)!);
  }
  return shapes;
}

/** One loop, unless its data would be too large for one method. */
function loopsOver(run: Element[], limits: Limits): Loop[] {
  const [body] = run;
  const table = run.map((element) => slotsOf(element).map(({ holder }) => holder.value as string));
  const varying = slotsOf(body)
    .map((slot, column) => ({ ...slot, column }))
    .filter(({ column }) => table.some((row) => row[column] !== table[0][column]));
  const fields = varying.map(({ holder, name }, index): Field => (holder.value = { name, index }));
  const rows = table.map((row) => varying.map(({ column }) => row[column]));
  const most = fields.length
    ? Math.floor(((limits.size - LARGEST_BODY.size) * CELLS_PER_CALL) / (fields.length + 1))
    : Infinity;
  const loops: Loop[] = [];
  for (let start = 0; start < rows.length; start += most) {
    loops.push({ kind: 'loop', body, fields, rows: rows.slice(start, start + most) });
  }
  return loops;
}

function slotsOf(element: Element): Slot[] {
  return [
    ...element.attributes.map((holder) => ({ holder, name: holder.local })),
    ...element.children.flatMap((child): Slot[] => {
      if (child.kind === 'element') return slotsOf(child);
      return 'value' in child ? [{ holder: child, name: child.kind === 'comment' ? 'comment' : element.local }] : [];
    }),
  ];
}
