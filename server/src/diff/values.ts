// What a value means, where that takes more than its characters.
import { declaredPrefixes } from '../query/namespaces';
import { trimSpace } from '../tree/characters';
import { getOrInsert } from '../tree/get-or-insert';
import { prefixOf, XSI_NAMESPACE } from '../tree/names';
import { Kind, type NodeId, NONE } from '../tree/node';
import type { Tree } from '../tree/tree';

/** No XML holds it, so it sets a meaning apart from text that only looks the same. */
export const MARK = '\0';
const PREFIX = /(?<![\p{L}\p{N}_.-])([\p{L}\p{N}_.-]+):(?=[\p{L}_*])/gu;

export class Values {
  private readonly prefixes: Map<string, string[]>;
  /** By prefix, its URI at each element that has been asked about. */
  private readonly bindings = new Map<string, Map<NodeId, string>>();

  constructor(private readonly tree: Tree) {
    this.prefixes = tree.derived(declaredPrefixes);
  }

  /** Of any node but an element. */
  of(node: NodeId): string {
    const { tree } = this;
    const { kind, uri, local } = tree.name(node);
    let value = tree.value(node);
    if (uri === XSI_NAMESPACE && kind === Kind.Attribute && local === 'type') {
      const name = trimSpace(value);
      const prefix = prefixOf(name);
      const bound = this.uriOf(prefix, tree.parent(node));
      if (bound || !prefix) return `${MARK}{${bound}}${prefix ? name.slice(prefix.length + 1) : name}`;
    }
    if (!tree.dtd.entities.mayHaveUnknown || !value.includes('&')) return value;
    // A reference that no DTD here resolves stays in the value, where it reads like `&amp;name;`.
    for (const { reference } of tree.dtd.entities.unknownIn(tree.sourceOf(node)))
      value = value.replaceAll(reference, MARK + reference);
    return value;
  }

  /** Writes `{uri}` for each prefix in the text that is bound at the element, as in `type="tns:Order"`. */
  withUris(text: string, element: NodeId): string {
    if (this.prefixes.size === 0 || !text.includes(':') || text.startsWith(MARK + '{')) return text;
    return text.replace(PREFIX, (written, prefix: string) => {
      const uri = this.prefixes.has(prefix) && this.uriOf(prefix, element);
      return uri ? `{${uri}}` : written;
    });
  }

  private uriOf(prefix: string, element: NodeId): string {
    const { tree } = this;
    const known = getOrInsert(this.bindings, prefix, () => new Map([[NONE, '']]));
    const unknown: NodeId[] = [];
    for (let node = element; !known.has(node); node = tree.parent(node)) unknown.push(node);
    for (const node of unknown.reverse()) {
      const declaration = tree.declarations(node).find((each) => tree.name(each).local === prefix);
      known.set(node, declaration === undefined ? known.get(tree.parent(node))! : tree.value(declaration));
    }
    return known.get(element)!;
  }
}
