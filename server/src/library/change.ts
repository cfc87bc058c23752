import { writeTextLike } from '../edits/escape';
import { takeTheirLines } from '../edits/line-rules';
import { Kind } from '../tree/node';
import { XenError } from '../tree/xen-error';
import { putAttributes } from './attributes';
import { checkEditable } from './checks';
import { eolOf, lineStartOf, LIVE_LINES, restOfLine } from './lines';
import {
  emptyElement,
  forgetMode,
  Leaf,
  link,
  LiveElement,
  type LiveNode,
  markAsText,
  tellWatchers,
  unlink,
  willChange,
} from './live-tree';
import { isBlankText, isText, outerOf, type NamedNode } from './walk';

/** Longer text is not joined with its neighbour, since joining after each of n removals would be quadratic. */
const MAX_JOINED = 1024;

/** Adds a child, and opens `<a/>` if it has to. */
export function insert(parent: LiveElement, node: LiveNode, after: LiveNode | undefined): LiveNode {
  const parts = willChange(parent);
  if (!parts.endTag) {
    parts.startTagEnd = parts.startTagEnd === ' />' ? '>' : parts.startTagEnd.replace('/>', '>');
    parts.endTag = `</${parent.name}>`;
  }
  link(parent, node, after);
  if (node instanceof LiveElement) {
    forgetMode(node);
    tellWatchers('added', node);
  }
  if (isText(node) && !isBlankText(node)) markAsText(parent);
  keepApart(after, node);
  return node;
}

/** Replaces an attribute's value or an element's own text. Child elements and comments stay. */
export function setText(element: NamedNode, value: string): void {
  if (element.kind === Kind.Attribute) {
    if (element.parent) return putAttributes(element.parent, new Map([[element.name, value]]));
    throw new XenError(`The attribute ${element.name} has been removed.`);
  }
  const children = [...element.children()];
  for (const node of [element, ...children]) checkEditable(node);
  const hasElements = children.some((child) => child instanceof LiveElement);
  const texts = children.filter((child): child is Leaf => isText(child) && !(hasElements && isBlankText(child)));
  if (texts.map((text) => text.value).join('') === value) return;
  const main = texts.find((text) => !isBlankText(text)) ?? texts.at(0);
  const text = new Leaf(Kind.Text, writeTextLike(main?.source ?? '', value, eolOf(element)), value);
  insert(element, text, main ?? (hasElements ? undefined : element.parts.last));
  for (const old of texts) unlink(old);
  element.parts.holdsText = undefined;
}

export function remove(target: NamedNode): void {
  const { parent } = target;
  if (target.kind === Kind.Attribute) {
    if (parent) putAttributes(parent, new Map([[target.name, null]]));
    return;
  }
  if (target.document) throw new XenError('Cannot remove the root element: a document needs one.');
  if (!parent) return;
  checkEditable(target);
  const takesLine = takeTheirLines(LIVE_LINES, target);
  willChange(parent);
  const { previous, next } = target;
  const line = lineStartOf(target);
  const rest = restOfLine(target);
  tellWatchers('willRemove', target);
  unlink(target);
  target.formerParent = standInFor(parent);
  if (!isText(previous) || !isText(next)) return;
  if (takesLine && line && rest) {
    previous.source = previous.source.slice(0, previous.source.length - line.indent.length);
    previous.value = previous.value.slice(0, previous.value.length - line.indent.length);
    next.source = next.source.slice(rest.length);
    next.value = next.value.replace(/^[ \t]*\n/, '');
  }
  keepApart(previous, next);
  if (next.fromEntity || previous.fromEntity || previous.source.length + next.source.length > MAX_JOINED) return;
  previous.source += next.source;
  previous.value += next.value;
  unlink(next);
}

/** A copy of what the parent passes down, since the parent may change, or even move into the removed element. */
function standInFor(parent: LiveElement): LiveElement {
  const standIn = emptyElement(parent.name);
  const { attributes } = standIn.parts;
  for (let outer: LiveElement | undefined = parent; outer; outer = outerOf(outer)) {
    standIn.document = outer.document;
    for (const [name, attribute] of outer.parts.attributes) {
      if (name.startsWith('xml') && !attributes.has(name)) attributes.set(name, { ...attribute });
    }
  }
  return standIn;
}

/** Text that comes to follow other text must not complete a `]]>`. */
function keepApart(first: LiveNode | undefined, second: LiveNode): void {
  if (isText(first) && isText(second) && first.source.endsWith(']')) {
    second.source = second.source.replace(/^(\]?)>/, '$1&gt;');
  }
}
