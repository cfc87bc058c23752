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

/** Siblings that share a local name. */
class Namesakes {
  private readonly nodes: NodeId[] = [];
  /** The name of them all, or null once two differ in prefix, namespace or kind. */
  private onlyName: Name | null | undefined;
  private lists: Map<string, NodeId[]> | undefined;

  add(node: NodeId, name: Name): void {
    this.nodes.push(node);
    this.onlyName = this.onlyName === undefined || this.onlyName === name ? name : null;
  }

  selectedBy(test: StepTest, notation: string, tree: Tree): NodeId[] {
    const { nodes, onlyName } = this;
    if (onlyName) return test.selects(onlyName) ? nodes : [];
    const select = (): NodeId[] => nodes.filter((each) => test.selects(tree.name(each)));
    return remembered((this.lists ??= new Map<string, NodeId[]>()), `${notation} ${test.text}`, select);
  }
}

/** Finds the siblings that a step selects. Each list is made once, so the paths of all n siblings cost n log n. */
export class Siblings {
  /** By parent, then by local name, its attributes and children. */
  private readonly families = new Map<NodeId, Map<string, Namesakes>>();

  constructor(private readonly tree: Tree) {}

  /** `notation` tells apart tests that are written alike and select differently. */
  selectedBy(test: StepTest, node: NodeId, notation: string): NodeId[] {
    return this.namesakesOf(node).selectedBy(test, notation, this.tree);
  }

  private namesakesOf(node: NodeId): Namesakes {
    const { tree } = this;
    const { nameIds, subtreeEnds } = tree.columns;
    const names = tree.names.all;
    const parent = tree.parent(node);
    const { local } = tree.name(node);
    const family = remembered(this.families, parent, () => new Map<string, Namesakes>());
    if (family.has(local)) return family.get(local)!;
    const end = subtreeEnds[parent];
    if (family.size < MAX_SCANS) {
      const found = new Namesakes();
      for (let each = parent + 1; each < end; each = subtreeEnds[each])
        if (names[nameIds[each]].local === local) found.add(each, names[nameIds[each]]);
      family.set(local, found);
    } else {
      family.clear();
      for (let each = parent + 1; each < end; each = subtreeEnds[each])
        remembered(family, names[nameIds[each]].local, () => new Namesakes()).add(each, names[nameIds[each]]);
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
