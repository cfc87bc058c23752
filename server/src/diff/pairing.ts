// Which child on the left is which on the right. A poor choice makes the list longer, but never wrong.
import { isBlank } from '../tree/characters';
import { getOrInsert } from '../tree/collections';
import { Kind, type NodeId } from '../tree/node';
import { withText } from './interner';
import { align, longestIncreasing } from './sequences';
import type { Key, Side } from './side';

/** The share of its values that a node must keep to be recognised, where it was and elsewhere. */
const [SHARE_IN_PLACE, SHARE_ELSEWHERE] = [0.25, 0.5];
/** A node with so few values is recognised by its place alone. */
const FEW_VALUES = 2;
/** How many of a node's likeliest partners are kept, in case others take the first. */
const MAX_CHOICES = 4;
/** A run of new nodes is cut to this length for an alignment, which would spend all its edits on it. */
const LONG_RUN = 32;
/** With more left over on both sides, the words are not compared. */
const MAX_PAIRED_BY_WORDS = 20_000;
/** These bounds keep the work linear. Beyond them a changed record may be reported as removed and added. */
const MAX_NODES = 1000;
const MAX_WORDS = 1000;
const MAX_CANDIDATES = 16;

/** Chinese and Japanese have no spaces, so there each character counts as a word. */
const WORD = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|[\p{L}\p{N}]+/gu;

export class Child {
  partner?: Child;
  /** It has a partner, and has not moved. */
  isInOrder = false;
  /** The index on the right of the last child up to this one that is in order, or -1. */
  gap = -1;
  key?: Key;
  /** Its values or its words, whichever the present step compares. */
  features!: number[];
  values?: number[];

  constructor(
    readonly side: Side,
    readonly node: NodeId,
    readonly index: number,
    readonly id = side.ids[node],
    readonly name = side.localName(node),
  ) {}
}

type Group = [lefts: Child[], rights: Child[]];

/** Sets each child's `partner`, `isInOrder` and `gap`. Each step takes what those before it have left over. */
export function pair(all: Group, isOrdered: boolean): void {
  const middle = withoutEqualEnds(all);
  const equal = groupBy(free(middle), ({ id }) => id);
  for (const group of equal.values()) if (isOneToOne(group)) pairInOrder(group);
  const hasEqual = ({ id }: Child): boolean => equal.has(id);
  pairByKey(all, (child) => !child.partner && !hasEqual(child));
  if (isOrdered && free(middle)[0].some(hasEqual)) alignRepeats(middle, equal, hasEqual);
  for (const group of equal.values()) pairInOrder(free(group));

  for (const step of [pairByValues, pairByWords, pairByPlace]) {
    const rest = free(middle);
    if (rest.some((children) => children.length === 0)) break;
    if (isOrdered) findOrder(middle);
    for (const group of groupBy(rest, ({ name }) => name).values()) step(group);
  }
  findOrder(all);
}

function withoutEqualEnds([lefts, rights]: Group): Group {
  const areEqual = (left: Child, right: Child): boolean => left.id === right.id && left.id !== 0;
  let [start, l, r] = [0, lefts.length, rights.length];
  for (; start < l && start < r && areEqual(lefts[start], rights[start]); start++) link(lefts[start], rights[start]);
  while (start < l && start < r && areEqual(lefts[l - 1], rights[r - 1])) link(lefts[--l], rights[--r]);
  return [lefts.slice(start, l), rights.slice(start, r)];
}

/** The only element of its name needs no key. Ignored elements take part, so that their partners are ignored too. */
function pairByKey(all: Group, isChanged: (child: Child) => boolean): void {
  for (const named of groupBy(all, ({ name }) => name).values()) {
    const changed = filter(named, isChanged);
    if (changed.some(({ length }) => length === 0)) continue;
    const isOnly = isOneToOne(named);
    for (const [at, children] of changed.entries()) {
      const [{ selections }, siblings] = [children[0].side, named[at].map(({ node }) => node)];
      for (const child of children)
        child.key =
          selections.definedKey(child.node) ?? (isOnly ? undefined : selections.usualKey(child.node, siblings));
    }
    const [[left], [right]] = changed;
    const isElement = left.side.tree.kind(left.node) === Kind.Element;
    if (isOnly && isElement && !keysDiffer(left, right)) link(left, right);
    const keyed = filter(changed, ({ key, partner }) => key !== undefined && !partner);
    for (const group of groupBy(keyed, ({ key }) => `${key!.name} ${key!.value}`).values())
      if (isOneToOne(group)) pairInOrder(group);
  }
}

