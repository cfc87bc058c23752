import { getOrInsert, lowerBound } from '../tree/collections';
import type { Name } from '../tree/names';
import type { NodeId } from '../tree/node';
import { SiblingIndex, type SiblingList } from '../tree/sibling-index';
import type { Tree } from '../tree/tree';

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
    return getOrInsert(lists, `${notation} ${test.text}`, () =>
      nodes.filter((each) => test.selects(this.tree.name(each))),
    );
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
