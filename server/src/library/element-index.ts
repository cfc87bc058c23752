// Indexes that outlive changes, so that a loop which finds a node and changes it does not search again each time.
import { getOrInsert } from '../tree/collections';
import { Kind } from '../tree/node';
import type { LiveElement, LiveNode, Watcher } from './live-tree';
import { OrderedList, type Sequence } from './ordered-list';
import { compareOrder, depthFirst, type NamedNode } from './walk';

/** Fewer nodes than this are quicker to look at than to index. */
export const FEW = 16;
/** Each index takes memory, and a little time at each change. */
const MAX_INDEXES = 64;

/** Which elements an index holds. */
export interface IndexRange {
  scope: LiveElement;
  /** True for the scope and all its descendants, false for its children only. */
  isDeep: boolean;
  /** Undefined for any name. */
  name?: string;
}

/** The keys may depend only on the element's content and on which element is its parent. */
type KeysOf = (element: LiveElement) => unknown[];

/** For each key, its elements in document order. Valid until the next change. */
type Lists = Map<unknown, OrderedList<LiveElement>>;

class ElementIndex implements Watcher {
  private readonly lists: Lists = new Map();
  private readonly keysByElement = new Map<LiveElement, unknown[]>();
  /** These are indexed again at the next lookup, when the change is complete. */
  private readonly stale = new Set<LiveElement>();

  constructor(
    private readonly range: IndexRange,
    private readonly keysOf: KeysOf,
  ) {
    const { scope, isDeep, name } = range;
    for (const element of isDeep ? depthFirst(scope, name) : scope.childElements(name)) this.stale.add(element);
  }

  get current(): Lists {
    if (this.stale.size === 0) return this.lists;
    for (const element of this.stale) this.setKeys(element, [...new Set(this.keysOf(element))]);
    this.stale.clear();
    return this.lists;
  }

  willChange(element: LiveElement): void {
    for (let outer = element; outer !== this.range.scope.parent; outer = outer.parent!)
      if (this.covers(outer)) this.stale.add(outer);
  }

  added(top: LiveElement): void {
    for (const element of this.coveredIn(top)) this.stale.add(element);
  }

  willRemove(top: LiveElement): void {
    for (const element of this.coveredIn(top)) {
      this.setKeys(element, []);
      this.keysByElement.delete(element);
      this.stale.delete(element);
    }
  }

  private covers(element: LiveElement): boolean {
    const { scope, isDeep, name = element.name } = this.range;
    return (isDeep || element.parent === scope) && element.name === name;
  }

  private coveredIn(top: LiveElement): LiveElement[] {
    return this.range.isDeep ? depthFirst(top, this.range.name) : [top].filter((each) => this.covers(each));
  }

  private setKeys(element: LiveElement, keys: unknown[]): void {
    const { lists } = this;
    const earlier = this.keysByElement.get(element) ?? [];
    if (keys.length === earlier.length && keys.every((key, at) => key === earlier[at])) return;
    for (const key of earlier) {
      if (lists.get(key)!.length > 1) lists.get(key)!.delete(element);
      else lists.delete(key);
    }
    for (const key of keys) {
      if (lists.has(key)) lists.get(key)!.add(element);
      else lists.set(key, new OrderedList(compareOrder, element));
    }
    this.keysByElement.set(element, keys);
  }
}

/** An index is built on first use, and is known by its range and by `label`, which stands for `keysOf`. */
export function indexOf(range: IndexRange, label: string, keysOf: KeysOf): Lists {
  const watchers = (range.scope.parts.watchers ??= new Map<string, Watcher>());
  const id = `${range.isDeep} ${range.name ?? '*'} ${label}`;
  if (watchers.size >= MAX_INDEXES && !watchers.has(id)) watchers.clear();
  return (getOrInsert(watchers, id, () => new ElementIndex(range, keysOf)) as ElementIndex).current;
}

/** It counts no further than it must. */
export function isWorthIndexing({ scope, isDeep }: IndexRange): boolean {
  const nodes: LiveNode[] = [scope];
  for (const node of nodes) {
    if (node.kind !== Kind.Element || !(isDeep || node === scope)) continue;
    for (let child = node.parts.first; child; child = child.next) if (nodes.push(child) > FEW) return true;
  }
  return false;
}

/** Without a name, all child elements. */
export function childrenNamed(scope: LiveElement, name: string | undefined): Sequence<LiveElement> {
  const range = { scope, isDeep: false };
  if (!isWorthIndexing(range)) return scope.childElements(name);
  return indexOf(range, 'name', (child) => [child.name, undefined]).get(name) ?? [];
}

/** A Xen slash path, with a position only where siblings share a name. */
export function absolutePath(target: NamedNode): string {
  const steps = target.kind === Kind.Attribute ? [`@${target.name}`] : [];
  const innermost = target.kind === Kind.Attribute ? target.parent : target;
  for (let element = innermost; element?.parent; element = element.parent) {
    const sameNamed = childrenNamed(element.parent, element.name);
    steps.push(sameNamed.length === 1 ? element.name : `${element.name}[${sameNamed.indexOf(element) + 1}]`);
  }
  return `/${steps.reverse().join('/')}`;
}
