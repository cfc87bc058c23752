// XML that a document holds as text: escaped, or in CDATA.
import { NC_NAME } from '../../tree/characters';
import { Flag, Kind, type NodeId } from '../../tree/node';
import { getOrInsert } from '../../tree/get-or-insert';
import type { Tree } from '../../tree/tree';

const LOOKS_LIKE_XML = /^[\s\uFEFF]*<[?!\p{L}_]/u;
const NAME_IN_TAG = new RegExp(`<(?:${NC_NAME}:)?(${NC_NAME})(?=[\\s/>])|\\s(?:${NC_NAME}:)?(${NC_NAME})=["']`, 'gu');
/** A bound on the work, which a feed full of escaped HTML would otherwise make long. */
const MAX_CHARACTERS = 4_000_000;
const MAX_PER_PAYLOAD = 500_000;

/**
 * Maps each local name in escaped XML (with `@` for an attribute) to the texts and attributes that hold it. Of holders
 * with the same name, only one is kept.
 */
export function payloadsByName(tree: Tree): Map<string, Map<number, NodeId>> {
  const { kinds, flags, size } = tree.columns;
  const payloads = new Map<string, Map<number, NodeId>>();
  for (let node = 0, read = 0; node < size && read < MAX_CHARACTERS; node++) {
    // Only a value with references or CDATA in its source can contain a `<`.
    if (!(flags[node] & (Flag.Encoded | Flag.Stored)) || (kinds[node] !== Kind.Text && kinds[node] !== Kind.Attribute))
      continue;
    const value = tree.value(node).slice(0, MAX_PER_PAYLOAD);
    if (!LOOKS_LIKE_XML.test(value)) continue;
    read += value.length;
    const holder = tree.name(kinds[node] === Kind.Text ? tree.parent(node) : node).id;
    for (const [, element, attribute] of value.matchAll(NAME_IN_TAG)) {
      getOrInsert(payloads, element ?? `@${attribute}`, () => new Map()).set(holder, node);
    }
  }
  return payloads;
}
