// Indexes that outlive changes, so that a loop which finds a node and changes it does not search again each time.
import type { LiveElement, Watcher } from './live-tree';
import { OrderedList, type Sequence } from './ordered-list';
import { compareOrder, elementsNamed } from './walk';

/** Fewer nodes than this are quicker to look at than to index. */
export const FEW = 16;
/** Each index takes memory, and a little time at each change. */
const MAX_INDEXES = 64;

/** Which elements of a scope an index holds. */
export interface Reach {
  /** The scope and all inside it, and not just its children. */
  isDeep: boolean;
  /** Undefined for any. */
  name: string | undefined;
}

/** Under which keys an index holds them. */
export interface Filing extends Reach {
  /** The same for filings that hold the same. */
  id: string;
  /** They may depend on what is inside the element, and on which its parent is. */
  keysOf(element: LiveElement): unknown[];
}

/** Each child is filed under `undefined` too, which stands for any name. */
const BY_NAME: Filing = { id: 'name', isDeep: false, name: undefined, keysOf: ({ name }) => [name, undefined] };

class ElementIndex implements Watcher {
  private readonly lists = new Map<unknown, OrderedList<LiveElement>>();
  private readonly filedUnder = new Map<LiveElement, unknown[]>();
  /** These are filed at the next lookup, when the change is complete. */
  private readonly stale = new Set<LiveElement>();

  constructor(
    private readonly scope: LiveElement,
    private readonly filing: Filing,
  ) {
    const { isDeep, name } = filing;
    for (const element of isDeep ? elementsNamed(scope, name) : scope.childElements(name)) this.file(element);
  }

  /** By key, the elements in document order. It holds until the next change. */
  get current(): ReadonlyMap<unknown, OrderedList<LiveElement>> {
    if (this.stale.size === 0) return this.lists;
    for (const element of this.stale) this.file(element);
    this.stale.clear();
    return this.lists;
  }

  willChange(element: LiveElement): void {
    for (let outer = element; ; outer = outer.parent!) {
      if (this.covers(outer)) this.stale.add(outer);
      if (outer === this.scope) return;
    }
  }

  added(top: LiveElement): void {
    for (const element of this.coveredIn(top)) this.stale.add(element);
  }

  willRemove(top: LiveElement): void {
    for (const element of this.coveredIn(top)) {
      for (const key of this.filedUnder.get(element) ?? []) this.strike(key, element);
      this.filedUnder.delete(element);
      this.stale.delete(element);
    }
  }

  private covers({ name, parent }: LiveElement): boolean {
    const { filing } = this;
    return (filing.isDeep || parent === this.scope) && name === (filing.name ?? name);
  }

  private coveredIn(top: LiveElement): LiveElement[] {
    if (this.filing.isDeep) return elementsNamed(top, this.filing.name);
    return this.covers(top) ? [top] : [];
  }

  private file(element: LiveElement): void {
    const found = this.filing.keysOf(element);
    const keys = found.length > 1 ? [...new Set(found)] : found;
    const earlier = this.filedUnder.get(element) ?? [];
    if (keys.length === earlier.length && keys.every((key, at) => key === earlier[at])) return;
    for (const key of earlier) this.strike(key, element);
    for (const key of keys) {
      const list = this.lists.get(key);
      if (list) list.add(element);
      else this.lists.set(key, new OrderedList(compareOrder, element));
    }
    this.filedUnder.set(element, keys);
  }

  private strike(key: unknown, element: LiveElement): void {
    const list = this.lists.get(key)!;
    if (list.length > 1) list.delete(element);
    else this.lists.delete(key);
  }
}

/** Made on first use. */
export function indexOf(scope: LiveElement, filing: Filing): ElementIndex['current'] {
  const watchers = (scope.parts.watchers ??= new Map<string, Watcher>());
  let index = watchers.get(filing.id) as ElementIndex | undefined;
  if (!index) {
    if (watchers.size >= MAX_INDEXES) watchers.clear();
    index = new ElementIndex(scope, filing);
    watchers.set(filing.id, index);
  }
  return index.current;
}

/** Without a name, all child elements. */
export function childrenNamed(
  parent: LiveElement,
  name: string | undefined,
): Sequence<LiveElement> & { indexOf(child: LiveElement): number } {
  if (hasManyChildren(parent)) return indexOf(parent, BY_NAME).get(name) ?? [];
  return parent.childElements(name);
}

function hasManyChildren({ parts }: LiveElement): boolean {
  let child = parts.first;
  for (let count = 0; child && count < FEW; count++) child = child.next;
  return child !== undefined;
}
