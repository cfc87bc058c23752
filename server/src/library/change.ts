// Changes to the live tree: of text, of attributes, and removals. Each rewrites no more than it must.
import { checkCharacters, checkName, escapeAttribute, writeTextLike } from '../edits/escape';
import { takeTheirLines } from '../edits/line-rules';
import { normaliseForType } from '../tree/dtd/dtd';
import { XenError } from '../tree/errors';
import { usualQuote } from '../tree/markup';
import { Kind, prefixOf } from '../tree/node';
import { bindingProblem, isDeclaration } from '../tree/parser/scope';
import { emptyElement, Leaf, link, LiveElement, type LiveNode, tellWatchers, unlink, willChange } from './live-tree';
import { missingDeclarations } from './source';
import { eolOf, lineStartAtEnd, LIVE_LINES, REST_OF_LINE } from './space';
import { declarationFor, inherited, isBlankText, isText, type NamedNode, outerOf, parsedOf } from './walk';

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
  if (node instanceof LiveElement) tellWatchers('added', node);
  if (isText(node) && !isBlankText(node)) parts.holdsText = true;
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
  if (target.kind === Kind.Attribute) return parent && putAttributes(parent, new Map([[target.name, null]]));
  if (target.document) throw new XenError('Cannot remove the root element: a document needs one.');
  if (!parent) return;
  checkEditable(target);
  const takesLine = takeTheirLines(LIVE_LINES, target);
  willChange(parent);
  const { previous, next } = target;
  tellWatchers('willRemove', target);
  unlink(target);
  target.formerParent = standInFor(parent);
  if (!isText(previous) || !isText(next)) return;
  if (takesLine) {
    const { indent } = lineStartAtEnd(previous.source)!;
    previous.source = previous.source.slice(0, previous.source.length - indent.length);
    previous.value = previous.value.slice(0, previous.value.length - indent.length);
    next.source = next.source.replace(REST_OF_LINE, '');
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

/** Null removes an attribute. If one is refused, none is changed. */
export function putAttributes(element: LiveElement, given: Map<string, string | null>): void {
  if (given.size === 0) return;
  checkEditable(element);
  for (const [name, value] of given) {
    if (value === null) checkRemovable(element, name);
    else checkSettable(element, checkName(name), checkCharacters(value), given);
  }
  const declared = parsedOf(element)?.dtd.attributeLists.get(element.name);
  for (const [name, value] of given) {
    if (value === null) removeAttribute(element, name);
    else setAttribute(element, name, value, declared?.get(name)?.type);
  }
  // The DTD's default attributes come after the written ones, as the parser puts them.
  const { attributes } = element.parts;
  for (const [name, { defaultValue: value }] of declared ?? []) {
    const attribute = attributes.get(name);
    if (value === undefined || attribute?.written) continue;
    attributes.delete(name);
    attributes.set(name, attribute ?? { kind: Kind.Attribute, name, value, parent: element });
  }
}

function checkRemovable(element: LiveElement, name: string): void {
  const attribute = element.parts.attributes.get(name);
  if (attribute && !attribute.written) throw new XenError(`Cannot remove ${name}: it is a default from the DTD.`);
  const isLastDeclaration = attribute && name.startsWith('xmlns:') && !inherited(element.parent, name);
  if (isLastDeclaration && missingDeclarations(element, attribute).has(name)) {
    throw new XenError(`Cannot remove ${name}: the prefix is in use.`);
  }
}

function checkSettable(element: LiveElement, name: string, value: string, given: Map<string, string | null>): void {
  const problem = isDeclaration(name) && bindingProblem(name.slice('xmlns:'.length), value, false);
  if (problem) throw new XenError(problem);
  if (isDeclaration(name) || !prefixOf(name)) return;
  if (!given.get(declarationFor(name))) checkDeclared([declarationFor(name)], element);
  const uriOf = (each: string): string | undefined =>
    given.get(declarationFor(each)) ?? inherited(element, declarationFor(each));
  const ending = name.slice(prefixOf(name).length);
  for (const other of [...element.parts.attributes.keys(), ...given.keys()]) {
    const isRival = other !== name && other.endsWith(ending) && given.get(other) !== null;
    if (isRival && uriOf(name) && uriOf(other) === uriOf(name)) {
      throw new XenError(`${name} and ${other} name one attribute.`);
    }
  }
}

function setAttribute(element: LiveElement, name: string, value: string, type: string | undefined): void {
  const { attributes } = element.parts;
  const attribute = attributes.get(name) ?? { kind: Kind.Attribute, name, value, parent: element };
  if (attribute.written && attribute.value === value) return;
  willChange(element);
  if (!attribute.written) {
    const last = [...attributes.values()].findLast(({ written }) => written)?.written;
    const line = last && lineStartAtEnd(last.space);
    const quote = last?.quote ?? parsedOf(element)?.derived(usualQuote) ?? '"';
    attribute.written = { space: line ? line.eol + line.indent : ' ', upToQuote: `${name}=`, quote, value: '' };
    attributes.delete(name);
    attributes.set(name, attribute);
  }
  attribute.value = normaliseForType(value, type);
  attribute.written.value = escapeAttribute(value, attribute.written.quote);
}

function removeAttribute(element: LiveElement, name: string): void {
  const attribute = element.parts.attributes.get(name);
  if (!attribute?.written) return;
  const { written } = attribute;
  const { attributes } = willChange(element);
  const all = [...attributes.values()];
  const following = all.slice(all.indexOf(attribute) + 1).find((each) => each.written)?.written;
  if (following && lineStartAtEnd(written.space) && !lineStartAtEnd(following.space)) following.space = written.space;
  attributes.delete(name);
  attribute.parent = undefined;
}

export function checkEditable(node: LiveNode): void {
  if (node.fromEntity)
    throw new XenError("Cannot change what comes from an entity's text. Edit the entity in the DTD.");
}

/** An element that is being built may get its declarations later, from an ancestor. */
export function checkDeclared(declarations: Iterable<string>, element: LiveElement): void {
  for (const name of declarations) {
    if (name === 'xmlns' || name === 'xmlns:xml' || inherited(element, name) || !parsedOf(element)) continue;
    throw new XenError(`The prefix ${name.slice('xmlns:'.length)} is not declared. Add the attribute ${name} first.`);
  }
}
