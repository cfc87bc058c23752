/** The double with the fewest digits that rounds to this finite float. */
export function shortestFloat(value: number): number {
  for (let digits = 1; ; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return rounded;
  }
}
