// A statement for each step, and a variable for each element that later steps refer to.
import type { Parameter } from '../../../languages/data/syntax';
import type { Routine } from '../../../languages/language';
import type { Doc } from '../../../languages/writing/printer';
import type { Coder } from '../coder';
import { type Attribute, type Element, isControl, isOptionalAttribute, type Leaf, type Node } from '../markup/model';

export interface VariableApi {
  /** `fill` gives the statements that add the element's children to a variable. */
  element(element: Element, parent: string, fill: (variable: string) => Doc[]): Doc[];
  attribute(attribute: Attribute, element: string): Doc;
  leaf(leaf: Leaf, parent: string, isFirst: boolean): Doc;
  /** What a part takes ahead of its parent. */
  shared?: Parameter[];
}

export function appendNodes(nodes: Node[], parent: string, coder: Coder, api: VariableApi): Doc[] {
  const append = (inner: Node[], to = parent): Doc[] => appendNodes(inner, to, coder, api);
  const shared = api.shared?.map(([, name]) => name) ?? [];
  const first = nodes.find((node) => !isOptionalAttribute(node));
  return nodes.flatMap((node): Doc[] => {
    if (node.kind === 'element') return api.element(node, parent, (variable) => append(node.children, variable));
    if (isControl(node)) return [coder.control(node, append, ...shared, parent)];
    return [node.kind === 'attribute' ? api.attribute(node, parent) : api.leaf(node as Leaf, parent, node === first)];
  });
}

/** `parentType` is asked for only if there are parts, since it may add an import. */
export function appendingRoutines(coder: Coder, api: VariableApi, parentType: () => string): Routine[] {
  const parameters = (): Parameter[] => [...(api.shared ?? []), [parentType(), 'parent']];
  return coder.routines(parameters, (nodes) => appendNodes(nodes, 'parent', coder, api));
}
