// Indexes that outlive changes, so that a loop which finds a node and changes it does not search again each time.
import type { LiveElement, Watcher } from './live-tree';
import { OrderedList, type Sequence } from './ordered-list';
import { compareOrder, elementsNamed } from './walk';

/** Fewer nodes than this are quicker to look at than to index. */
export const FEW = 16;
/** Each index takes memory, and a little time at each change. */
const MAX_INDEXES = 64;

/** Which of the elements below a given element an index holds. */
export interface IndexRange {
  /** True for the element and all its descendants, false for its children only. */
  isDeep: boolean;
  /** Undefined for any name. */
  name: string | undefined;
}

/** Which elements an index holds, and under which keys. */
export interface IndexSpec extends IndexRange {
  /** Two specifications with the same id describe the same index. */
  id: string;
  /** The keys may depend only on the element's content and on which element is its parent. */
  keysOf(element: LiveElement): unknown[];
}

/** Each child is also listed under `undefined`, which stands for any name. */
const BY_NAME: IndexSpec = { id: 'name', isDeep: false, name: undefined, keysOf: ({ name }) => [name, undefined] };

class ElementIndex implements Watcher {
  private readonly lists = new Map<unknown, OrderedList<LiveElement>>();
  private readonly keysByElement = new Map<LiveElement, unknown[]>();
  /** These are indexed again at the next lookup, when the change is complete. */
  private readonly stale = new Set<LiveElement>();

  constructor(
    private readonly scope: LiveElement,
    private readonly spec: IndexSpec,
  ) {
    const { isDeep, name } = spec;
    for (const element of isDeep ? elementsNamed(scope, name) : scope.childElements(name)) this.index(element);
  }

  /** For each key, its elements in document order. Valid until the next change. */
  get current(): ReadonlyMap<unknown, OrderedList<LiveElement>> {
    if (this.stale.size === 0) return this.lists;
    for (const element of this.stale) this.index(element);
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
      for (const key of this.keysByElement.get(element) ?? []) this.removeFrom(key, element);
      this.keysByElement.delete(element);
      this.stale.delete(element);
    }
  }

  private covers({ name, parent }: LiveElement): boolean {
    const { spec } = this;
    return (spec.isDeep || parent === this.scope) && name === (spec.name ?? name);
  }

  private coveredIn(top: LiveElement): LiveElement[] {
    if (this.spec.isDeep) return elementsNamed(top, this.spec.name);
    return this.covers(top) ? [top] : [];
  }

  private index(element: LiveElement): void {
    const found = this.spec.keysOf(element);
    const keys = found.length > 1 ? [...new Set(found)] : found;
    const earlier = this.keysByElement.get(element) ?? [];
    if (keys.length === earlier.length && keys.every((key, at) => key === earlier[at])) return;
    for (const key of earlier) this.removeFrom(key, element);
    for (const key of keys) {
      const list = this.lists.get(key);
      if (list) list.add(element);
      else this.lists.set(key, new OrderedList(compareOrder, element));
    }
    this.keysByElement.set(element, keys);
  }

  private removeFrom(key: unknown, element: LiveElement): void {
    const list = this.lists.get(key)!;
    if (list.length > 1) list.delete(element);
    else this.lists.delete(key);
  }
}

/** The element's index for this specification, which is built on first use. */
export function indexOf(scope: LiveElement, spec: IndexSpec): ElementIndex['current'] {
  const watchers = (scope.parts.watchers ??= new Map<string, Watcher>());
  let index = watchers.get(spec.id) as ElementIndex | undefined;
  if (!index) {
    if (watchers.size >= MAX_INDEXES) watchers.clear();
    index = new ElementIndex(scope, spec);
    watchers.set(spec.id, index);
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
