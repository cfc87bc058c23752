// Moves siblings into parts until every piece of code is within the target's limits. What follows may recurse.
import { formatCount } from '../../tree/limits';
import type { Limits } from '../target';
import { elementsOf, type Element, type Markup, type Node, type Part, type Warn } from './model';

/** A cell of a loop's data costs less code than a call. */
export const CELLS_PER_CALL = 2;
/** More than a call costs, since a Groovy closure can capture only so many others. */
const PART_SIZE = 10;

interface Measure {
  size: number;
  /** Levels of elements in this piece of code, and in all. */
  nesting: number;
  depth: number;
}

export function ownSize({ attributes }: Element): number {
  return 2 + attributes.length;
}

export function split(markup: Markup, limits: Limits, warn: Warn): void {
  const measures = new Map<Node, Measure>();

  const measure = (node: Node): Measure => {
    if (node.kind === 'loop') {
      const body = measure(node.body);
      const cells = node.fields.length && node.rows.length * (node.fields.length + 1);
      return { ...body, size: body.size + cells / CELLS_PER_CALL };
    }
    if (measures.has(node)) return measures.get(node)!;
    if (node.kind !== 'element') return { size: 1, nesting: 0, depth: 0 };
    const { size, nesting, depth } = total(node.children);
    return { size: size + ownSize(node), nesting: nesting + 1, depth: depth + 1 };
  };

  const total = (nodes: Node[]): Measure =>
    nodes.map(measure).reduce(
      (sum, each) => ({
        size: sum.size + each.size,
        nesting: Math.max(sum.nesting, each.nesting),
        depth: Math.max(sum.depth, each.depth),
      }),
      { size: 0, nesting: 0, depth: 0 },
    );

  const intoParts = (nodes: Node[]): Part[] => {
    const runs: Node[][] = [];
    let size = 0;
    for (const node of nodes) {
      const added = measure(node).size;
      if (runs.length === 0 || (size += added) > limits.size) {
        runs.push([]);
        size = added;
      }
      runs.at(-1)!.push(node);
    }
    return runs.map((run) => {
      const part: Part = { kind: 'part', index: markup.parts.length, nodes: run };
      markup.parts.push(part);
      measures.set(part, { size: PART_SIZE, nesting: 0, depth: total(run).depth });
      return part;
    });
  };

  const withinLimits = (nodes: Node[], room: number): Node[] => {
    if (total(nodes).nesting >= limits.nesting) nodes = intoParts(nodes);
    while (total(nodes).size > Math.max(room, PART_SIZE)) nodes = intoParts(nodes);
    return nodes;
  };

  for (const element of elementsOf(markup.nodes)) {
    if (ownSize(element) > limits.size) warn(`<${element.name}> has so many attributes that the code may not compile.`);
    element.children = withinLimits(element.children, limits.size - ownSize(element));
    measures.set(element, measure(element));
  }
  // The root stays in the main code, where targets expect it.
  if (markup.nodes.filter(({ kind }) => kind === 'element' || kind === 'loop').length > 1) {
    markup.nodes = withinLimits(markup.nodes, limits.size);
  }
  const { depth } = total(markup.nodes);
  if (depth > limits.depth)
    warn(`The XML is ${formatCount(depth)} levels deep, so the code may need a larger stack to run.`);
}
