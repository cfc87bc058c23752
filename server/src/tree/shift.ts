/** Adds to each number in `[from, to)`. A keystroke does it to millions, and V8 is twice as quick at four in a turn. */
export function shiftRange(numbers: Int32Array, from: number, to: number, amount: number): void {
  if (amount === 0) return;
  let at = from;
  for (; at + 3 < to; at += 4) {
    numbers[at] += amount;
    numbers[at + 1] += amount;
    numbers[at + 2] += amount;
    numbers[at + 3] += amount;
  }
  for (; at < to; at++) numbers[at] += amount;
}
