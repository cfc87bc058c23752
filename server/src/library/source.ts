// The live tree as text.
import { escapeAttribute, escapeText, writeAttribute, writeLeaf } from '../edits/escape';
import { XenError } from '../tree/errors';
import { Kind, prefixOf } from '../tree/node';
import { declarationOf } from '../tree/parser/scope';
import { prefixesIn } from '../tree/prefixes';
import type { LiveAttribute, LiveElement } from './live-tree';
import { attributesOf, declarationFor, inherited, outerOf, parsedOf, walk } from './walk';

/** Captures a reference that needs a DTD. CDATA sections match too, so that nothing inside them is taken for one. */
const DTD_REFERENCE = /<!\[CDATA\[[^]*?\]\]>|(&(?!#|(?:amp|lt|gt|quot|apos);)[^;]+;)/g;

/** As written, with the changes made since. */
export function sourceOf(top: LiveElement): string {
  if (top.fromEntity) return sourceWithoutDtd(top);
  const pieces: string[] = [];
  walk(top, {
    enter(element) {
      if (element.fromEntity) return false;
      const { parsedAt } = element;
      pieces.push(parsedAt ? parsedAt.sourceTree.tree.sourceOf(parsedAt.node) : startTag(element, asWritten));
      return !parsedAt;
    },
    leaf: ({ source }) => pieces.push(source),
    leave: ({ parts }) => pieces.push(parts.endTag),
  });
  return pieces.join('');
}

/** Like `sourceOf`, but a root element also brings the text before and after it. */
export function documentSource(element: LiveElement): string {
  return (element.document?.before ?? '') + sourceOf(element) + (element.document?.after ?? '');
}

/** XML that means the same inside `destination`, or on its own: it brings its namespaces and needs no other DTD. */
export function portableSource(element: LiveElement, destination?: LiveElement): string {
  const home = parsedOf(element);
  const staysHome = destination !== undefined && home === parsedOf(destination);
  const xml = home?.dtd.doctype && !staysHome ? sourceWithoutDtd(element) : sourceOf(element);
  const outer = outerOf(element);
  if (!outer) return xml;
  // A prefix may also stand in a value, as in `xsi:type="p:Order"`.
  const inValues = prefixesIn(xml).map(declarationOf);
  let declarations = '';
  for (const name of new Set([...missingDeclarations(element), ...inValues])) {
    const uri = !element.parts.attributes.has(name) && inherited(outer, name);
    if (uri && uri !== inherited(destination, name)) declarations += ` ${writeAttribute(name, uri)}`;
  }
  const nameEnd = '<'.length + element.name.length;
  return xml.slice(0, nameEnd) + declarations + xml.slice(nameEnd);
}

/** The `xmlns` attributes that names in the element need and that it lacks. `without` counts as removed. */
export function missingDeclarations(top: LiveElement, without?: LiveAttribute): Set<string> {
  const missing = new Set<string>();
  const inForce = new Map<string, number>([['xmlns:xml', 1]]);
  const count = ({ parts }: LiveElement, change: number): void => {
    for (const [name, each] of parts.attributes)
      if (each !== without) inForce.set(name, (inForce.get(name) ?? 0) + change);
  };
  walk(top, {
    enter(element) {
      count(element, 1);
      for (const { name } of [element, ...attributesOf(element).filter(({ name }) => prefixOf(name))]) {
        if (!inForce.get(declarationFor(name))) missing.add(declarationFor(name));
      }
    },
    leave: (element) => count(element, -1),
  });
  return missing;
}

export function attributeSource(attribute: LiveAttribute): string {
  return asWritten(attribute).trimStart() || writeAttribute(attribute.name, attribute.value);
}

function asWritten({ written }: LiveAttribute): string {
  return written ? written.space + written.upToQuote + written.quote + written.value + written.quote : '';
}

function startTag({ name, parts }: LiveElement, write: (attribute: LiveAttribute) => string): string {
  let tag = `<${name}`;
  for (const attribute of parts.attributes.values()) tag += write(attribute);
  return tag + parts.startTagEnd;
}

function sourceWithoutDtd(top: LiveElement): string {
  const pieces: string[] = [];
  const dtd = parsedOf(top)?.dtd;
  const resolve = (source: string, isAttribute: boolean): string =>
    source.replace(DTD_REFERENCE, (written, reference?: string) => {
      if (!reference || !dtd) return written;
      const value = isAttribute ? dtd.entities.decodeAttribute(reference) : dtd.entities.decodeText(reference);
      if (value === reference) throw new XenError(`The entity ${reference} is defined outside the document.`);
      return isAttribute ? escapeAttribute(value).replaceAll("'", '&apos;') : escapeText(value);
    });
  const attribute = (each: LiveAttribute): string => {
    const { written, parent, name, value } = each;
    if (!written) return ` ${attributeSource(each)}`;
    const resolved = resolve(asWritten(each), true);
    if ((dtd?.attribute(parent!.name, name)?.type ?? 'CDATA') === 'CDATA') return resolved;
    // Without the DTD, nothing would collapse the spaces of a list of tokens.
    return asWritten({ ...each, written: { ...written, value: escapeAttribute(value, written.quote) } });
  };
  walk(top, {
    enter: (element) => void pieces.push(startTag(element, attribute)),
    leaf(leaf) {
      if (leaf.fromEntity) pieces.push(writeLeaf(leaf.kind, leaf.target, leaf.value));
      else if (leaf.kind !== Kind.Text) pieces.push(leaf.source);
      else if (leaf.value !== '') pieces.push(resolve(leaf.source, false));
    },
    leave: ({ name, parts, fromEntity }) => pieces.push(fromEntity ? `</${name}>` : parts.endTag),
  });
  return pieces.join('');
}
