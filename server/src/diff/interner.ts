const FNV_PRIME = 0x01000193;

/** Gives equal strings, and equal lists of numbers, the same id. A hash only finds the place; the content decides. */
export class Interner {
  private readonly strings = new Map<string, number>();
  /** Each list after its length. Its id is the index of its first item. */
  private readonly items: number[] = [];
  /** By hash, or by the next free number after it. Joining each list into a key would take far longer. */
  private readonly ids = new Map<number, number>();

  /** Negative, unlike the id of a list. */
  ofString(text: string): number {
    let id = this.strings.get(text);
    if (id === undefined) this.strings.set(text, (id = ~this.strings.size));
    return id;
  }

  ofList(list: number[]): number {
    const { items, ids } = this;
    let hash = list.length;
    for (const item of list) hash = Math.imul(hash ^ (hash >>> 15) ^ item, FNV_PRIME);
    for (let id; (id = ids.get(hash)) !== undefined; hash++)
      if (items[id - 1] === list.length && list.every((item, at) => items[id + at] === item)) return id;
    const id = items.push(list.length);
    for (const item of list) items.push(item);
    ids.set(hash, id);
    return id;
  }
}
