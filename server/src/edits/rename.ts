// Renaming nodes, and a namespace prefix in a whole document. The empty prefix is that of the default namespace.
import { counted } from '../shared/text';
import { isQualifiedName } from '../tree/characters';
import { checkMatchCount, XenError } from '../tree/errors';
import { isVoid, VOID_ELEMENTS } from '../tree/html/elements';
import { attributeMarkup, elementMarkup, writtenAttributes } from '../tree/markup';
import { Flag, Kind, type NodeId, prefixOf, type Span } from '../tree/node';
import { declarationOf } from '../tree/parser/scope';
import { listIn, PREFIXES_IN_ATTRIBUTE, prefixesIn, prefixesInValue } from '../tree/prefixes';
import type { Tree } from '../tree/tree';
import type { Layout } from './layout';
import { lineOf } from './targets';
import { type Edit, insertion } from './text-edits';

const XSLT = 'http://www.w3.org/1999/XSL/Transform';
/** By namespace, the attributes that hold XPath, or names that the default namespace does not apply to. */
const HOLDS_XPATH = new Map([
  [XSLT, /^(?:select|test|match|use|count|from|value|name|mode|as|type|elements|group-.*|use-.*)$/],
  ['http://www.w3.org/2001/XMLSchema', /^(?:xpath|test)$/],
]);
const HAS_PREFIX_LISTS = /\/markup-compatibility\/|\/XSL\/Transform$|\/xml-exc-c14n#$/;
const STRING_OR_PREFIX = new RegExp(`("|'|&quot;|&apos;)[^]*?\\1|${PREFIXES_IN_ATTRIBUTE.source}`, 'gu');
/** A whole word that is a name, perhaps of an array type. WSDL's `#any` and XSLT's `{$name}` are not. */
const NAME = /(?<!\S)(?:([^\s:]+):)?([\p{L}_][\p{L}\p{M}\d_.-]*(?:\[[\d,]*\])*)(?!\S)/gu;

/** The edits of each node. It adds to `warnings` if a namespace changes. */
export function* rename(layout: Layout, nodes: NodeId[], name: string, warnings: string[]): Iterable<Edit[]> {
  if (layout.tree.readAs === 'html') refuseDuplicates(layout.tree, nodes, name);
  else warnings.push(...namespaceWarnings(layout.tree, nodes, name));
  for (const node of nodes) yield renameOne(layout, node, name);
}

/** A name takes its namespace from its prefix, so dropping or changing that can move the node to another. */
function namespaceWarnings(tree: Tree, nodes: NodeId[], name: string): string[] {
  const prefix = prefixOf(name);
  const newUriOf = (node: NodeId): string => {
    const { kind, uri, prefix: old } = tree.name(node);
    if (prefix === old || kind === Kind.ProcessingInstruction) return uri;
    if (kind === Kind.Attribute && !prefix) return '';
    return tree.namespacesInScope(kind === Kind.Attribute ? tree.parent(node) : node).get(prefix) ?? '';
  };
  const [first, ...rest] = nodes.filter((node) => newUriOf(node) !== tree.name(node).uri);
  if (first === undefined) return [];
  const { qualified, uri } = tree.name(first);
  const [from, to] = [uri, newUriOf(first)].map((each) => (each ? `the namespace ${each}` : 'no namespace'));
  const more = counted(rest.length, 'more match', 'more matches');
  const others = rest.length > 0 ? ` The namespace of ${more} changes too.` : '';
  return [`The new name moves ${qualified} on line ${lineOf(tree, first)} from ${from} to ${to}.${others}`];
}

