// A match as XML that means the same outside its document.
import { hexReference, xmlAttributeValue, xmlText } from '../languages/xml';
import { isNode, type Match, nodeIn } from '../query/engine';
import { htmlAsXml } from '../tree/html/as-xml';
import { Flag, Kind, type NodeId } from '../tree/node';
import { declarationOf } from '../tree/parser/scope';
import { prefixesUsedIn } from '../tree/prefixes';
import { serialize } from '../tree/serialize';
import type { Tree } from '../tree/tree';

const DTD_REFERENCE = /&(?!#|(?:amp|lt|gt|quot|apos);)/;

/** With `asContent`, what could not stand in an element, or would run into its neighbour, is wrapped in one. */
export function xmlOf(queried: Tree, match: Match, asContent: boolean): string {
  const wrap = (text: string): string => (asContent ? `<value>${text}</value>` : text);
  if (!isNode(match) && !match.node) return wrap(xmlText(match.text));
  const { tree, node } = nodeIn(queried, match)!;
  const { kind, qualified } = tree.name(node);
  if (kind === Kind.Text) return wrap(serialize(tree, node));
  if (kind === Kind.Attribute) {
    const value = tree.value(node);
    return asContent ? `<attribute name="${qualified}">${xmlText(value)}</attribute>` : pair(qualified, value);
  }
  if (tree.readAs === 'html' && kind < Kind.Attribute) return htmlAsXml(tree, node);
  if (kind !== Kind.Element || needsRewriting(tree, node)) return serialize(tree, node);
  const added = inheritedNamespaces(tree, node).map(([prefix, uri]) => ` ${pair(declarationOf(prefix), uri)}`);
  return `<${qualified}${added.join('')}${tree.sourceOf(node).slice('<'.length + qualified.length)}`;
}

/** A node as its document has it. */
export function sourceXmlOf(queried: Tree, match: Match): string {
  if (!isNode(match) && !match.node) return match.text;
  const { tree, node } = nodeIn(queried, match)!;
  if (tree.isWritten(node) || tree.kind(node) !== Kind.Attribute) return tree.sourceOf(node);
  return `${tree.name(node).qualified}="${xmlAttributeValue(tree.value(node), '"', hexReference)}"`;
}

/** The text as written is best, unless it is broken or depends on the DTD. */
function needsRewriting(tree: Tree, element: NodeId): boolean {
  if (!tree.wellFormed || tree.isBuilt) return true;
  if (!tree.dtd.doctype) return false;
  const flags = tree.columns.flags.subarray(element, tree.subtreeEnd(element));
  return flags.some((each) => each & (Flag.FromEntity | Flag.Defaulted)) || DTD_REFERENCE.test(tree.sourceOf(element));
}

/** Those that the element and its content use, and that an ancestor declares. */
export function inheritedNamespaces(tree: Tree, element: NodeId): [prefix: string, uri: string][] {
  const used = prefixesUsedIn(tree, element);
  for (const declaration of tree.declarations(element)) used.delete(tree.name(declaration).local);
  return used.size === 0 ? [] : [...tree.namespacesInScope(element)].filter(([prefix]) => used.has(prefix));
}

function pair(name: string, value: string): string {
  return `${name}="${xmlAttributeValue(value).replaceAll('>', '&gt;')}"`;
}
