/** A change moves at most this many items, and a position is found in steps of about half as many. */
const MAX_CHUNK = 1024;

/** What an array and an OrderedList have in common. */
export interface Sequence<T> extends Iterable<T> {
  readonly length: number;
  at(index: number): T | undefined;
  indexOf(item: T): number;
}

/** A sorted list that stays quick to change anywhere, because it is kept in chunks. The order of items must not change. */
export class OrderedList<T> implements Sequence<T> {
  length = 1;
  /** None is empty. */
  private readonly chunks: T[][];

  constructor(
    private readonly compare: (a: T, b: T) => number,
    first: T,
  ) {
    this.chunks = [[first]];
  }

  at(index: number): T | undefined {
    for (const chunk of this.chunks) {
      if (index < chunk.length) return chunk[index];
      index -= chunk.length;
    }
    return undefined;
  }

  /** The item must be in the list. */
  indexOf(item: T): number {
    const [chunk, offset] = this.placeOf(item);
    return this.chunks.slice(0, chunk).reduce((index, { length }) => index + length, offset);
  }

  /** The list must not be empty. */
  add(item: T): void {
    const { chunks } = this;
    const last = chunks.at(-1)!;
    const comesLast = this.compare(last.at(-1)!, item) < 0;
    const [chunk, offset] = comesLast ? [chunks.length - 1, last.length] : this.placeOf(item);
    chunks[chunk].splice(offset, 0, item);
    if (chunks[chunk].length > MAX_CHUNK) chunks.splice(chunk + 1, 0, chunks[chunk].splice(MAX_CHUNK / 2));
    this.length++;
  }

  /** The item must be in the list. */
  delete(item: T): void {
    const [chunk, offset] = this.placeOf(item);
    this.chunks[chunk].splice(offset, 1);
    if (this.chunks[chunk].length === 0) this.chunks.splice(chunk, 1);
    this.length--;
  }

  *[Symbol.iterator](): Iterator<T> {
    for (const chunk of this.chunks) yield* chunk;
  }

  private placeOf(item: T): [chunk: number, offset: number] {
    const chunk = firstWhere(this.chunks, (each) => this.compare(each.at(-1)!, item) >= 0);
    return [chunk, firstWhere(this.chunks[chunk], (each) => this.compare(each, item) >= 0)];
  }
}

/** Binary search for the first item that passes. All later items must pass too, and the last one must. */
function firstWhere<T>(items: T[], holds: (item: T) => boolean): number {
  let [low, high] = [0, items.length - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}
