// Which elements of the samples get one type: those of one path, and those of one name that are alike or nest.
import { getOrInsert } from '../../tree/collections';
import type { Named } from '../builders/markup/model';
import { childElements, keyOf, type Sample } from './model';

export class Group {
  readonly elements: Sample[] = [];
  readonly attributes = new Set<string>();
  /** By `keyOf`, in order of appearance. */
  readonly children = new Map<string, Group>();
  private mergedInto: Group | undefined;

  constructor(readonly parent?: Group) {}

  /** The group that has taken this one in, or else this one. */
  get whole(): Group {
    return this.mergedInto?.whole ?? this;
  }

  child(name: Named): Group {
    return this.children.get(keyOf(name))!.whole;
  }

  add(element: Sample): void {
    this.elements.push(element);
    for (const each of element.attributes) if (each.declares === undefined) this.attributes.add(keyOf(each));
    for (const each of childElements(element)) getOrInsert(this.children, keyOf(each), () => new Group(this)).add(each);
  }

  /** The children of one name become one group too. */
  takeIn(other: Group): void {
    if (other === this) return;
    other.mergedInto = this;
    for (const element of other.elements) this.elements.push(element);
    for (const key of other.attributes) this.attributes.add(key);
    for (const [key, child] of other.children)
      getOrInsert(this.whole.children, key, () => child).whole.takeIn(child.whole);
  }
}

/** Merges the groups below `top` that are one type. */
export function mergeAlike(top: Group): void {
  const byName = new Map<string, Group[]>();
  const all = [...top.children.values()];
  for (const group of all) for (const child of group.children.values()) all.push(child);
  for (const group of all) {
    const earlier = getOrInsert(byName, keyOf(group.elements[0]), () => []);
    const same = earlier.find(({ whole }) => nests(group, whole) || areAlike(whole, group.whole));
    if (same) same.whole.takeIn(group.whole);
    else earlier.push(group);
  }
}

/** An `Id` that holds only text is no recursion of an `Id` around it. */
function nests({ parent, children }: Group, outer: Group): boolean {
  for (let each = parent; each && children.size > 0; each = each.parent) if (each.whole === outer) return true;
  return false;
}

/** They share half of the smaller one's names, and have their common children in one order. */
function areAlike(a: Group, b: Group): boolean {
  const common = (one: Group, other: Group): string[] =>
    [...one.children.keys()].filter((key) => other.children.has(key));
  const shared = common(a, b).length + [...a.attributes].filter((key) => b.attributes.has(key)).length;
  const fewest = Math.min(...[a, b].map(({ children, attributes }) => children.size + attributes.size));
  const holdSameKind = a.children.size > 0 === b.children.size > 0;
  return shared > 0 && shared * 2 >= fewest && holdSameKind && common(a, b).join() === common(b, a).join();
}
