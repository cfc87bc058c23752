// Where a document uses the prefixes of its namespaces: in names, and in values that are known to hold names.
import { Kind, type NodeId } from './node';
import type { Tree } from './tree';

/** As in `<faultcode>soap:Client</faultcode>`. */
const PREFIXED_TEXT = /^\s*([\p{L}_][\p{L}\d_.-]*):[\p{L}_]/u;
/** As in `xsi:type="x:Order"` and `select="count(x:order)"`. */
export const PREFIXES_IN_ATTRIBUTE = /(?<![\p{L}\d_.-])[\p{L}_][\p{L}\d_.-]*(?=:[\p{L}_*])/gu;
/** Attributes that list bare prefixes: in Office documents, XSLT and XML signatures. */
const LISTS_PREFIXES =
  /^(?:Ignorable|MustUnderstand|Requires|PrefixList|(?:exclude-result|extension-element)-prefixes)$/;
/** In XML Schema, `xsi:type` and WSDL, a name in such an attribute is in the default namespace unless it has a prefix. */
const HOLDS_NAMES = /^(?:type|ref|refer|base|itemType|memberTypes|substitutionGroup|element|message|binding)$/;
const SCHEMA_OR_WSDL = /\/2001\/XMLSchema|\/wsdl\b/;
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
  if (tree.kind(node) === Kind.Text) return PREFIXED_TEXT.exec(tree.value(node, MAX_PREFIX_LENGTH))?.slice(1) ?? [];
  if (tree.kind(node) !== Kind.Attribute) return [];
  const [listed, value] = [listIn(tree, node), tree.value(node)];
  if (!listed) return value.match(PREFIXES_IN_ATTRIBUTE) ?? [];
  return value.match(/\S+/g)?.map((word) => word.replace(listed === 'names' ? /:?[^:]*$/ : '#default', '')) ?? [];
}

/** What the words of an attribute's value are, if that is known. */
export function listIn(tree: Tree, attribute: NodeId): 'prefixes' | 'names' | undefined {
  const { local, uri } = tree.name(attribute);
  if (LISTS_PREFIXES.test(local)) return 'prefixes';
  const holdsNames = HOLDS_NAMES.test(local) && SCHEMA_OR_WSDL.test(uri || tree.name(tree.parent(attribute)).uri);
  return holdsNames ? 'names' : undefined;
}
