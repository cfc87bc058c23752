// How a step tells a node from its siblings: by its position, or by a key.
import { getOrInsert, lowerBound } from '../tree/collections';
import { Kind, type Name, type NodeId } from '../tree/node';
import { SiblingIndex, type SiblingList } from '../tree/sibling-index';
import type { Tree } from '../tree/tree';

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

/** A step without a position: how it is written, and which names it selects. They all share one local name. */
export interface StepTest {
  text: string;
  selects(name: Name): boolean;
  /** Set if, in well-formed XML, it selects exactly the siblings with the node's kind and this part of its name. */
  shares?: 'uri' | 'qualified';
}

/** Finds the siblings that a step selects. Each list is made once, so the paths of all n siblings cost n log n. */
export class Siblings {
  private readonly index: SiblingIndex;
  private readonly isWellFormed: boolean;
  /** For siblings with one local name but different prefixes, namespaces or kinds: the nodes that each test selects. */
  private readonly lists = new Map<SiblingList, Map<string, NodeId[]>>();

  constructor(private readonly tree: Tree) {
    this.index = new SiblingIndex(tree);
    this.isWellFormed = tree.wellFormednessError() === undefined;
  }

  /** `notation` tells apart tests that are written alike and select differently. */
  selectedBy(test: StepTest, node: NodeId, notation: string): NodeId[] {
    const siblingList = this.index.siblingsNamedLike(node);
    const { nodes, onlyName } = siblingList;
    if (onlyName) return test.selects(onlyName) ? nodes : [];
    const lists = getOrInsert(this.lists, siblingList, () => new Map<string, NodeId[]>());
    // Each sibling may have a prefix of its own, and so a test of its own.
    const { shares } = test;
    if (shares && this.isWellFormed) {
      const keyOf = (each: NodeId): string => `${shares} ${this.tree.kind(each)} ${this.tree.name(each)[shares]}`;
      if (!lists.has(keyOf(node))) for (const each of nodes) getOrInsert(lists, keyOf(each), () => []).push(each);
      return lists.get(keyOf(node))!;
    }
    const select = (): NodeId[] => nodes.filter((each) => test.selects(this.tree.name(each)));
    return getOrInsert(lists, `${notation} ${test.text}`, select);
  }
}

/** The attributes and children of `parent` that a test selects. */
export function selected(tree: Tree, parent: NodeId, test: Pick<StepTest, 'selects'>): NodeId[] {
  const found: NodeId[] = [];
  for (let node = parent + 1, end = tree.subtreeEnd(parent); node < end; node = tree.subtreeEnd(node)) {
    if (test.selects(tree.name(node))) found.push(node);
  }
  return found;
}

/** `[n]` where there are several siblings, counting from `first`. */
export function indexAmong(siblings: NodeId[], node: NodeId, first: number): string {
  return siblings.length > 1 ? `[${lowerBound(siblings, node) + first}]` : '';
}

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
