// Where a document uses the prefixes of its namespaces: in names, and in values that are known to hold names.
import { Kind, type NodeId } from './node';
import type { Tree } from './tree';

/** As in `<faultcode>soap:Client</faultcode>`. */
const PREFIXED_TEXT = /^\s*([\p{L}_][\p{L}\d_.-]*):[\p{L}_]/u;
/** As in `xsi:type="x:Order"` and `select="count(x:order)"`. Without a bound, megabytes of hex overflow the stack. */
export const PREFIXES_IN_ATTRIBUTE = /(?<![\p{L}\d_.-])[\p{L}_][\p{L}\d_.-]{0,10000}(?=:[\p{L}_*])/gu;
/** Attributes that list bare prefixes: in Office documents, XSLT and XML signatures. */
const LISTS_PREFIXES =
  /^(?:Ignorable|MustUnderstand|Requires|PrefixList|(?:exclude-result|extension-element)-prefixes|(?:stylesheet|result)-prefix)$/;
/** A name in such a value is in the default namespace unless it has a prefix. */
const HOLDS_NAMES: [namespace: RegExp, place: RegExp][] = [
  [/\/2001\/XMLSchema/, /@(?:type|ref|refer|base|itemType|memberTypes|substitutionGroup|defaultAttributes)$/],
  [/\/wsdl\b(?!\/mime)/, /@(?:type|ref|element|message|binding|interface|extends|arrayType)$/],
  [/\/soap\/encoding\/$|\/soap-encoding$/, /@(?:arrayType|itemType)$/],
  [/\/XSL\/Transform$/, /^element@name$|@cdata-section-elements$/],
  [/\/soap-envelope$/, /^Value$/],
  [/^$/, /^faultcode$/],
];
const MAX_PREFIX_LENGTH = 100;

/** Those that an element and all inside it use, or seem to. The default namespace has the empty prefix. */
export function prefixesUsedIn(tree: Tree, element: NodeId): Set<string> {
  const used = new Set<string>();
  for (let node = element; node < tree.subtreeEnd(element); node++) {
    const { kind, prefix, uri } = tree.name(node);
    if (uri && kind !== Kind.Declaration) used.add(prefix);
    for (const each of prefixesInValue(tree, node)) used.add(each);
  }
  used.delete('xml');
  return used;
}

export function prefixesInValue(tree: Tree, node: NodeId): string[] {
  const listed = listIn(tree, node);
  // In braces, XSLT computes the name with XPath.
  if (listed && !tree.value(node).includes('{')) {
    const words = tree.value(node).match(/\S+/g) ?? [];
    return words.map((word) => word.replace(listed === 'names' ? /:?[^:]*$/ : '#default', ''));
  }
  if (tree.kind(node) === Kind.Text) return PREFIXED_TEXT.exec(tree.value(node, MAX_PREFIX_LENGTH))?.slice(1) ?? [];
  return tree.kind(node) === Kind.Attribute ? prefixesIn(tree.value(node)) : [];
}

export function prefixesIn(text: string): string[] {
  return (text.includes(':') && text.match(PREFIXES_IN_ATTRIBUTE)) || [];
}

/** What the words of an attribute or a text are, if that is known. */
export function listIn(tree: Tree, node: NodeId): 'prefixes' | 'names' | undefined {
  const { kind, local, uri } = tree.name(node);
  if (kind !== Kind.Attribute && kind !== Kind.Text) return undefined;
  if (LISTS_PREFIXES.test(local)) return 'prefixes';
  const element = tree.name(tree.parent(node));
  const place = kind === Kind.Text ? element.local : `${element.local}@${local}`;
  const namespace = uri || element.uri;
  return HOLDS_NAMES.some(([uris, places]) => uris.test(namespace) && places.test(place)) ? 'names' : undefined;
}
