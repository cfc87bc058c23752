import { attributeMarkup, elementMarkup, usualQuote, writtenAttributes } from '../tree/markup';
import { Kind, type NodeId, NONE } from '../tree/node';
import { escapeAttribute, escapeText, writeComment, writeInstruction, writeTextLike } from './escape';
import { atContentEnd } from './insert';
import type { Layout } from './layout';
import { type Edit, insertion } from './text-edits';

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
  const line = last === NONE ? undefined : layout.lineStartOf(last);
  const separator = line ? line.eol + line.indent : ' ';
  return [insertion(attributesEnd, `${separator}${name}=${quote}${escapeAttribute(value, quote)}${quote}`)];
}
