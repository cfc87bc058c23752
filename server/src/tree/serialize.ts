import { xmlAttributeValue, xmlText } from '../languages/xml';
import { Kind, NONE, type NodeId } from './node';
import { declarationOf } from './parser/scope';
import type { Tree } from './tree';

export interface SerializeStyle {
  text(value: string, parent: NodeId): string;
  attribute(value: string): string;
  /** What ends the start tag of an element without children. */
  emptyEnd(name: string): string;
  /** Markup to put before the element's children. */
  leadIn?(name: string): string;
  /** Whether the element's children get lines of their own, in place of the blank text between them. */
  indents(element: NodeId): boolean;
}

const PLAIN: SerializeStyle = {
  text: (value) => xmlText(value),
  attribute: xmlAttributeValue,
  emptyEnd: () => '/>',
  indents: () => false,
};

/**
 * XML that stands alone: entities are expanded, and the top element declares all namespaces in scope. It
 * may stop after `atLeast` units.
 */
export function serialize(tree: Tree, top: NodeId, style = PLAIN, atLeast = Infinity): string {
  const open: { element: NodeId; isIndented: boolean }[] = [];
  const lineBreak = (): string => `\n${'  '.repeat(open.length)}`;
  let xml = '';
  for (let node = top; node < tree.subtreeEnd(top) && xml.length < atLeast; node++) {
    const { kind, qualified } = tree.name(node);
    const isOnOwnLine = open.at(-1)?.isIndented ?? false;
    if (isOnOwnLine && kind !== Kind.Text && kind < Kind.Attribute) xml += lineBreak();
    if (kind === Kind.Text) xml += isOnOwnLine ? '' : style.text(tree.value(node), tree.parent(node));
    else if (kind === Kind.Comment) xml += `<!--${tree.value(node)}-->`;
    else if (kind === Kind.ProcessingInstruction)
      xml += `<?${qualified}${tree.value(node) && ' '}${tree.value(node)}?>`;
    else if (kind === Kind.Element) {
      const lead = style.leadIn?.(qualified) ?? '';
      const isEmpty = !lead && tree.firstChild(node) === NONE;
      xml += `<${qualified}${inStartTag(tree, node, node === top, style)}${isEmpty ? style.emptyEnd(qualified) : '>'}${lead}`;
      const isIndented =
        (isOnOwnLine || open.length === 0) && style.indents(node) && tree.childElements(node).length > 0;
      if (!isEmpty) open.push({ element: node, isIndented });
    }
    while (open.length > 0 && tree.subtreeEnd(open.at(-1)!.element) === node + 1) {
      const { element, isIndented } = open.pop()!;
      xml += `${isIndented ? lineBreak() : ''}</${tree.name(element).qualified}>`;
    }
  }
  return xml;
}

/** It reads the rows themselves, since lists for each element made V8 compile `serialize` again and again. */
function inStartTag(tree: Tree, element: NodeId, isTop: boolean, style: SerializeStyle): string {
  let declarations = isTop ? declarationsInScope(tree, element, style) : '';
  let attributes = '';
  for (let node = element + 1; node < tree.subtreeEnd(element) && tree.kind(node) >= Kind.Attribute; node++) {
    const { kind, qualified, local } = tree.name(node);
    const value = tree.value(node);
    const written = ` ${qualified}="${style.attribute(value)}"`;
    if (kind === Kind.Attribute) attributes += written;
    // A built element may lack a prefix of its parent, which XML 1.0 cannot write.
    else if (kind === Kind.Declaration && !isTop && (!tree.isBuilt || !local || value)) declarations += written;
  }
  return declarations + attributes;
}

function declarationsInScope(tree: Tree, element: NodeId, style: SerializeStyle): string {
  const inScope = [...tree.namespacesInScope(element)].filter(([prefix]) => prefix !== 'xml');
  return inScope.map(([prefix, uri]) => ` ${declarationOf(prefix)}="${style.attribute(uri)}"`).join('');
}
