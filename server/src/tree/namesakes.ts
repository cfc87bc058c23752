import type { Name } from './names';
import type { NodeId } from './node';
import { remembered } from './remembered';
import { lowerBound } from './sorted';
import type { Rows } from './splice';
import type { Tree } from './tree';

/** A parent's nodes are scanned for this many local names, and after that sorted by name once and for all. */
const MAX_SCANS = 4;
/** From this many attributes and children, a family is worth keeping with its tree. */
const WIDE = 1000;

/** Siblings that share a local name. */
export class Namesakes {
  readonly nodes: NodeId[] = [];
  /** The name of them all, or null once two differ in prefix, namespace or kind. */
  onlyName: Name | null | undefined;

  add(node: NodeId, name: Name): void {
    this.nodes.push(node);
    this.onlyName = this.onlyName === undefined || this.onlyName === name ? name : null;
  }
}

/** One parent's attributes and children by local name, as far as they have been asked for. */
type Family = Map<string, Namesakes>;

const wideFamilies = (): Map<NodeId, Family> => new Map();

/** Finds the namesakes of nodes in an unchanged tree, and makes each list once. */
export class Families {
  private readonly byParent = new Map<NodeId, Family>();

  constructor(private readonly tree: Tree) {}

  /** With the node itself. */
  namesakesOf(node: NodeId): Namesakes {
    const { tree } = this;
    const parent = tree.parent(node);
    const { local } = tree.name(node);
    const wide = tree.derived(wideFamilies);
    const family = remembered(this.byParent, parent, () => wide.get(parent) ?? new Map<string, Namesakes>());
    if (!family.has(local) && this.scan(parent, family, local) >= WIDE) wide.set(parent, family);
    return family.get(local)!;
  }

  /** Returns the count of the parent's attributes and children. */
  private scan(parent: NodeId, family: Family, wanted: string): number {
    const { columns, names } = this.tree;
    const { nameIds, subtreeEnds } = columns;
    const takesAll = family.size >= MAX_SCANS;
    const found: Family = new Map();
    const create = (): Namesakes => new Namesakes();
    let count = 0;
    for (let node = parent + 1, end = subtreeEnds[parent]; node < end; node = subtreeEnds[node], count++) {
      const name = names.all[nameIds[node]];
      if (takesAll || name.local === wanted) remembered(found, name.local, create).add(node, name);
    }
    // Only now, since a task may be cut off at any point, and the tree must not keep half a list.
    for (const [local, namesakes] of found) family.set(local, namesakes);
    return count;
  }
}

/**
 * Runs `splice`, which replaces these rows and resets the tree. The wide families round them are kept, so that a path
 * after a keystroke need not count thousands of records again.
 */
export function keepingFamilies(tree: Tree, { parent, endRow }: Rows, splice: () => void): void {
  const around = [...tree.derived(wideFamilies)].filter(([outer]) => outer < parent && parent < tree.subtreeEnd(outer));
  const sizeBefore = tree.size;
  splice();
  const growth = tree.size - sizeBefore;
  for (const [outer, family] of around) {
    for (const { nodes } of growth === 0 ? [] : family.values()) {
      for (let at = lowerBound(nodes, endRow); at < nodes.length; at++) nodes[at] += growth;
    }
    tree.derived(wideFamilies).set(outer, family);
  }
}
