import { XenError } from '../tree/errors';
import { dropsFirstLineEnd, holdsRawText } from '../tree/html/elements';
import { attributeMarkup, elementMarkup, usualQuote, writtenAttributes } from '../tree/markup';
import { Kind, type NodeId, NONE, type Span } from '../tree/node';
import { asRawText, escapeAttribute, escapeText, writeAttribute, writeLeaf, writeTextLike } from './escape';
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
  if (kind === Kind.Text) return [{ ...span, text: writeText(layout, tree.parent(node), span, value) }];
  if (tree.readAs === 'html' && /^-?>/.test(value)) throw new XenError('In HTML, a comment cannot start with ">".');
  return [{ ...span, text: writeLeaf(kind, tree.name(node).qualified, value, layout.eolAt(span.start)) }];
}

/** The value becomes all of the element's text. Comments beside plain text stay; child elements go. */
function setContent(layout: Layout, element: NodeId, value: string): Edit[] {
  const { tree } = layout;
  const { content, startTag } = elementMarkup(tree, element);
  const children = tree.children(element);
  const hasMarkup = children.some((child) => tree.kind(child) === Kind.Element || !tree.isWritten(child));
  const plainText = (): string => writeText(layout, element, { start: startTag.end, end: startTag.end }, value);
  if (content && hasMarkup) return [{ ...content, text: plainText() }];
  if (tree.value(element) === value) return [];
  if (content && children.length === 0) return [{ ...content, text: writeText(layout, element, content, value) }];
  const texts = children.filter((child) => tree.kind(child) === Kind.Text);
  if (texts.length === 0) return [atContentEnd(layout, element, plainText())];
  const main = texts.find((text) => !layout.isBlankText(text)) ?? texts[0];
  return texts.map((node) => ({
    ...tree.span(node),
    text: node === main ? writeText(layout, element, tree.span(node), value) : '',
  }));
}

/** Text for a child of `parent`, in place of what is written in `old`. */
function writeText(layout: Layout, parent: NodeId, old: Span, value: string): string {
  const { tree } = layout;
  const eol = layout.eolAt(old.start);
  if (tree.readAs !== 'html') return writeTextLike(tree.source.slice(old.start, old.end), value, eol);
  if (holdsRawText(tree, parent)) return asRawText(tree.name(parent).local, value, eol);
  // HTML drops a line end that comes right after some start tags.
  const isDropped =
    value.startsWith('\n') && dropsFirstLineEnd(tree, parent) && old.start === elementMarkup(tree, parent).startTag.end;
  return (isDropped ? eol : '') + escapeText(value, eol);
}

export function setAttribute(layout: Layout, element: NodeId, name: string, value: string): Edit[] {
  const { tree } = layout;
  const folded = (each: string): string => (tree.readAs === 'html' ? each.toLowerCase() : each);
  const written = writtenAttributes(tree, element);
  const existing = written.find((node) => folded(tree.name(node).qualified) === folded(name));
  if (existing !== undefined) {
    if (tree.value(existing) === value) return [];
    const { value: span, quote } = attributeMarkup(tree, existing);
    return [{ ...span, text: quote ? escapeAttribute(value, quote) : `="${escapeAttribute(value)}"` }];
  }
  const last = written.at(-1) ?? NONE;
  const quote = (last !== NONE && attributeMarkup(tree, last).quote) || tree.derived(usualQuote);
  const { attributesEnd } = elementMarkup(tree, element);
  const line = last === NONE ? undefined : layout.lineStartOf(last);
  const separator = line ? line.eol + line.indent : ' ';
  // HTML would take the new attribute for the value that `a=` lacks.
  const filler = last !== NONE && /^[^=]*=\s*$/.test(tree.sourceOf(last)) ? quote + quote : '';
  return [insertion(attributesEnd, filler + separator + writeAttribute(name, value, quote))];
}
