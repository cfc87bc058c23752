import { getOrInsert, lowerBound } from './collections';
import type { Name, NodeId } from './node';
import type { Rows } from './splice';
import type { Tree } from './tree';

/** A parent's nodes are scanned for this many local names, and after that sorted by name once and for all. */
const MAX_SCANS = 4;
/** For a parent with this many attributes and children, the lists are cached with the tree. */
const WIDE = 1000;

/** Siblings that share a local name. */
export class SiblingList {
  readonly nodes: NodeId[] = [];
  /** The name of them all, or null once two differ in prefix, namespace or kind. */
  onlyName: Name | null | undefined;

  add(node: NodeId, name: Name): void {
    this.nodes.push(node);
    this.onlyName = this.onlyName === undefined || this.onlyName === name ? name : null;
  }
}

/** One parent's attributes and children by local name, as far as they have been asked for. */
type ListsByName = Map<string, SiblingList>;

const wideParents = (): Map<NodeId, ListsByName> => new Map();

/** Finds a node's siblings of the same name in an unchanged tree, and builds each list once. */
export class SiblingIndex {
  private readonly byParent = new Map<NodeId, ListsByName>();

  constructor(private readonly tree: Tree) {}

  /** The list includes the node itself. */
  siblingsNamedLike(node: NodeId): SiblingList {
    const { tree } = this;
    const parent = tree.parent(node);
    const { local } = tree.name(node);
    const wide = tree.derived(wideParents);
    const lists = getOrInsert(this.byParent, parent, () => wide.get(parent) ?? new Map<string, SiblingList>());
    if (!lists.has(local) && this.scan(parent, lists, local) >= WIDE) wide.set(parent, lists);
    return lists.get(local)!;
  }

  /** Returns the count of the parent's attributes and children. */
  private scan(parent: NodeId, lists: ListsByName, wanted: string): number {
    const { columns, names } = this.tree;
    const { nameIds, subtreeEnds } = columns;
    const takesAll = lists.size >= MAX_SCANS;
    const found: ListsByName = new Map();
    const create = (): SiblingList => new SiblingList();
    let count = 0;
    for (let node = parent + 1, end = subtreeEnds[parent]; node < end; node = subtreeEnds[node], count++) {
      const name = names.all[nameIds[node]];
      if (takesAll || name.local === wanted) getOrInsert(found, name.local, create).add(node, name);
    }
    // Only now, since a task may be cut off at any point, and the tree must not keep half a list.
    for (const [local, list] of found) lists.set(local, list);
    return count;
  }
}

/**
 * Runs `splice`, which replaces these rows and resets the tree. The cached lists of their ancestors are kept, so that
 * a path after a keystroke need not count thousands of records again.
 */
export function keepingSiblingIndex(tree: Tree, { parent, endRow }: Rows, splice: () => void): void {
  const around = [...tree.derived(wideParents)].filter(([outer]) => outer < parent && parent < tree.subtreeEnd(outer));
  const sizeBefore = tree.size;
  splice();
  const growth = tree.size - sizeBefore;
  for (const [outer, lists] of around) {
    for (const { nodes } of growth === 0 ? [] : lists.values()) {
      for (let at = lowerBound(nodes, endRow); at < nodes.length; at++) nodes[at] += growth;
    }
    tree.derived(wideParents).set(outer, lists);
  }
}
