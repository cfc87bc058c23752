// Where the parts of a node lie in the source. For written nodes of a well-formed document, or of HTML.
import { matchAt } from './characters';
import { isVoid } from './html/elements';
import { Flag, HTML_NAMESPACE, Kind, type NodeId, type Span } from './node';
import type { Tree } from './tree';

export interface ElementMarkup {
  startTag: Span;
  /** The name in the start tag. */
  name: Span;
  /** Just after the last attribute, or after the name if there is none. */
  attributesEnd: number;
  /** Absent for `<a/>`, and for HTML's `<br>`. */
  content?: Span;
  /** Absent with `content`, and where HTML or broken XML omits the end tag. */
  endTag?: Span;
}

/** The rest of an HTML tag, where a `>` may stand in the value of an attribute that the parser dropped. */
const REST_OF_HTML_TAG = /(?:[^>=]|=\s*(?:"[^"]*"|'[^']*')?)*>/y;

export function elementMarkup(tree: Tree, element: NodeId, source = tree.source): ElementMarkup {
  const { start, end } = tree.span(element);
  const name = { start: start + 1, end: start + 1 + tree.name(element).qualified.length };
  const lastAttribute = writtenAttributes(tree, element).at(-1);
  const attributesEnd = lastAttribute === undefined ? name.end : tree.span(lastAttribute).end;
  const isHtml = tree.readAs === 'html';
  const rest = isHtml ? matchAt(REST_OF_HTML_TAG, source.toString(), attributesEnd)?.[0] : undefined;
  const startTag = { start, end: rest ? attributesEnd + rest.length : source.indexOf('>', attributesEnd) + 1 };
  const isSelfClosing = rest?.endsWith('/>') && tree.name(element).uri !== HTML_NAMESPACE;
  if (tree.has(element, Flag.Unended) && !isVoid(tree, element) && !isSelfClosing) {
    return { startTag, name, attributesEnd, content: { start: startTag.end, end } };
  }
  if (startTag.end === end) return { startTag, name, attributesEnd };
  const last = tree.subtreeEnd(element) - 1;
  // A long text at the end must not be read again for each edit among the element's children.
  const searchFrom = tree.kind(last) === Kind.Element ? tree.span(last).start : tree.span(last).end;
  const afterLastNode = isHtml ? startTag.end : Math.max(startTag.end, searchFrom);
  const endTag = { start: afterLastNode + source.slice(afterLastNode, end).lastIndexOf('</'), end };
  return { startTag, name, attributesEnd, content: { start: startTag.end, end: endTag.start }, endTag };
}

export interface AttributeMarkup {
  name: Span;
  /** Between the quotes. */
  value: Span;
  /** Empty for an HTML value without quotes. `value` is then all that follows the name. */
  quote: string;
}

export function attributeMarkup(tree: Tree, attribute: NodeId): AttributeMarkup {
  const { start, end } = tree.span(attribute);
  const written = tree.sourceOf(attribute);
  const name = { start, end: start + tree.name(attribute).qualified.length };
  const [lead, quote = ''] = /^[^=]*=\s*(["'])/.exec(written) ?? [];
  return { name, value: lead ? { start: start + lead.length, end: end - 1 } : { start: name.end, end }, quote };
}

/** With namespace declarations, in the order of the tag. */
export function writtenAttributes(tree: Tree, element: NodeId): NodeId[] {
  const written: NodeId[] = [];
  for (let node = element + 1; node < tree.subtreeEnd(element) && tree.kind(node) >= Kind.Attribute; node++) {
    if (!tree.has(node, Flag.Defaulted | Flag.Implied)) written.push(node);
  }
  return written;
}

/** The quote of the document's first attribute. */
export function usualQuote(tree: Tree): string {
  for (let node = 1; node < tree.size; node++) {
    if (tree.kind(node) >= Kind.Attribute && tree.isWritten(node)) return attributeMarkup(tree, node).quote || '"';
  }
  return '"';
}
