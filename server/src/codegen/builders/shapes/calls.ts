// What the chain and stream shapes share: an element as a series of method calls.
import { below, type Doc, group, indent, SOFT } from '../../../languages/writing/printer';
import type { Coder, LeafCalls } from '../coder';
import { groupBySize } from '../markup/groups';
import { type Attribute, type Doctype, type Element, isControl, isText, type Leaf, type Node } from '../markup/model';

/** Each call is written with its dot: `.end()`. */
export interface Calls {
  start(element: Element): Doc;
  attribute(attribute: Attribute): Doc;
  /** The calls for a whole start tag. Default: `start`, and then each `attribute`. */
  startTag?(element: Element): Doc[];
  end: string;
  leaf(leaf: Leaf | Doctype): Doc;
  /** Whether a node needs statements of its own, as loops, conditions and parts always do. */
  breaksChain?(node: Node): boolean;
}

/** The names of a library's methods, with their dots. */
export type Methods = LeafCalls & Record<'start' | 'attribute' | 'end', string>;

/** javac and tsc recurse on a chain, and their stacks may hold as few as 600 calls. */
const LONGEST_CHAIN = 300;

export function callsOf(methods: Methods, coder: Coder): Calls {
  return {
    start: ({ name }) => coder.call(methods.start, coder.string(name)),
    attribute: (attribute) => coder.attribute(methods.attribute, attribute),
    end: `${methods.end}()`,
    leaf: (leaf) => coder.leaf(methods, leaf),
  };
}

export function startTag(element: Element, calls: Calls): Doc[] {
  return calls.startTag?.(element) ?? [calls.start(element), ...element.attributes.map(calls.attribute)];
}

export function isChainable(node: Node, calls: Calls): boolean {
  return callsFor(node, calls) <= LONGEST_CHAIN;
}

/** Cuts siblings into groups that each make one chain. A node that is not chainable stands alone. */
export function chainsIn(nodes: Node[], calls: Calls): Node[][] {
  return groupBySize(nodes, LONGEST_CHAIN, (node) => callsFor(node, calls));
}

function callsFor(node: Node, calls: Calls): number {
  if (isControl(node) || node.kind === 'attribute' || calls.breaksChain?.(node)) return Infinity;
  if (node.kind !== 'element') return 1;
  return node.children.reduce((sum, child) => sum + callsFor(child, calls), 2 + node.attributes.length);
}

/** Puts calls on one line if they fit. */
export function inRow([first = '', ...rest]: Doc[]): Doc {
  return group(first, indent(rest.map((call) => [SOFT, call])));
}

/** A chainable element, from the calls that open it up to its closing call, which may be left off. */
export function chain(element: Element, calls: Calls, closed: boolean, opening = startTag(element, calls)): Doc {
  const children = element.children.map((child) => link(child, calls));
  const close = closed ? [calls.end] : [];
  if (element.children.every(isText)) return inRow([...opening, ...children, ...close]);
  return [inRow(opening), below(children), close.map((call) => ['\n', call])];
}

/** The calls for a chainable node, after which the cursor is back at its parent. */
export function link(node: Node, calls: Calls): Doc {
  return node.kind === 'element' ? chain(node, calls, true) : calls.leaf(node as Leaf);
}
