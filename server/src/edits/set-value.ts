// Setting values and attributes, also at a path that has to be created first.
import type { Operation } from '../protocol';
import type { Query } from '../query/engine';
import type { Missing, NewName, NewStep } from '../query/missing';
import { NamespaceRules } from '../query/namespaces';
import { XenError } from '../tree/errors';
import { dropsFirstLineEnd, holdsRawText, RAW_TEXT_ELEMENTS } from '../tree/html/elements';
import { attributeMarkup, elementMarkup, usualQuote, writtenAttributes } from '../tree/markup';
import { Kind, type NodeId, NONE, type Span } from '../tree/node';
import { asRawText, escapeAttribute, escapeText, writeAttribute, writeLeaf, writeTextLike } from './escape';
import { readFragmentFor } from './fragment';
import type { Layout } from './layout';
import { append, atContentEnd } from './placement';
import { targetsOf } from './targets';
import { type Edit, insertion } from './text-edits';

const KEY_WOULD_GO = 'The value would replace the children that are the key of the last step. Name the child to set.';

export type Setting = Extract<Operation, { kind: 'setValue' | 'setAttribute' }>;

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
  const text = writeText(layout, element, tree.span(main), value);
  return texts.map((node) => ({ ...tree.span(node), text: node === main ? text : '' }));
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

/** Makes the steps of a path that are missing, with the new value at their end. */
export function create(layout: Layout, { parent, steps }: Missing, setting: Setting, query: Query): Edit[] {
  const { tree } = layout;
  const last = steps.at(-1)!;
  // This throws if the parent can take no children.
  if (!steps[0].isAttribute) targetsOf(tree, [parent], 'append');
  if (setting.kind === 'setAttribute' && last.isAttribute)
    throw new XenError('Cannot set an attribute on an attribute.');
  const rules = new NamespaceRules(tree, query);
  const scope = tree.namespacesInScope(parent);
  const declarations = new Map<string, string>();

  /** The document may use another prefix than the path for the same namespace, or not declare it yet. */
  const write = ({ isAttribute, prefix, local }: NewName): string => {
    const uri = prefix && rules.resolve(prefix);
    if (!uri || scope.get(prefix) === uri) return prefix ? `${prefix}:${local}` : local;
    const [own] = [...scope].find(([other, bound]) => bound === uri && (other !== '' || !isAttribute)) ?? [];
    if (own === undefined && scope.has(prefix)) throw new XenError(`The prefix ${prefix} has another meaning there.`);
    if (own === undefined) declarations.set(`xmlns:${prefix}`, uri);
    return own === '' ? local : `${own ?? prefix}:${local}`;
  };
  const finalName = last.isAttribute ? write(last) : setting.kind === 'setAttribute' ? setting.name : undefined;
  const finalAttribute = new Map(finalName === undefined ? [] : [[finalName, setting.value]]);
  const elements = last.isAttribute ? steps.slice(0, -1) : steps;
  if (elements.length === 0) {
    return [...declarations, ...finalAttribute].flatMap(([name, value]) => setAttribute(layout, parent, name, value));
  }

  const quote = tree.derived(usualQuote);
  const element = (name: string, attributes: Iterable<[string, string]>, content: string): string => {
    const written = Array.from(attributes, ([key, value]) => ` ${writeAttribute(key, value, quote)}`);
    return `<${name}${written.join('')}${content ? `>${content}</${name}>` : '/>'}`;
  };
  const wrap = (inner: string, step: NewStep, depth: number): string => {
    const name = write(step);
    const attributes = step.keys.filter((key) => key.isAttribute).map((key) => [write(key), key.value] as const);
    const children = step.keys.filter((key) => !key.isAttribute);
    const content = children.map((key) => element(write(key), [], escapeText(key.value))).join('') + inner;
    // Writing the names has added the declarations that they need.
    const [first, final] = [depth === 0 ? declarations : [], step === elements.at(-1) ? finalAttribute : []];
    return element(name, new Map([...first, ...attributes, ...final]), content);
  };
  if (finalName === undefined && last.keys.some((key) => !key.isAttribute)) throw new XenError(KEY_WOULD_GO);
  const isRaw = tree.readAs === 'html' && RAW_TEXT_ELEMENTS.has(last.local.toLowerCase());
  const text = isRaw ? asRawText(last.local, setting.value) : escapeText(setting.value);
  const xml = elements.reduceRight(wrap, finalName === undefined ? text : '');
  return [append(layout, parent, readFragmentFor(tree.readAs === 'html', xml, 'pretty'))];
}
