// Where new nodes go, and the white space that comes with them.
import { elementMarkup } from '../tree/markup';
import { DOCUMENT, Kind, NONE, type NodeId } from '../tree/node';
import type { NewContent } from './fragment';
import type { Layout, LineStyle } from './layout';
import { insertion, type Edit } from './text-edits';

export function insertBefore(layout: Layout, node: NodeId, content: NewContent): Edit {
  const { start } = layout.tree.span(node);
  const style = styleBeside(layout, node, content);
  if (!style) return insertion(start, content.inline(layout.eolAt(start)));
  return insertion(start, content.onLines(style) + style.eol + style.indent);
}

export function insertAfter(layout: Layout, node: NodeId, content: NewContent): Edit {
  const { end } = layout.tree.span(node);
  return onNextLine(layout, node, content) ?? insertion(end, content.inline(layout.eolAt(end)));
}

export function replace(layout: Layout, node: NodeId, content: NewContent): Edit {
  const span = layout.tree.span(node);
  const style = styleBeside(layout, node, content);
  return { ...span, text: style ? content.onLines(style) : content.inline(layout.eolAt(span.start)) };
}

export function append(layout: Layout, element: NodeId, content: NewContent): Edit {
  const last = layout.tree.children(element).findLast((child) => !layout.isBlankText(child));
  const onLines = last === undefined ? firstLine(layout, element, content) : onNextLine(layout, last, content);
  return onLines ?? atContentEnd(layout, element, content.inline(layout.eolAt(layout.tree.span(element).end)));
}

/** Opens `<a/>` if it has to. */
export function atContentEnd({ tree, text: source }: Layout, element: NodeId, text: string): Edit {
  const { content, startTag, attributesEnd } = elementMarkup(tree, element);
  if (content) return insertion(content.end, text);
  const slash = startTag.end - '/>'.length;
  const start = source.slice(attributesEnd, slash) === ' ' ? attributesEnd : slash;
  return { start, end: startTag.end, text: `>${text}</${tree.name(element).qualified}>` };
}

function onNextLine(layout: Layout, node: NodeId, content: NewContent): Edit | undefined {
  const { tree } = layout;
  const end = endWithComment(layout, node);
  const endsLine = layout.nextLineAfter(end) !== undefined;
  const style =
    styleBeside(layout, node, content) ?? (endsLine ? styleOfFirstSibling(layout, node, content) : undefined);
  return style && tree.isWritten(node) ? insertion(end, style.eol + style.indent + content.onLines(style)) : undefined;
}

/** A comment that ends the node's line is about that node, so nothing comes between them. */
function endWithComment(layout: Layout, node: NodeId): number {
  const { tree } = layout;
  const { end } = tree.span(node);
  const next = layout.skipBlanks(end);
  if (!layout.text.startsWith('<!--', next)) return end;
  const commentEnd = tree.span(tree.nodeAt(next)).end;
  return layout.nextLineAfter(commentEnd) === undefined ? end : commentEnd;
}

/** Undefined unless the node starts a line, and more lines beside it would not change any text's meaning. */
function styleBeside(layout: Layout, node: NodeId, content: NewContent): LineStyle | undefined {
  const { tree } = layout;
  const parent = tree.parent(node);
  const { start, end } = tree.span(node);
  const indent = layout.indentBefore(start);
  if (indent === undefined || content.holdsText || tree.kind(node) === Kind.Text) return undefined;
  if (layout.preservesSpace(parent)) return undefined;
  if (layout.holdsText(parent) && layout.nextLineAfter(end) === undefined) return undefined;
  return { eol: layout.eolAt(start), indent, unit: layout.unitAt(node) };
}

/** For a node that ends a line which a sibling starts. */
function styleOfFirstSibling(layout: Layout, node: NodeId, content: NewContent): LineStyle | undefined {
  const { tree } = layout;
  const parent = tree.parent(node);
  if (layout.holdsText(parent) || tree.kind(node) === Kind.Text) return undefined;
  let first = tree.firstChild(parent);
  if (tree.kind(first) === Kind.Text) first = tree.nextSibling(first);
  return first === NONE ? undefined : styleBeside(layout, first, content);
}

/** The first child of an element that is empty or blank. */
function firstLine(layout: Layout, element: NodeId, content: NewContent): Edit | undefined {
  const { tree } = layout;
  if (content.holdsText || layout.preservesSpace(element)) return undefined;
  const { content: inside, startTag } = elementMarkup(tree, element);
  const parent = tree.parent(element);
  const endTagIndent = layout.endTagIndent(element);
  const outer =
    endTagIndent ?? (parent === DOCUMENT || layout.holdsText(parent) ? undefined : layout.indentOf(element));
  if (outer === undefined) return undefined;
  const unit = layout.unitAt(element);
  const style = { eol: layout.eolAt(startTag.end), indent: outer + unit, unit };
  const line = style.eol + style.indent + content.onLines(style);
  if (inside && endTagIndent !== undefined) return insertion(inside.start, line);
  return atContentEnd(layout, element, line + style.eol + outer);
}
