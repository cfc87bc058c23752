import type { Name } from '../tree/names';
import { Kind, NONE, type NodeId } from '../tree/node';
import { lowerBound } from '../tree/sorted';
import type { Tree } from '../tree/tree';

/** A step without a position: how it is written, and the names that it selects. */
export interface StepTest {
  text: string;
  selects(name: Name): boolean;
}

/** Finds the siblings that a step selects. Each list is made once, so the paths of all n siblings cost n log n. */
export class Siblings {
  private readonly lists = new Map<string, NodeId[]>();

  constructor(private readonly tree: Tree) {}

  /** `notation` tells apart tests that are written alike and select differently. */
  selectedBy(test: StepTest, node: NodeId, notation: string): NodeId[] {
    const parent = this.tree.parent(node);
    const key = `${parent} ${notation} ${test.text}`;
    let list = this.lists.get(key);
    if (!list) this.lists.set(key, (list = selected(this.tree, parent, test, this.tree.kind(node) === Kind.Attribute)));
    return list;
  }
}

/** The attributes or the children of `parent` that a test selects. */
export function selected(tree: Tree, parent: NodeId, test: StepTest, amongAttributes: boolean): NodeId[] {
  if (amongAttributes) return tree.attributes(parent).filter((node) => test.selects(tree.name(node)));
  const found: NodeId[] = [];
  for (let node = tree.firstChild(parent); node !== NONE; node = tree.nextSibling(node)) {
    if (test.selects(tree.name(node))) found.push(node);
  }
  return found;
}

/** `[n]` where there are several siblings, counting from `first`. */
export function indexAmong(siblings: NodeId[], node: NodeId, first: number): string {
  return siblings.length > 1 ? `[${lowerBound(siblings, node) + first}]` : '';
}
