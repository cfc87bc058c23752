// `a += b` makes a new list or map. If nothing else can see the old one, it may grow instead, so that a loop takes linear time.

/** The lists and maps that `+=` has made and nothing has read since. False while a `+=` works out its right side. */
const UNSHARED = new WeakMap<object, boolean>();

export function markUnshared(value: unknown): void {
  if (value instanceof Object) UNSHARED.set(value, true);
}

/** Every read of a variable or of a map's value passes here, since the reader may keep what it gets. */
export function shared<T>(value: T): T {
  if (value instanceof Object) UNSHARED.delete(value);
  return value;
}

/** Keeps a nested `+=` from changing the value. Gives a test of whether it is still unshared. */
export function reserve(value: unknown): () => boolean {
  if (!(value instanceof Object) || !UNSHARED.get(value)) return () => false;
  UNSHARED.set(value, false);
  return () => UNSHARED.has(value);
}

const OVERWRITES = new WeakMap<object, number>();

/** Call it before a list changes in any way but by growing. */
export function markOverwritten(list: unknown[]): void {
  OVERWRITES.set(list, versionOf(list) + 1);
}

/** Grows with each change of a list. */
export function versionOf(value: unknown): number {
  return Array.isArray(value) ? value.length + (OVERWRITES.get(value) ?? 0) : 0;
}
