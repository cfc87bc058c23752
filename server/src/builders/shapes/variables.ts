// A statement for each step, and a variable for each element that later steps refer to.
import type { Coder } from '../coder';
import type { Doc } from '../../languages/lines';
import type { Element, Leaf, Node } from '../markup/model';

export interface VariableDialect {
  /** `fill` gives the statements that add the element's children to a variable. */
  element(element: Element, parent: string, fill: (variable: string) => Doc[]): Doc[];
  leaf(leaf: Leaf, parent: string, isFirst: boolean): Doc;
  /** What a part takes ahead of its parent. */
  shared?: string[];
}

export function appendNodes(nodes: Node[], parent: string, coder: Coder, dialect: VariableDialect): Doc[] {
  const element = (node: Element): Doc[] =>
    dialect.element(node, parent, (variable) => appendNodes(node.children, variable, coder, dialect));
  return nodes.flatMap((node, index): Doc[] => {
    if (node.kind === 'element') return element(node);
    if (node.kind === 'loop') return [coder.loop(node, () => element(node.body))];
    if (node.kind === 'part') return [coder.statement(coder.callPart(node, ...(dialect.shared ?? []), parent))];
    return [dialect.leaf(node as Leaf, parent, index === 0)];
  });
}
