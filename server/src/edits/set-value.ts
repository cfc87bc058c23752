import { attributeMarkup, elementMarkup } from '../tree/markup';
import { Flag, Kind, NONE, type NodeId } from '../tree/node';
import type { Tree } from '../tree/tree';
import { escapeAttribute, escapeText, writeComment, writeInstruction, writeTextLike } from './escape';
import { atContentEnd } from './insert';
import type { Layout } from './layout';
import { insertion, type Edit } from './text-edits';

export function setValue(layout: Layout, node: NodeId, value: string): Edit[] {
  const { tree } = layout;
  const kind = tree.kind(node);
  if (kind === Kind.Attribute) return setAttribute(layout, tree.parent(node), tree.name(node).qualified, value);
  if (kind === Kind.Element) return setContent(layout, node, value);
  if (tree.value(node) === value) return [];
  const span = tree.span(node);
  const eol = layout.eolAt(span.start);
  if (kind === Kind.Text) return [{ ...span, text: writeTextLike(tree.sourceOf(node), value, eol) }];
  const text =
    kind === Kind.Comment ? writeComment(value, eol) : writeInstruction(tree.name(node).qualified, value, eol);
  return [{ ...span, text }];
}

/** The value becomes all of the element's text. Comments beside plain text stay; child elements go. */
function setContent(layout: Layout, element: NodeId, value: string): Edit[] {
  const { tree } = layout;
  const { content, startTag } = elementMarkup(tree, element);
  const eol = layout.eolAt(startTag.end);
  const children = tree.children(element);
  if (content && children.some((child) => tree.kind(child) === Kind.Element || !tree.isWritten(child))) {
    return [{ ...content, text: escapeText(value, eol) }];
  }
  if (tree.value(element) === value) return [];
  if (content && children.length === 0) {
    return [{ ...content, text: writeTextLike(layout.text.slice(content.start, content.end), value, eol) }];
  }
  const texts = children.filter((child) => tree.kind(child) === Kind.Text);
  if (texts.length === 0) return [atContentEnd(layout, element, escapeText(value, eol))];
  const main = texts.find((text) => !layout.isBlankText(text)) ?? texts[0];
  return texts.map((node) => ({
    ...tree.span(node),
    text: node === main ? writeTextLike(tree.sourceOf(node), value, eol) : '',
  }));
}

export function setAttribute(layout: Layout, element: NodeId, name: string, value: string): Edit[] {
  const { tree } = layout;
  const written = writtenAttributes(tree, element);
  const existing = written.find((node) => tree.name(node).qualified === name);
  if (existing !== undefined) {
    const { value: span, quote } = attributeMarkup(tree, existing);
    return tree.value(existing) === value ? [] : [{ ...span, text: escapeAttribute(value, quote) }];
  }
  const last = written.at(-1) ?? NONE;
  const quote = last === NONE ? tree.derived(usualQuote) : attributeMarkup(tree, last).quote;
  const { attributesEnd } = elementMarkup(tree, element);
  const indent = last === NONE ? undefined : layout.indentOf(last);
  const separator = indent === undefined ? ' ' : layout.eolAt(attributesEnd) + indent;
  return [insertion(attributesEnd, `${separator}${name}=${quote}${escapeAttribute(value, quote)}${quote}`)];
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