/** Of several equal nodes, pairs those that let the fewest move. */
function alignRepeats(middle: Group, equal: Map<number, Group>, hasEqual: (child: Child) => boolean): void {
  findOrder(middle);
  const [lefts, rights] = filter(middle, ({ id, partner, isInOrder }) => (partner ? isInOrder : id !== 0)).map(
    (children) => withoutLongRuns(children, (child) => !child.partner && !hasEqual(child)),
  );
  const leftIds = Int32Array.from(lefts, ({ id }) => id);
  const rightIds = Int32Array.from(rights, (child) => (child.partner ?? child).id);
  const partners = align(leftIds, rightIds);
  const hasOnlyMoved = ({ id }: Child): boolean =>
    equal.has(id) && equal.get(id)![0].length === equal.get(id)![1].length;
  lefts.forEach((left, at) => {
    const right = rights[partners[at]];
    if (!right || left.partner || right.partner || left.name !== right.name) return;
    if (left.id === right.id) return link(left, right);
    // A value that has become that of another sibling must not pass for a move.
    if ((hasOnlyMoved(left) && hasOnlyMoved(right)) || !(hasEqual(left) || hasEqual(right))) return;
    setFeatures([[left], [right]], 'values');
    if (differInOneValue(left, right) && !keysDiffer(left, right)) link(left, right);
  });
}

function withoutLongRuns(children: Child[], isNew: (child: Child) => boolean): Child[] {
  return children.filter((_, at) => at < LONG_RUN || !children.slice(at - LONG_RUN, at + 1).every(isNew));
}

/** Records with different keys are different records, unless the key is all that has changed. */
function pairByValues(group: Group): void {
  const hasNewKey = (left: Child, right: Child): boolean =>
    left.key!.name !== undefined && left.features.length > FEW_VALUES && differInOneValue(left, right);
  pairByLikeness(setFeatures(group, 'values'), (left, right) => !keysDiffer(left, right) || hasNewKey(left, right));
}

function pairByWords(group: Group): void {
  const keyless = filter(group, ({ key }) => !key);
  if (keyless.every(({ length }) => length > MAX_PAIRED_BY_WORDS)) return;
  pairByLikeness(setFeatures(keyless, 'words'), () => true);
}

function pairByPlace(group: Group): void {
  const small = filter(setFeatures(group, 'values'), ({ features }) => features.length <= FEW_VALUES);
  for (const inGap of groupBy(small, ({ gap }) => gap).values()) pairInOrder(inGap, keysDiffer);
}

/** The most alike go first, and of those the ones that have kept their place. */
function pairByLikeness(group: Group, mayPair: (left: Child, right: Child) => boolean): void {
  const choices: { left: Child; right: Child; score: number; rank: number }[] = [];
  const gaps = [...groupBy(group, ({ gap }) => gap).values()];
  const isOneGap = gaps[0]?.every(({ length }, at) => length === group[at].length);
  for (const within of isOneGap ? gaps : [...gaps, group]) {
    for (const [left, candidates] of candidatesOf(within)) {
      const scored = [...candidates].map((right) => ({ left, right, score: likeness(left, right), rank: 0 }));
      const best = scored.filter(({ right, score }) => score > 0 && mayPair(left, right));
      best.sort((a, b) => b.score - a.score);
      best.slice(0, MAX_CHOICES).forEach((choice, rank) => {
        choices.push(Object.assign(choice, { rank: left.gap === choice.right.gap ? rank : rank + MAX_CHOICES }));
      });
    }
  }
  for (const { left, right } of choices.sort((a, b) => b.score - a.score || a.rank - b.rank))
    if (!left.partner && !right.partner) link(left, right);
}

/** From 0, for too little in common, to 1. */
function likeness(left: Child, right: Child): number {
  const shared = countShared(left.features, right.features);
  const fewer = Math.min(left.features.length, right.features.length);
  if (shared < fewer * (left.gap === right.gap ? SHARE_IN_PLACE : SHARE_ELSEWHERE)) return 0;
  return (2 * shared) / (left.features.length + right.features.length);
}

function differInOneValue({ features: left }: Child, { features: right }: Child): boolean {
  return left.length === right.length && countShared(left, right) === left.length - 1;
}

function keysDiffer({ key: left }: Child, { key: right }: Child): boolean {
  return left !== undefined && right !== undefined && left.name === right.name && left.value !== right.value;
}

function setFeatures(group: Group, unit: 'values' | 'words'): Group {
  for (const child of group[0].concat(group[1]))
    child.features = unit === 'values' ? (child.values ??= featuresOf(child, unit)) : featuresOf(child, unit);
  return group;
}

