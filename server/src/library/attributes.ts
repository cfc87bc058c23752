import { checkCharacters, checkName, escapeAttribute } from '../edits/escape';
import { type AttributeDefinition, normaliseForType } from '../tree/dtd/dtd';
import { usualQuote } from '../tree/markup';
import { prefixOf } from '../tree/names';
import { Kind } from '../tree/node';
import { bindingProblem, isDeclaration } from '../tree/parser/scope';
import { XenError } from '../tree/xen-error';
import { checkDeclared, checkEditable } from './checks';
import { lineStartAtEnd } from './lines';
import { type LiveElement, willChange } from './live-tree';
import { declarationFor, missingDeclarations } from './source';
import { documentOf, inherited } from './walk';

/** Null removes an attribute. If one is refused, none is changed. */
export function putAttributes(element: LiveElement, given: Map<string, string | null>): void {
  if (given.size > 0) checkEditable(element);
  for (const [name, value] of given) {
    if (value === null) checkRemovable(element, name);
    else checkSettable(element, checkName(name), checkCharacters(value), given);
  }
  const declared = given.size > 0 ? documentOf(element)?.parsed?.dtd.attributeLists.get(element.name) : undefined;
  for (const [name, value] of given) {
    if (value === null) removeAttribute(element, name);
    else setAttribute(element, name, value, declared?.get(name)?.type);
  }
  if (declared) putDefaultsLast(element, declared);
}

/** Puts the DTD's default attributes after the written ones, as the parser does. */
function putDefaultsLast(parent: LiveElement, declared: Map<string, AttributeDefinition>): void {
  const { attributes } = parent.parts;
  for (const [name, { defaultValue: value }] of declared) {
    const attribute = attributes.get(name);
    if (value === undefined || attribute?.written) continue;
    attributes.delete(name);
    attributes.set(name, attribute ?? { kind: Kind.Attribute, name, value, parent });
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
    const quote = last?.quote ?? documentOf(element)?.parsed?.derived(usualQuote) ?? '"';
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
