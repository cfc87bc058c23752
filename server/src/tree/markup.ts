// Where the parts of a node lie in the source. For written nodes of a well-formed document.
import { Flag, Kind, type NodeId, type Span } from './node';
import type { Tree } from './tree';

export interface ElementMarkup {
  startTag: Span;
  /** The name in the start tag. */
  name: Span;
  /** Just after the last attribute, or after the name if there is none. */
  attributesEnd: number;
  /** Both are absent for `<a/>`. */
  content?: Span;
  endTag?: Span;
}

export function elementMarkup(tree: Tree, element: NodeId, source = tree.source): ElementMarkup {
  const { start, end } = tree.span(element);
  const name = { start: start + 1, end: start + 1 + tree.name(element).qualified.length };
  let attributesEnd = name.end;
  for (let node = element + 1; node < tree.subtreeEnd(element) && tree.kind(node) >= Kind.Attribute; node++) {
    if (!tree.has(node, Flag.Defaulted)) attributesEnd = tree.span(node).end;
  }
  const startTag = { start, end: source.indexOf('>', attributesEnd) + 1 };
  if (startTag.end === end) return { startTag, name, attributesEnd };
  const afterLastNode = Math.max(startTag.end, tree.span(tree.subtreeEnd(element) - 1).start);
  const endTag = { start: afterLastNode + source.slice(afterLastNode, end).lastIndexOf('</'), end };
  return { startTag, name, attributesEnd, content: { start: startTag.end, end: endTag.start }, endTag };
}

export interface AttributeMarkup {
  name: Span;
  /** Between the quotes. */
  value: Span;
  quote: string;
}

export function attributeMarkup(tree: Tree, attribute: NodeId): AttributeMarkup {
  const { start, end } = tree.span(attribute);
  const written = tree.sourceOf(attribute);
  const quote = written[written.length - 1];
  return {
    name: { start, end: start + tree.name(attribute).qualified.length },
    value: { start: start + written.indexOf(quote) + 1, end: end - 1 },
    quote,
  };
}

/** With namespace declarations, in the order of the tag. */
export function writtenAttributes(tree: Tree, element: NodeId): NodeId[] {
  return [...tree.attributes(element), ...tree.declarations(element)]
    .filter((node) => !tree.has(node, Flag.Defaulted))
    .sort((a, b) => a - b);
}

/** That of the document's first attribute. */
export function usualQuote(tree: Tree): string {
  for (let node = 1; node < tree.size; node++) {
    if (tree.kind(node) >= Kind.Attribute && tree.isWritten(node)) return attributeMarkup(tree, node).quote;
  }
  return '"';
}
