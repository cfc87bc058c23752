const FNV_PRIME = 0x01000193;

/** Gives equal lists of numbers the same positive id. A hash only finds the place; the content decides. */
export class Interner {
  /** For each list: the id of the one before it in its bucket, its length, and its items, whose index is its id. */
  private items = new Int32Array(1024);
  private end = 0;
  /** By hash, the id of the last list. A Map takes several times as long. */
  private readonly buckets: Int32Array;

  /** It takes more lists than expected too, but more slowly. */
  constructor(expected = 100_000) {
    this.buckets = new Int32Array(2 ** Math.ceil(Math.log2(expected + 1)));
  }

  idOf(list: number[]): number {
    const { buckets, items } = this;
    let hash = list.length;
    for (let at = 0; at < list.length; at++) {
      hash = Math.imul(hash ^ list[at], FNV_PRIME);
      hash ^= hash >>> 15;
    }
    const bucket = hash & (buckets.length - 1);
    for (let id = buckets[bucket]; id !== 0; id = items[id - 2]) if (this.holds(id, list)) return id;
    return (buckets[bucket] = this.store(list, buckets[bucket]));
  }

  private holds(id: number, list: number[]): boolean {
    for (let at = 0; at < list.length; at++) if (this.items[id + at] !== list[at]) return false;
    return this.items[id - 1] === list.length;
  }

  private store(list: number[], previous: number): number {
    const [id, old] = [this.end + 2, this.items];
    this.end = id + list.length;
    if (this.end > old.length) (this.items = new Int32Array(2 * this.end)).set(old);
    this.items[id - 2] = previous;
    this.items[id - 1] = list.length;
    for (let at = 0; at < list.length; at++) this.items[id + at] = list[at];
    return id;
  }
}

/** Adds the length, as a negative number that no id can be taken for, and then two UTF-16 units to an item. */
export function withText(list: number[], text: string): number[] {
  list.push(~text.length);
  for (let at = 0; at < text.length; at += 2)
    list.push(text.charCodeAt(at) | (at + 1 < text.length ? text.charCodeAt(at + 1) << 16 : 0));
  return list;
}
