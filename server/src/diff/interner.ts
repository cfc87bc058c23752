const FNV_PRIME = 0x01000193;

/** Gives equal lists of numbers the same positive id. A hash only finds the place; the content decides. */
export class Interner {
  /** Each list after its length. Its id is the index of its first item. */
  private items = new Int32Array(1024);
  private end = 0;
  /** A hash table with linear probing, in which a hash is followed by its id. A Map takes several times as long. */
  private slots = new Int32Array(1024);
  private count = 0;

  idOf(list: number[]): number {
    const { slots } = this;
    let hash = list.length;
    for (let at = 0; at < list.length; at++) {
      hash = Math.imul(hash ^ list[at], FNV_PRIME);
      hash ^= hash >>> 15;
    }
    let slot = (2 * hash) & (slots.length - 1);
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & (slots.length - 1))
      if (slots[slot] === hash && this.holds(slots[slot + 1], list)) return slots[slot + 1];
    slots[slot] = hash;
    slots[slot + 1] = this.store(list);
    if (4 * ++this.count > slots.length) this.slots = enlarged(slots);
    return slots[slot + 1];
  }

  private holds(id: number, list: number[]): boolean {
    for (let at = 0; at < list.length; at++) if (this.items[id + at] !== list[at]) return false;
    return this.items[id - 1] === list.length;
  }

  private store(list: number[]): number {
    const id = this.end + 1;
    this.end = id + list.length;
    if (this.end > this.items.length) {
      const old = this.items;
      this.items = new Int32Array(2 * this.end);
      this.items.set(old);
    }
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

function enlarged(old: Int32Array): Int32Array<ArrayBuffer> {
  const slots = new Int32Array(2 * old.length);
  for (let from = 0; from < old.length; from += 2) {
    if (old[from + 1] === 0) continue;
    let slot = (2 * old[from]) & (slots.length - 1);
    while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
    slots[slot] = old[from];
    slots[slot + 1] = old[from + 1];
  }
  return slots;
}
