// What the chain and stream shapes share: an element as a run of method calls.
import { below, group, indent, SOFT, type Doc } from '../../languages/lines';
import { isText, type Element, type Leaf, type Node } from '../markup/model';

/** Each call is written with its dot: `.end()`. */
export interface Calls {
  /** The call that starts the element, then those for its attributes. */
  open(element: Element): Doc[];
  close: string;
  leaf(leaf: Leaf): Doc;
  /** Whether a node needs statements of its own, as loops and parts always do. */
  interrupts?(node: Node): boolean;
}

export function isChainable(node: Node, calls: Calls): boolean {
  if (node.kind === 'loop' || node.kind === 'part' || calls.interrupts?.(node)) return false;
  return node.kind !== 'element' || node.children.every((child) => isChainable(child, calls));
}

/** On one line if they fit. */
export function inRow([first = '', ...rest]: Doc[]): Doc {
  return group(first, indent(rest.map((call) => [SOFT, call])));
}

/** A chainable element, from the calls that open it up to its closing call, which may be left off. */
export function chain(element: Element, calls: Calls, closed: boolean, opening = calls.open(element)): Doc {
  const children = element.children.map((child) =>
    child.kind === 'element' ? chain(child, calls, true) : calls.leaf(child as Leaf),
  );
  const close = closed ? [calls.close] : [];
  if (element.children.every(isText)) return inRow([...opening, ...children, ...close]);
  return [inRow(opening), below(children), close.map((call) => ['\n', call])];
}
