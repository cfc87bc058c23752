// A hash index of values, under the equality of any dialect.
import { getOrInsert } from '../tree/collections';

/** A comparison may convert each side to suit the other, so a hash depends on both types. */
export interface Equality<Value> {
  typeOf(value: Value): unknown;
  /**
   * The same for two values that are equal, when each is given the other. Only the type of `other` counts.
   * Undefined for a value that equals nothing, such as NaN. Throws if comparing the two could raise an error.
   */
  hash(value: Value, other: Value): unknown;
}

/** Indexes into a list, ascending. */
export type Positions = readonly number[];

/** Lists of positions. At any other position, the comparison is false and raises no error. */
export interface Found {
  equal: Positions[];
  mayFail: Positions[];
}

interface Table {
  buckets: Map<unknown, number[]>;
  mayFail: number[];
}

/** The keys of one type, with a table for each type that has been looked up. */
interface Group<Value> {
  keys: Value[];
  positions: number[];
  tables: Map<unknown, Table>;
}

export class ValueIndex<Value> {
  private readonly groups = new Map<unknown, Group<Value>>();

  constructor(private readonly equality: Equality<Value>) {}

  /** Takes the positions in ascending order. */
  add(key: Value, position: number): void {
    const type = this.equality.typeOf(key);
    const group = getOrInsert(this.groups, type, (): Group<Value> => ({ keys: [], positions: [], tables: new Map() }));
    group.keys.push(key);
    group.positions.push(position);
  }

  /** Throws if a wanted value cannot be compared with the keys. */
  find(wanted: readonly Value[]): Found {
    const found: Found = { equal: [], mayFail: [] };
    for (const group of this.groups.values()) {
      for (const value of wanted) {
        const hash = this.equality.hash(value, group.keys[0]);
        const table = getOrInsert(group.tables, this.equality.typeOf(value), () => this.tableOf(group, value));
        const bucket = table.buckets.get(hash);
        if (bucket) found.equal.push(bucket);
        if (table.mayFail.length > 0 && !found.mayFail.includes(table.mayFail)) found.mayFail.push(table.mayFail);
      }
    }
    return found;
  }

  private tableOf({ keys, positions }: Group<Value>, wanted: Value): Table {
    const table: Table = { buckets: new Map(), mayFail: [] };
    for (let n = 0; n < keys.length; n++) {
      try {
        const hash = this.equality.hash(keys[n], wanted);
        const bucket = table.buckets.get(hash);
        if (!bucket && hash !== undefined) table.buckets.set(hash, [positions[n]]);
        else if (bucket && bucket.at(-1) !== positions[n]) bucket.push(positions[n]);
      } catch {
        if (table.mayFail.at(-1) !== positions[n]) table.mayFail.push(positions[n]);
      }
    }
    return table;
  }
}
