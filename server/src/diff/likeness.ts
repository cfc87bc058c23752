// How alike two nodes are, and which are worth comparing at all.
import { isBlank } from '../tree/characters';
import { getOrInsert } from '../tree/collections';
import { Kind, type NodeId } from '../tree/node';
import { withText } from './interner';
import type { Side } from './side';

/** These bounds keep the work linear. Beyond them a changed record may be reported as removed and added. */
const MAX_NODES = 1000;
const MAX_WORDS = 1000;
const MAX_CANDIDATES = 16;

/** Chinese and Japanese have no spaces, so there each character counts as a word. */
const WORD = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|[\p{L}\p{N}]+/gu;

/** Sorted ids for what a node holds: each value with its name, or else each word. */
export function featuresOf(side: Side, top: NodeId, unit: 'values' | 'words'): number[] {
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

export function countShared(left: number[], right: number[]): number {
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
export function* candidatesOf<T extends { features: number[] }>(lefts: T[], rights: T[]): Generator<[T, Set<T>]> {
  const index = new Map<number, { holders: T[]; rank: number }>();
  const onLeft = new Set<number>();
  for (const { features } of lefts) for (const feature of features) onLeft.add(feature);
  for (const right of rights) {
    right.features.forEach((feature, at) => {
      if (onLeft.has(feature) && feature !== right.features[at - 1])
        getOrInsert(index, feature, () => ({ holders: [] as T[], rank: 0 })).holders.push(right);
    });
  }
  if (index.size === 0) return;
  for (const left of lefts) {
    const entries = [...new Set(left.features)]
      .map((feature) => index.get(feature))
      .filter((each) => each !== undefined);
    const candidates = new Set<T>();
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
