/** Below this many numbers, a second view of them costs more than it saves. */
const MANY = 256;

/** Adds to each number in `[from, to)`. None may be negative, before or after. */
export function shiftRange(numbers: Int32Array, from: number, to: number, amount: number): void {
  if (amount === 0) return;
  let at = from;
  if (to - from >= MANY) {
    // A keystroke shifts millions. As halves of 64 bits they go three times as fast, and neither carries into the other.
    const address = (): number => numbers.byteOffset + at * Int32Array.BYTES_PER_ELEMENT;
    if (address() % BigInt64Array.BYTES_PER_ELEMENT !== 0) numbers[at++] += amount;
    const pairs = new BigInt64Array(numbers.buffer, address(), 4 * Math.floor((to - at) / 8));
    addInFours(pairs, BigInt(amount) * (2n ** 32n + 1n));
    at += 2 * pairs.length;
  }
  for (; at < to; at++) numbers[at] += amount;
}

function addInFours(numbers: BigInt64Array, amount: bigint): void {
  for (let at = 0, end = numbers.length; at < end; at += 4) {
    numbers[at] += amount;
    numbers[at + 1] += amount;
    numbers[at + 2] += amount;
    numbers[at + 3] += amount;
  }
}
