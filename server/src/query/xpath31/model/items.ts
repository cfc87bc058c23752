// Items and sequences. A node is a plain number, so a list of nodes from the tree is a sequence as it is.
import { counted } from '../../../shared/text';
import { type Atomic, plain, type QName, typeOf } from './atomics';
import { type Key, mapKeyOf } from './comparison';
import { checkLength, fail } from './errors';
import { isNonZero, isNumeric } from './numbers';
import type { Signature } from './sequence-types';

/** Its number in the `Forest`. Document order is `<`, also between documents. */
export type NodeItem = number;
export type Item = Atomic | NodeItem | FunctionItem | MapItem | ArrayItem;
/** A sequence is never changed once it has been returned. */
export type Sequence = readonly Item[];

export const EMPTY: readonly never[] = [];

export class FunctionItem {
  constructor(
    readonly signature: Signature,
    /** Converts its arguments and its result itself. The caller checks the number of arguments. */
    readonly call: (...args: Sequence[]) => Sequence,
    readonly name?: QName,
  ) {}

  get arity(): number {
    return this.signature.parameters.length;
  }
}

export class ArrayItem {
  constructor(readonly members: readonly Sequence[]) {}

  get(position: bigint): Sequence {
    return this.members[this.indexOf(position)];
  }

  /** `beyond` is how far past the last member the position may lie. */
  indexOf(position: bigint, beyond = 0): number {
    const { length } = this.members;
    if (position >= 1 && position <= length + beyond) return Number(position) - 1;
    return fail('FOAY0001', `There is no position ${position} in an array of ${counted(length, 'member')}.`);
  }
}

export interface Entry {
  key: Atomic;
  value: Sequence;
}

export type Table = Map<Key, Entry>;

/** How a map differs from one that was made from it. */
interface Difference {
  from: MapItem;
  key: Key;
  entry: Entry | undefined;
}

/**
 * Keeps its entries in the order of their first insertion. A map that is made by `put` takes over the hash table, and
 * the old one takes it back only if it is used again. So a fold that puts n entries takes time in proportion to n.
 */
export class MapItem {
  constructor(private state: Table | Difference) {}

  static of(entries: Iterable<Entry>): MapItem {
    const table: Table = new Map();
    for (const entry of entries) table.set(mapKeyOf(entry.key), entry);
    return new MapItem(table);
  }

  get size(): number {
    return this.table().size;
  }

  get entries(): Entry[] {
    return [...this.table().values()];
  }

  get(key: Atomic): Sequence | undefined {
    return this.entry(key)?.value;
  }

  entry(key: Atomic): Entry | undefined {
    return this.table().get(mapKeyOf(key));
  }

  put(entry: Entry): MapItem {
    const next = new MapItem(this.table());
    this.handOver(next, mapKeyOf(entry.key), entry);
    return next;
  }

  private table(): Table {
    if (this.state instanceof Map) return this.state;
    const older: MapItem[] = [this];
    for (let { from } = this.state; !(from.state instanceof Map); from = from.state.from) older.push(from);
    for (const map of older.reverse()) {
      const { from, key, entry } = map.state as Difference;
      from.handOver(map, key, entry);
    }
    return this.table();
  }

  /** Gives the table to a map that differs from this one in one entry. */
  private handOver(successor: MapItem, key: Key, entry: Entry | undefined): void {
    const table = this.state as Table;
    this.state = { from: successor, key, entry: table.get(key) };
    if (entry) table.set(key, entry);
    else table.delete(key);
    successor.state = table;
  }
}

export function isNode(item: Item | undefined): item is NodeItem {
  return typeof item === 'number';
}

export function isFunctional(item: Item): item is FunctionItem | MapItem | ArrayItem {
  return item instanceof FunctionItem || item instanceof MapItem || item instanceof ArrayItem;
}

export function isAtomic(item: Item): item is Atomic {
  return typeof item === 'object' ? !isFunctional(item) : typeof item !== 'number';
}

export function effectiveBoolean(sequence: Sequence): boolean {
  if (sequence.length === 0) return false;
  const first = sequence[0];
  if (isNode(first)) return true;
  if (sequence.length === 1 && isAtomic(first)) {
    const value = plain(first);
    if (typeof value === 'boolean' || typeof value === 'string') return Boolean(value);
    if (isNumeric(value)) return isNonZero(value);
  }
  return fail('FORG0006', `Expected something true or false, not ${describe(sequence)}.`);
}

/** Replaces each array by its members. */
export function flatten(sequence: Sequence): Sequence {
  if (!sequence.some((item) => item instanceof ArrayItem)) return sequence;
  const flat: Item[] = [];
  const add = (items: Sequence): void => {
    for (const item of items) {
      if (item instanceof ArrayItem) item.members.forEach(add);
      else checkLength(flat.push(item));
    }
  };
  add(sequence);
  return flat;
}

/** For a message. */
export function describe(sequence: Sequence): string {
  if (sequence.length !== 1) return sequence.length === 0 ? 'nothing' : counted(sequence.length, 'item');
  const [item] = sequence;
  if (isNode(item)) return 'a node';
  if (isAtomic(item)) return `an ${typeOf(item)}`;
  return item instanceof MapItem ? 'a map' : item instanceof ArrayItem ? 'an array' : 'a function';
}
