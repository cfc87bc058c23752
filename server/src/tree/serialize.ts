import { xmlAttributeValue, xmlText } from '../languages/xml';
import { Kind, type NodeId } from './node';
import type { Tree } from './tree';
import { XenError } from './xen-error';

const attribute = (name: string, value: string): string => ` ${name}="${xmlAttributeValue(value)}"`;

/** XML that stands alone: entities are expanded, and the top element declares all namespaces in scope. */
export function serialize(tree: Tree, top: NodeId): string {
  if (tree.kind(top) === Kind.Attribute) throw new XenError('SENR0001: An attribute cannot be serialized on its own.');
  const open: NodeId[] = [];
  let xml = '';
  for (let node = top; node < tree.subtreeEnd(top); node++) {
    const { kind, qualified } = tree.name(node);
    if (kind === Kind.Text) xml += xmlText(tree.value(node));
    else if (kind === Kind.Comment) xml += `<!--${tree.value(node)}-->`;
    else if (kind === Kind.ProcessingInstruction)
      xml += `<?${`${qualified} ${tree.value(node)}`.replace(/^(\S+) $/, '$1')}?>`;
    else if (kind === Kind.Element) {
      const isEmpty = tree.firstChild(node) < 0;
      xml += `<${qualified}${inStartTag(tree, node, node === top)}${isEmpty ? '/' : ''}>`;
      if (!isEmpty) open.push(node);
    }
    while (open.length > 0 && tree.subtreeEnd(open.at(-1)!) === node + 1)
      xml += `</${tree.name(open.pop()!).qualified}>`;
  }
  return xml;
}

function inStartTag(tree: Tree, element: NodeId, isTop: boolean): string {
  const written = (node: NodeId): string => attribute(tree.name(node).qualified, tree.value(node));
  const inScope = isTop ? [...tree.namespacesInScope(element)].filter(([prefix]) => prefix !== 'xml') : [];
  const declarations = isTop
    ? inScope.map(([prefix, uri]) => attribute(prefix ? `xmlns:${prefix}` : 'xmlns', uri))
    : tree.declarations(element).map(written);
  return declarations.join('') + tree.attributes(element).map(written).join('');
}