/** Sorted ids for what a node holds: each value with its name, or else each word. */
function featuresOf({ side, node: top }: Child, unit: 'values' | 'words'): number[] {
  const { tree, interner } = side;
  const features: number[] = [];
  for (let node = top; node < Math.min(tree.subtreeEnd(top), top + MAX_NODES); node++) {
    const kind = tree.kind(node);
    if (side.isIgnored(node) || !side.isCompared(kind)) node = tree.subtreeEnd(node) - 1;
    else if (tree.subtreeEnd(node) === node + 1) {
      const value = tree.value(node);
      if (kind === Kind.Text && isBlank(value)) continue;
      const name = side.localName(kind === Kind.Text ? tree.parent(node) : node);
      const pieces = unit === 'values' ? [value] : (value.match(WORD)?.slice(0, MAX_WORDS) ?? []);
      for (const piece of pieces) features.push(interner.idOf(withText([name], piece)));
    }
  }
  return features.toSorted((a, b) => a - b);
}

function countShared(left: number[], right: number[]): number {
  let shared = 0;
  for (let l = 0, r = 0; l < left.length && r < right.length;) {
    const order = left[l] - right[r];
    if (order === 0) shared++;
    if (order <= 0) l++;
    if (order >= 0) r++;
  }
  return shared;
}

/**
 * Yields each of `lefts` with a few of `rights` that share its rarest features. Of the many that have a common feature,
 * the nth on the left is offered those around the nth on the right.
 */
function* candidatesOf([lefts, rights]: Group): Generator<[Child, Set<Child>]> {
  const index = new Map<number, { holders: Child[]; rank: number }>();
  const onLeft = new Set<number>();
  for (const { features } of lefts) for (const feature of features) onLeft.add(feature);
  for (const right of rights) {
    right.features.forEach((feature, at) => {
      if (onLeft.has(feature) && feature !== right.features[at - 1])
        getOrInsert(index, feature, () => ({ holders: [] as Child[], rank: 0 })).holders.push(right);
    });
  }
  if (index.size === 0) return;
  for (const left of lefts) {
    const entries = [...new Set(left.features)].map((each) => index.get(each)).filter((entry) => entry !== undefined);
    const candidates = new Set<Child>();
    for (const entry of entries.sort((a, b) => a.holders.length - b.holders.length)) {
      const { holders } = entry;
      const middle = Math.min(entry.rank++, holders.length - 1);
      for (let offset = 0; offset < holders.length && candidates.size < MAX_CANDIDATES; offset++) {
        if (middle + offset < holders.length) candidates.add(holders[middle + offset]);
        if (middle >= offset) candidates.add(holders[middle - offset]);
      }
    }
    yield [left, candidates];
  }
}

/** As many pairs as possible are in order. The others have moved. */
function findOrder([lefts, rights]: Group): void {
  const paired = lefts.filter(({ id, partner }) => id !== 0 && partner && partner.id !== 0);
  for (const left of paired) left.isInOrder = left.partner!.isInOrder = false;
  for (const at of longestIncreasing(paired.map(({ partner }) => partner!.index)))
    paired[at].isInOrder = paired[at].partner!.isInOrder = true;
  lefts.reduce((gap, left) => (left.gap = left.isInOrder ? left.partner!.index : gap), -1);
  rights.reduce((gap, right) => (right.gap = right.isInOrder ? right.index : gap), -1);
}

function pairInOrder([lefts, rights]: Group, staysApart?: (left: Child, right: Child) => boolean): void {
  for (let at = 0; at < Math.min(lefts.length, rights.length); at++)
    if (!staysApart?.(lefts[at], rights[at])) link(lefts[at], rights[at]);
}

function link(left: Child, right: Child): void {
  left.partner = right;
  right.partner = left;
}

function isOneToOne([lefts, rights]: Group): boolean {
  return lefts.length === 1 && rights.length === 1;
}

/** Those that still need a partner. */
function free(group: Group): Group {
  return filter(group, ({ id, partner }) => id !== 0 && !partner);
}

function filter([lefts, rights]: Group, test: (child: Child) => boolean): Group {
  return [lefts.filter(test), rights.filter(test)];
}

/** Only the groups that have children on both sides. */
function groupBy<T>([lefts, rights]: Group, tokenOf: (child: Child) => T): Map<T, Group> {
  const onRight = new Set(rights.map(tokenOf));
  const groups = new Map<T, Group>();
  for (const left of lefts)
    if (onRight.has(tokenOf(left))) getOrInsert(groups, tokenOf(left), (): Group => [[], []])[0].push(left);
  for (const right of rights) groups.get(tokenOf(right))?.[1].push(right);
  return groups;
}
