import { Kind, type NodeId } from '../../../tree/node';
import type { Collation } from '../model/collations';
import { isSameValue } from '../model/comparison';
import { fail } from '../model/errors';
import { contentOf, type Forest } from '../model/forest';
import { ArrayItem, FunctionItem, isAtomic, isNode, MapItem } from '../model/items';
import type { Item, NodeItem, Sequence } from '../model/items';

export function deepEqual(these: Sequence, those: Sequence, collation: Collation, forest: Forest): boolean {
  const sequences = (a: Sequence, b: Sequence | undefined): boolean => pairwise(a, b, items);
  const items = (a: Item, b: Item): boolean => {
    if (a instanceof FunctionItem || b instanceof FunctionItem) fail('FOTY0015', 'Functions cannot be compared.');
    if (isNode(a)) return isNode(b) && nodesEqual(a, b, collation, forest);
    if (isAtomic(a)) return isAtomic(b) && isSameValue(a, b, collation);
    if (a instanceof ArrayItem) return b instanceof ArrayItem && pairwise(a.members, b.members, sequences);
    if (!(b instanceof MapItem)) return false;
    return a.size === b.size && a.entries.every(({ key, value }) => sequences(value, b.get(key)));
  };
  return sequences(these, those);
}

function pairwise<T>(these: readonly T[], those: readonly T[] | undefined, areEqual: (a: T, b: T) => boolean): boolean {
  return these.length === those?.length && these.every((each, at) => areEqual(each, those[at]));
}

function nodesEqual(first: NodeItem, second: NodeItem, { compare }: Collation, forest: Forest): boolean {
  const [[one, top], [other, otherTop]] = [forest.locate(first), forest.locate(second)];
  const haveSameName = (a: NodeId, b: NodeId): boolean => {
    const [x, y] = [one.name(a), other.name(b)];
    return x.kind === y.kind && x.local === y.local && x.uri === y.uri;
  };
  const leavesEqual = (a: NodeId, b: NodeId): boolean =>
    haveSameName(a, b) && compare(one.value(a), other.value(b)) === 0;
  if (one.kind(top) > Kind.Element) return leavesEqual(top, otherTop);

  // A list of pairs, since a document may be too deep for recursion.
  for (const pending = [[top, otherTop]]; pending.length > 0;) {
    const [a, b] = pending.pop()!;
    if (!(one.kind(a) === Kind.Text ? leavesEqual(a, b) : haveSameName(a, b))) return false;
    const [attributes, otherAttributes] = [one.attributes(a), other.attributes(b)];
    const [content, otherContent] = [contentOf(one, a), contentOf(other, b)];
    if (attributes.length !== otherAttributes.length || content.length !== otherContent.length) return false;
    if (!attributes.every((attribute) => otherAttributes.some((each) => leavesEqual(attribute, each)))) return false;
    content.forEach((child, at) => pending.push([child, otherContent[at]]));
  }
  return true;
}
