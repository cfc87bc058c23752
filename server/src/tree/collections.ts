type AnyMap<K, V> = { get(key: K): V | undefined; set(key: K, value: V): unknown };

/** The value for a key, which is made and stored if there is none. */
export function getOrInsert<K, V>(map: AnyMap<K, V>, key: K, make: () => V): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

/** The first index in `[low, high)` whose value is at least `value`, or `high`. */
export function lowerBound(sorted: ArrayLike<number>, value: number, low = 0, high = sorted.length): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
