import type { Name } from '../tree/names';
import type { NodeId } from '../tree/node';
import { remembered } from '../tree/remembered';
import { lowerBound } from '../tree/sorted';
import type { Tree } from '../tree/tree';

/** A step without a position: how it is written, and which names it selects. They all share one local name. */
export interface StepTest {
  text: string;
  selects(name: Name): boolean;
}

/** A parent's nodes are scanned for this many local names, and after that sorted by name once and for all. */
const MAX_SCANS = 4;

/** Finds the siblings that a step selects. Each list is made once, so the paths of all n siblings cost n log n. */
export class Siblings {
  /** By parent, then by local name, its attributes and children. */
  private readonly families = new Map<NodeId, Map<string, NodeId[]>>();
  private readonly lists = new Map<NodeId[], Map<string, NodeId[]>>();

  constructor(private readonly tree: Tree) {}

  /** `notation` tells apart tests that are written alike and select differently. */
  selectedBy(test: StepTest, node: NodeId, notation: string): NodeId[] {
    const { tree } = this;
    const namesakes = this.namesakesOf(node);
    const select = (): NodeId[] => namesakes.filter((each) => test.selects(tree.name(each)));
    if (namesakes.length === 1) return select();
    const lists = remembered(this.lists, namesakes, () => new Map<string, NodeId[]>());
    return remembered(lists, `${notation} ${test.text}`, select);
  }

  private namesakesOf(node: NodeId): NodeId[] {
    const { tree } = this;
    const { nameIds, subtreeEnds } = tree.columns;
    const names = tree.names.all;
    const parent = tree.parent(node);
    const { local } = tree.name(node);
    const family = remembered(this.families, parent, () => new Map<string, NodeId[]>());
    if (family.has(local)) return family.get(local)!;
    const end = subtreeEnds[parent];
    if (family.size < MAX_SCANS) {
      const found: NodeId[] = [];
      for (let each = parent + 1; each < end; each = subtreeEnds[each])
        if (names[nameIds[each]].local === local) found.push(each);
      family.set(local, found);
    } else {
      family.clear();
      for (let each = parent + 1; each < end; each = subtreeEnds[each])
        remembered(family, names[nameIds[each]].local, () => []).push(each);
    }
    return family.get(local)!;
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
