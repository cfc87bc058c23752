import { xpathLiteral } from '../query/literals';
import type { NodeId } from '../tree/node';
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

/** Finds a predicate such as `[@id='m']` that picks one element from among its siblings. */
export class Keys {
  /** By list of siblings, then by key, how many of them have each value. */
  private readonly counts = new Map<NodeId[], Map<string, Map<string, number>>>();

  constructor(
    private readonly tree: Tree,
    private readonly testFor: (node: NodeId) => StepTest,
  ) {}

  predicateFor(element: NodeId, siblings: NodeId[]): string | undefined {
    for (const key of this.candidates(element)) {
      const value = this.valueOf(key);
      if (!USABLE_VALUE.test(value) || value.trim() === '') continue;
      const test = this.testFor(key);
      if (this.countValues(siblings, test).get(value) === 1) return `[${test.text}=${xpathLiteral(value)}]`;
    }
    return undefined;
  }

  private candidates(element: NodeId): NodeId[] {
    const { tree } = this;
    const keysAmong = (nodes: NodeId[]): NodeId[] => [
      ...new Set(
        KEY_NAMES.flatMap((pattern) =>
          nodes.filter((node) => tree.isWritten(node) && pattern.test(tree.name(node).local)),
        ),
      ),
    ];
    const leaves = tree.childElements(element).filter((child) => tree.childElements(child).length === 0);
    return [...keysAmong(tree.attributes(element)), ...keysAmong(leaves)].slice(0, MAX_CANDIDATES);
  }

  private countValues(siblings: NodeId[], test: StepTest): Map<string, number> {
    const byKey = this.counts.get(siblings) ?? new Map<string, Map<string, number>>();
    this.counts.set(siblings, byKey);
    if (byKey.has(test.text)) return byKey.get(test.text)!;
    const counts = new Map<string, number>();
    for (const sibling of siblings) {
      for (const node of selected(this.tree, sibling, test)) {
        const value = this.valueOf(node);
        counts.set(value, (counts.get(value) ?? 0) + 1);
      }
    }
    byKey.set(test.text, counts);
    return counts;
  }

  private valueOf(node: NodeId): string {
    return this.tree.value(node, MAX_VALUE_LENGTH + 1);
  }
}
