// Moves siblings into parts until every piece of code is within the target's limits. Later steps may then recurse.
import type { Limits } from '../../../languages/language';
import { groupBySize } from './groups';
import { countCells, type Element, elementsOf, type Markup, type Node, type Part, type Warn } from './model';

/** A cell of a loop's data costs less code than a call. */
export const CELLS_PER_CALL = 2;
/** A part counts as more than one call, since a Groovy closure can capture only so many other closures. */
const PART: Measure = { size: 10, nesting: 0 };
const LEAF: Measure = { size: 1, nesting: 0 };

interface Measure {
  size: number;
  nesting: number;
}

export function ownSize({ attributes }: Element): number {
  return 2 + attributes.length;
}

export function split(markup: Markup, limits: Limits, warn: Warn): void {
  const elements = elementsOf(markup.nodes);
  const splitter = new Splitter(markup.parts, limits.size);
  for (const element of elements) splitter.record(element);
  const whole = splitter.total(markup.nodes);
  markup.depth = whole.nesting;
  if (whole.size <= limits.size && whole.nesting <= limits.nesting) return;

  const nesting = whole.nesting > limits.nesting ? (limits.nestingWhenDeep ?? limits.nesting) : Infinity;
  for (const element of elements) {
    if (ownSize(element) > limits.size) warn(`<${element.name}> has so many attributes that the code may not compile.`);
    element.children = splitter.within(element.children, {
      size: limits.size - ownSize(element),
      nesting: nesting - 1,
    });
    splitter.record(element);
  }
  // A root stays in the main code, where targets expect it.
  if (markup.nodes.filter(({ kind }) => kind === 'element' || kind === 'loop').length > 1) {
    markup.nodes = splitter.within(markup.nodes, { size: limits.size, nesting });
  }
}

class Splitter {
  private readonly measures = new Map<Element, Measure>();

  constructor(
    private readonly parts: Part[],
    private readonly partSize: number,
  ) {}

  /** Measures an element whose children are recorded already, or lie in a loop. */
  record(element: Element): Measure {
    const { size, nesting } = this.total(element.children);
    const measure = { size: size + ownSize(element), nesting: nesting + 1 };
    this.measures.set(element, measure);
    return measure;
  }

  total(nodes: Node[]): Measure {
    const sum = { size: 0, nesting: 0 };
    for (const node of nodes) {
      const { size, nesting } = this.measure(node);
      sum.size += size;
      sum.nesting = Math.max(sum.nesting, nesting);
    }
    return sum;
  }

  within(nodes: Node[], room: Measure): Node[] {
    if (this.total(nodes).nesting > room.nesting) nodes = this.intoParts(nodes);
    while (this.total(nodes).size > Math.max(room.size, PART.size)) nodes = this.intoParts(nodes);
    return nodes;
  }

  private measure(node: Node): Measure {
    if (node.kind === 'element') return this.measures.get(node) ?? this.record(node);
    if (node.kind === 'optional') return this.measure(node.node);
    if (node.kind !== 'loop') return node.kind === 'part' ? PART : LEAF;
    const { size, nesting } = this.total(node.body);
    const hasData = node.fields.length > 0 && !node.source;
    const cells = hasData ? node.rows.reduce((sum, row) => sum + countCells(row), 0) : 0;
    return { size: size + cells / CELLS_PER_CALL, nesting };
  }

  private intoParts(nodes: Node[]): Part[] {
    const first = this.parts.length;
    for (const group of groupBySize(nodes, this.partSize, (node) => this.measure(node).size)) {
      this.parts.push({ kind: 'part', index: this.parts.length, nodes: group });
    }
    return this.parts.slice(first);
  }
}
