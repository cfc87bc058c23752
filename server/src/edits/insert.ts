// Where new nodes go, and the white space that comes with them.
import { elementMarkup } from '../tree/markup';
import { NONE, type NodeId } from '../tree/node';
import type { NewContent } from './fragment';
import type { Layout } from './layout';
import { nextLineIn, styleAfter, styleBeside } from './line-rules';
import { type Edit, insertion } from './text-edits';

export function insertBefore(layout: Layout, node: NodeId, content: NewContent): Edit {
  const { start } = layout.tree.span(node);
  const destination = layout.destinationIn(layout.tree.parent(node));
  const style = content.holdsText(destination) ? undefined : styleBeside(layout, node);
  if (!style) return insertion(start, content.inline(layout.eolAt(start)));
  return insertion(start, content.onLines(style, destination) + style.eol + style.indent);
}

export function insertAfter(layout: Layout, node: NodeId, content: NewContent): Edit {
  const last = trailingComment(layout, node) ?? node;
  const destination = layout.destinationIn(layout.tree.parent(node));
  const style = content.holdsText(destination) ? undefined : styleAfter(layout, node, last);
  if (style) return insertion(layout.endOf(last), style.eol + style.indent + content.onLines(style, destination));
  const { end } = layout.tree.span(node);
  return insertion(end, content.inline(layout.eolAt(end)));
}

export function replace(layout: Layout, node: NodeId, content: NewContent): Edit {
  const span = { start: layout.tree.span(node).start, end: layout.endOf(node) };
  const destination = layout.destinationIn(layout.tree.parent(node));
  const style = content.holdsText(destination) ? undefined : styleBeside(layout, node);
  return { ...span, text: style ? content.onLines(style, destination) : content.inline(layout.eolAt(span.start)) };
}

export function append(layout: Layout, element: NodeId, content: NewContent): Edit {
  const { tree } = layout;
  const destination = layout.destinationIn(element);
  const emptyParent = tree.firstChild(element) === NONE ? tree.name(element) : undefined;
  const line = content.holdsText(destination, emptyParent) ? undefined : nextLineIn(layout, element);
  if (!line) return atContentEnd(layout, element, content.inline(layout.eolAt(tree.span(element).end)));
  const { after, style, closing } = line;
  const text = style.eol + style.indent + content.onLines(style, destination) + closing;
  if (after === 'blank') return atContentEnd(layout, element, text);
  return insertion(after === 'start tag' ? elementMarkup(tree, element).startTag.end : layout.endOf(after), text);
}

/** Opens `<a/>` if it has to. */
export function atContentEnd({ tree }: Layout, element: NodeId, text: string): Edit {
  const { content, startTag, attributesEnd } = elementMarkup(tree, element);
  if (content) return insertion(content.end, text);
  const slash = startTag.end - '/>'.length;
  const start = tree.source.slice(attributesEnd, slash) === ' ' ? attributesEnd : slash;
  return { start, end: startTag.end, text: `>${text}</${tree.name(element).qualified}>` };
}

/** A comment that ends the node's line is about that node, so nothing comes between them. */
function trailingComment(layout: Layout, node: NodeId): NodeId | undefined {
  const next = layout.skipBlanks(layout.tree.span(node).end);
  if (layout.at(next, '<!--'.length) !== '<!--') return undefined;
  const comment = layout.tree.nodeAt(next);
  return layout.endsLine(comment) ? comment : undefined;
}