function renameOne(layout: Layout, node: NodeId, name: string): Edit[] {
  const { tree } = layout;
  const old = tree.name(node).qualified;
  if (old === name) return [];
  const at = (start: number): Edit => ({ start, end: start + old.length, text: name });
  const { start } = tree.span(node);
  if (tree.kind(node) === Kind.Attribute) return [at(start)];
  if (tree.kind(node) === Kind.ProcessingInstruction) return [at(start + '<?'.length)];
  const { content, endTag } = elementMarkup(tree, node);
  const inStartTag = at(start + '<'.length);
  if (endTag) return [inStartTag, at(endTag.start + '</'.length)];
  // What ended the old element in HTML need not end the new one.
  const needsEndTag = (content || isVoid(tree, node)) && !VOID_ELEMENTS.has(name.toLowerCase());
  return needsEndTag ? [inStartTag, insertion(layout.endOf(node), `</${name}>`)] : [inStartTag];
}

/** HTML's parser would silently drop the second of two attributes with one name. */
function refuseDuplicates(tree: Tree, nodes: NodeId[], name: string): void {
  const renamed = new Set(nodes);
  const getsName = (node: NodeId): boolean =>
    renamed.has(node) || tree.name(node).qualified.toLowerCase() === name.toLowerCase();
  for (const node of nodes) {
    if (tree.kind(node) === Kind.Attribute && writtenAttributes(tree, tree.parent(node)).filter(getsName).length > 1) {
      throw new XenError(`The element on line ${lineOf(tree, node)} would have two attributes named ${name}.`);
    }
  }
}

export function checkPrefix(prefix: string): string {
  if (prefix === 'xml' || prefix === 'xmlns') throw new XenError(`The prefix ${prefix} is reserved.`);
  if (prefix === '' || (isQualifiedName(prefix) && !prefix.includes(':'))) return prefix;
  throw new XenError(`"${prefix}" is not a valid prefix.`);
}

/** Adds to `warnings` what it has had to leave as it is. */
export function renamePrefix(layout: Layout, from: string, to: string, warnings: string[]): Edit[] {
  const { tree } = layout;
  if (tree.readAs === 'html') throw new XenError('HTML has no namespace prefixes.');
  const declares = (nameId: number, prefix: string): boolean =>
    tree.names.all[nameId].kind === Kind.Declaration && tree.names.all[nameId].local === prefix;
  const isDeclared = tree.columns.nameIds.subarray(0, tree.size).some((id) => declares(id, from));
  if (!isDeclared) warnings.push(`The document does not declare ${describe(from)}.`);
  if (!isDeclared || from === to) return [];
  const edits: Edit[] = [];
  const doubtful: NodeId[] = [];
  const refuse = (node: NodeId, reason: string): never => {
    throw new XenError(`Cannot rename ${describe(from)}: on line ${lineOf(tree, node)}, ${reason}.`);
  };
  const change = (node: NodeId, span: Span, text: string): void => {
    if (!tree.isWritten(node)) refuse(node, 'it is used by an entity or a default of the DTD');
    // An element has two tags.
    checkMatchCount(edits.push({ start: span.start, end: span.end, text }) / 2);
  };
  const nameAt = (node: NodeId, start: number, text: string): void =>
    change(node, { start, end: start + tree.name(node).qualified.length }, text);
  for (let node = 1; node < tree.size; node++) {
    const { id, kind, prefix, local, qualified } = tree.name(node);
    const element = kind === Kind.Element ? node : tree.parent(node);
    const isInScope = (): boolean => layout.destinationIn(element).namespaceOf(from) !== '';
    const listed = listIn(tree, node);
    const inValue = kind === Kind.Text && !listed ? prefixesIn(tree.value(node)) : prefixesInValue(tree, node);
    const isName = kind === Kind.Element || (kind === Kind.Attribute && prefix !== '');
    const usesNew = (isName && prefix === to) || (listed === 'names' && inValue.includes(to));
    if (declares(id, to) || (usesNew && isInScope())) refuse(node, `${describe(to)} is taken`);
    if (declares(id, from) && tree.value(node)) nameAt(node, tree.span(node).start, declarationOf(to));
    if (isName && prefix === from && tree.name(node).uri) {
      if (kind === Kind.Attribute && !to) refuse(node, `the attribute ${qualified} needs a prefix`);
      nameAt(node, tree.span(node).start + Number(kind === Kind.Element), qualify(to, local));
      const endTag = kind === Kind.Element && elementMarkup(tree, node).endTag;
      if (endTag) nameAt(node, endTag.start + '</'.length, qualify(to, local));
    }
    if (tree.has(node, Flag.Defaulted) && tree.name(element).prefix === from && tree.name(element).uri)
      refuse(node, `the element would lose the DTD's default for ${qualified}`);
    if (!inValue.includes(from) || !isInScope()) continue;
    const span = kind === Kind.Text ? tree.span(node) : attributeMarkup(tree, node).value;
    const written = tree.source.slice(span.start, span.end);
    const text =
      renamedValue(tree, node, written, from, to) ?? refuse(node, `the XPath in ${qualified} needs a prefix`);
    if (text !== written || !tree.isWritten(node)) change(node, span, text);
    if (text === written || prefixesIn(text).includes(from)) doubtful.push(node);
  }
  if (doubtful.length > 0) {
    const values = `${counted(doubtful.length, 'value')} that may use ${describe(from)}`;
    const line = lineOf(tree, doubtful[0]);
    warnings.push(`Xen has left ${values}, the first on line ${line}. It cannot tell a name there from text.`);
  }
  return edits.concat(inDoctype(tree, from, to, warnings));
}

