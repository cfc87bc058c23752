// Moves siblings into parts until every piece of code is within the target's limits. Later steps may then recurse.
import type { Limits } from '../../../languages/language';
import { getOrInsert } from '../../../tree/collections';
import { groupBySize } from './groups';
import { countCells, type Element, elementsOf, type Markup, type Node, type Part, type Warn } from './model';

/** A cell of a loop's data costs less code than a call. */
export const CELLS_PER_CALL = 2;
/** A part counts as more than one call, since a Groovy closure can capture only so many other closures. */
const PART: Measure = { size: 10, nesting: 0 };
const LEAF: Measure = { size: 1, nesting: 0 };

type Measure = { size: number; nesting: number };

export function ownSize({ attributes }: Element): number {
  return 2 + attributes.length;
}

export function split(markup: Markup, limits: Limits, warn: Warn): void {
  const elements = elementsOf(markup.nodes);
  const known = new Map<Element, Measure>();
  // Each comes after its descendants, so measuring does not recurse far.
  for (const element of elements) measure(element, known);
  const whole = total(markup.nodes, known);
  markup.depth = whole.nesting;
  if (whole.size <= limits.size && whole.nesting <= limits.nesting) return;

  const intoParts = (nodes: Node[]): Part[] => {
    const first = markup.parts.length;
    for (const group of groupBySize(nodes, limits.size, (node) => measure(node, known).size)) {
      markup.parts.push({ kind: 'part', index: markup.parts.length, nodes: group });
    }
    return markup.parts.slice(first);
  };
  const within = (nodes: Node[], room: Measure): Node[] => {
    if (total(nodes, known).nesting > room.nesting) nodes = intoParts(nodes);
    while (total(nodes, known).size > Math.max(room.size, PART.size)) nodes = intoParts(nodes);
    return nodes;
  };
  const nesting = whole.nesting > limits.nesting ? (limits.nestingWhenDeep ?? limits.nesting) : Infinity;
  for (const element of elements) {
    if (ownSize(element) > limits.size) warn(`<${element.name}> has so many attributes that the code may not compile.`);
    element.children = within(element.children, { size: limits.size - ownSize(element), nesting: nesting - 1 });
    known.delete(element);
  }
  // A root stays in the main code, where targets expect it.
  if (markup.nodes.filter(({ kind }) => kind === 'element' || kind === 'loop').length > 1) {
    markup.nodes = within(markup.nodes, { size: limits.size, nesting });
  }
}

function total(nodes: Node[], known: Map<Element, Measure>): Measure {
  const sum = { size: 0, nesting: 0 };
  for (const node of nodes) {
    const { size, nesting } = measure(node, known);
    sum.size += size;
    sum.nesting = Math.max(sum.nesting, nesting);
  }
  return sum;
}

function measure(node: Node, known: Map<Element, Measure>): Measure {
  if (node.kind === 'element') {
    return getOrInsert(known, node, () => {
      const { size, nesting } = total(node.children, known);
      return { size: size + ownSize(node), nesting: nesting + 1 };
    });
  }
  if (node.kind === 'optional') return measure(node.node, known);
  if (node.kind !== 'loop') return node.kind === 'part' ? PART : LEAF;
  const { size, nesting } = total(node.body, known);
  const hasData = node.fields.length > 0 && !node.source;
  const cells = hasData ? node.rows.reduce((sum, row) => sum + countCells(row), 0) : 0;
  return { size: size + cells / CELLS_PER_CALL, nesting };
}
