// Arithmetic on doubles, for every dialect. A double cannot hold most decimal fractions, so 1.1 + 2.2 is not quite 3.3.
// This notices such rounding errors, and can work without them, to show what they have changed.

export type DoubleOperator = '+' | '-' | '*' | 'div' | 'mod';

/** How one run of a query calculates. Without it, rounding errors are not looked for. */
export interface Rounding {
  /** Calculate with the decimal numbers that the doubles stand for. */
  isAvoided: boolean;
  /** Set once a result differs from the decimal one. */
  hasOccurred: boolean;
}

/** A double holds every decimal number of this many digits. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => 10 ** power);

/** It is not passed along, since sums and operators lie deep in three evaluators. Every run sets it first. */
let current: Rounding | undefined;

export function useRounding(rounding: Rounding | undefined): void {
  current = rounding;
}

export const DOUBLES: Record<DoubleOperator, (a: number, b: number) => number> = {
  '+': (a, b) => checked(a, '+', b, a + b),
  '-': (a, b) => checked(a, '-', b, a - b),
  '*': (a, b) => checked(a, '*', b, a * b),
  div: (a, b) => checked(a, 'div', b, a / b),
  mod: (a, b) => checked(a, 'mod', b, a % b),
};

function checked(a: number, operator: DoubleOperator, b: number, binary: number): number {
  if (!current || (current.hasOccurred && !current.isAvoided) || (Number.isInteger(a) && Number.isInteger(b)))
    return binary;
  const decimal = inDecimal(a, operator, b);
  if (!Number.isFinite(decimal) || decimal === binary) return binary;
  current.hasOccurred = true;
  return current.isAvoided ? decimal : binary;
}

/** Works on whole numbers, which are exact, and rounds once at the end. NaN if there are too many digits for that. */
function inDecimal(a: number, operator: DoubleOperator, b: number): number {
  const [ofA, ofB] = [scaleOf(a), scaleOf(b)];
  if (operator === '*') return exact(Math.round(a * ofA) * Math.round(b * ofB)) / exact(ofA * ofB);
  const scale = Math.max(ofA, ofB);
  const [x, y] = [exact(Math.round(a * scale)), exact(Math.round(b * scale))];
  if (operator === 'div') return x / y;
  return (operator === '+' ? x + y : operator === '-' ? x - y : x % y) / scale;
}

/** The power of ten that makes the number whole. */
function scaleOf(number: number): number {
  return POWERS_OF_TEN.find((scale) => exact(Math.round(number * scale)) / scale === number) ?? NaN;
}

function exact(whole: number): number {
  return Math.abs(whole) <= POWERS_OF_TEN[EXACT_DIGITS] ? whole : NaN;
}

/** The double with the fewest digits that rounds to this finite float. */
export function shortestFloat(value: number): number {
  for (let digits = 1; ; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return rounded;
  }
}