/** The value as it is written, with the new prefix wherever it is sure to be one. Undefined if it cannot do without. */
function renamedValue(tree: Tree, node: NodeId, written: string, from: string, to: string): string | undefined {
  const [name, parent, listed] = [tree.name(node), tree.name(tree.parent(node)), listIn(tree, node)];
  if (listed === 'prefixes' && HAS_PREFIX_LISTS.test(name.uri || parent.uri))
    return written.replace(/\S+/g, (word) => (word === (from || '#default') ? to || '#default' : word));
  if (listed === 'names' && !written.includes('{'))
    return written.replace(NAME, (word, prefix = '', local) => (prefix === from ? qualify(to, local) : word));
  if (name.kind === Kind.Text) return written;
  const inXPath = (xpath: string): string => xpath.replace(STRING_OR_PREFIX, (part) => (part === from ? to : part));
  let text = written;
  if (!listed && HOLDS_XPATH.get(parent.uri)?.test(name.qualified)) text = inXPath(written);
  else if (tree.name(tree.rootElement).uri === XSLT) text = written.replace(/\{\{|\{[^}]*\}/g, inXPath);
  return to || text === written ? text : undefined;
}

/** A DTD knows names only as they are written. */
function inDoctype(tree: Tree, from: string, to: string, warnings: string[]): Edit[] {
  const { doctype } = tree.dtd;
  if (!doctype) return [];
  const written = tree.source.slice(doctype.start, doctype.end);
  const [head, name] = /^<!DOCTYPE\s+([^\s[>]*)/.exec(written)!;
  if (/^\s*[SP]|<!(?:ELEMENT|ATTLIST)/.test(written.slice(head.length)))
    warnings.push('The DTD still declares the old names.');
  if (/<!ENTITY\s+\S+\s+(?:SYSTEM|PUBLIC)\s/.test(written))
    warnings.push(`The files of external entities may still use ${describe(from)}.`);
  const { qualified, prefix, local, uri } = tree.name(tree.rootElement);
  if (name !== qualified || prefix !== from || !uri) return [];
  const end = doctype.start + head.length;
  return [{ start: end - name.length, end, text: qualify(to, local) }];
}

function qualify(prefix: string, local: string): string {
  return prefix ? `${prefix}:${local}` : local;
}

function describe(prefix: string): string {
  return prefix ? `the prefix ${prefix}` : 'the default namespace';
}
