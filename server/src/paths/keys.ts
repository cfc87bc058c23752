import { getOrInsert } from '../tree/collections';
import type { Name } from '../tree/names';
import { Kind, type NodeId } from '../tree/node';
import type { Tree } from '../tree/tree';
import { selected, type StepTest } from './siblings';

/** Names that identify a record, the most telling first. */
const KEY_NAMES = [
  /^id$/i,
  /^name$/i,
  /^key$/i,
  /^artifactId$/,
  /(?:Id|ID|Name|Key|[-_](?:id|name|key))$/,
  /^(?:Include|code|sku|isbn|uuid|guid)$/i,
];
/** A key is for reading and pasting: one short line, and no need of `concat`. */
const USABLE_VALUE = /^(?:[^\t\r\n']{1,80}|[^\t\r\n"]{1,80})$/;
const MAX_VALUE_LENGTH = 80;
const MAX_CANDIDATES = 8;

/** Finds a key such as the `id` in `[@id='m']`, which picks one element from among its siblings. */
export class Keys {
  /** By list of siblings, then by key, how many of them have each value. */
  private readonly counts = new Map<NodeId[], Map<string, Map<string, number>>>();
  private readonly ranks = new Map<Name, number>();

  constructor(
    private readonly tree: Tree,
    private readonly testFor: (node: NodeId) => StepTest,
  ) {}

  /** The attribute or child whose value none of the other siblings has. */
  keyOf(element: NodeId, siblings: NodeId[]): NodeId | undefined {
    const { tree } = this;
    const rank = (name: Name): number => getOrInsert(this.ranks, name, () => rankOf(name));
    const candidates = selected(tree, element, { selects: (name) => rank(name) >= 0 })
      .filter((node) => tree.isWritten(node) && tree.childElements(node).length === 0)
      .sort((a, b) => rank(tree.name(a)) - rank(tree.name(b)));
    return candidates.slice(0, MAX_CANDIDATES).find((key) => {
      const value = tree.value(key, MAX_VALUE_LENGTH + 1);
      if (!USABLE_VALUE.test(value) || value.trim() === '') return false;
      return this.countValues(siblings, this.testFor(key)).get(value) === 1;
    });
  }

  private countValues(siblings: NodeId[], test: StepTest): Map<string, number> {
    const byKey = getOrInsert(this.counts, siblings, () => new Map<string, Map<string, number>>());
    return getOrInsert(byKey, test.text, () => {
      const counts = new Map<string, number>();
      for (const node of siblings.flatMap((sibling) => selected(this.tree, sibling, test))) {
        const value = this.tree.value(node, MAX_VALUE_LENGTH + 1);
        counts.set(value, (counts.get(value) ?? 0) + 1);
      }
      return counts;
    });
  }
}

/** Lower is better, and attributes come before children; -1 for a name that is no key. */
function rankOf({ kind, local }: Name): number {
  const rank =
    kind === Kind.Attribute || kind === Kind.Element ? KEY_NAMES.findIndex((pattern) => pattern.test(local)) : -1;
  return rank >= 0 && kind === Kind.Element ? rank + KEY_NAMES.length : rank;
}
