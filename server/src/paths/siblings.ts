import type { Name } from '../tree/names';
import type { NodeId } from '../tree/node';
import { lowerBound } from '../tree/sorted';
import type { Tree } from '../tree/tree';

/** A step without a position: how it is written, and which names it selects. They all share one local name. */
export interface StepTest {
  text: string;
  selects(name: Name): boolean;
}

/** Finds the siblings that a step selects. Each list is made once, so the paths of all n siblings cost n log n. */
export class Siblings {
  private readonly lists = new Map<string, NodeId[]>();
  /** By parent, then by local name, its attributes and children. */
  private readonly families = new Map<NodeId, Map<string, NodeId[]>>();

  constructor(private readonly tree: Tree) {}

  /** `notation` tells apart tests that are written alike and select differently. */
  selectedBy(test: StepTest, node: NodeId, notation: string): NodeId[] {
    const { tree } = this;
    const parent = tree.parent(node);
    const namesakes = this.familyOf(parent).get(tree.name(node).local)!;
    const key = namesakes.length > 1 ? `${parent} ${notation} ${test.text}` : undefined;
    const list = (key && this.lists.get(key)) || namesakes.filter((each) => test.selects(tree.name(each)));
    if (key) this.lists.set(key, list);
    return list;
  }

  private familyOf(parent: NodeId): Map<string, NodeId[]> {
    const { tree, families } = this;
    if (families.has(parent)) return families.get(parent)!;
    const family = new Map<string, NodeId[]>();
    for (let node = parent + 1, end = tree.subtreeEnd(parent); node < end; node = tree.subtreeEnd(node)) {
      const { local } = tree.name(node);
      const namesakes = family.get(local);
      if (namesakes) namesakes.push(node);
      else family.set(local, [node]);
    }
    families.set(parent, family);
    return family;
  }
}

/** The attributes and children of `parent` that a test selects. */
export function selected(tree: Tree, parent: NodeId, test: StepTest): NodeId[] {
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
