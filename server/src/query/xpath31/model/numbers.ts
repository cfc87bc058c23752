// An xs:integer is a bigint, an xs:decimal is exact at any length, and only floats and doubles round.
import DecimalJs from 'decimal.js';
import { shortestFloat } from '../../doubles';
import { fail } from './errors';
import { XS, type AtomicType } from './types';

/** With this precision, sums and products never round. Divide only with `divideDecimals` in arithmetic.ts. */
export const Decimal = DecimalJs.clone({ precision: 1e9 });
export type Decimal = DecimalJs;

/** An xs:double or an xs:float. */
export class Real {
  readonly value: number;

  constructor(
    value: number,
    readonly type: AtomicType = XS.double,
  ) {
    this.value = type === XS.float ? Math.fround(value) : value;
  }

  /** The value with the fewest digits that still identify it. */
  get shortest(): number {
    return this.type === XS.float && Number.isFinite(this.value) ? shortestFloat(this.value) : this.value;
  }

  toString(): string {
    const { value, shortest } = this;
    if (!Number.isFinite(value)) return String(value).replace('Infinity', 'INF');
    if (value === 0) return Object.is(value, -0) ? '-0' : '0';
    if (Math.abs(shortest) >= 1e-6 && Math.abs(shortest) < 1e6) return String(shortest);
    return withExponent(shortest, 'E');
  }
}

export function withExponent(value: number, letter: string): string {
  const [digits, exponent] = value.toExponential().split('e');
  return `${digits}${digits.includes('.') ? '' : '.0'}${letter}${Number(exponent)}`;
}

/** The sign does not count towards the width. */
export function padded(whole: number, width = 2): string {
  return (whole < 0 ? '-' : '') + String(Math.abs(whole)).padStart(width, '0');
}

export type Numeric = bigint | Decimal | Real;

export function isNumeric(value: unknown): value is Numeric {
  return typeof value === 'bigint' || value instanceof Real || value instanceof Decimal;
}

export function isNotANumber(value: unknown): boolean {
  return value instanceof Real && Number.isNaN(value.value);
}

/** False for NaN too. */
export function isNonZero(number: Numeric): boolean {
  if (typeof number === 'bigint') return number !== 0n;
  return number instanceof Real ? Boolean(number.value) : !number.isZero();
}

export function toDouble(number: Numeric): number {
  if (number instanceof Real) return number.value;
  // A decimal has no negative zero.
  return typeof number === 'bigint' ? Number(number) : number.toNumber() + 0;
}

/** Exact, so a double shows all its binary digits. */
export function toDecimal(number: Numeric): Decimal {
  if (typeof number === 'bigint') return new Decimal(number.toString());
  if (!(number instanceof Real)) return number;
  let scaled = finite(number);
  let halvings = 0;
  for (; !Number.isInteger(scaled); scaled *= 2) halvings++;
  return new Decimal(`${BigInt(scaled) * 5n ** BigInt(halvings)}e-${halvings}`);
}

/** Whoever writes 2.1e0 does not mean its binary digits. */
export function asWritten(number: Numeric): Decimal {
  return number instanceof Real ? new Decimal(number.shortest) : toDecimal(number);
}

/** Drops the fraction. */
export function toInteger(number: Numeric): bigint {
  if (typeof number === 'bigint') return number;
  return number instanceof Real ? BigInt(Math.trunc(finite(number))) : BigInt(number.trunc().toFixed());
}

function finite(real: Real): number {
  return Number.isFinite(real.value) ? real.value : fail('FOCA0002', `${real} is neither an integer nor a decimal.`);
}

/** The type that both numbers become before they meet, if that is a double or a float. */
export function realTypeOf(a: Numeric, b: Numeric): AtomicType | undefined {
  if (!(a instanceof Real)) return b instanceof Real ? b.type : undefined;
  return b instanceof Real && b.type === XS.double ? XS.double : a.type;
}

export function promoted(number: Numeric, type: AtomicType): number {
  return type === XS.float ? Math.fround(toDouble(number)) : toDouble(number);
}

/** NaN if either is. */
export function compareNumbers(a: Numeric, b: Numeric): number {
  if (typeof a === 'bigint' && typeof b === 'bigint') return a < b ? -1 : Number(a > b);
  const type = realTypeOf(a, b);
  if (!type) return toDecimal(a).cmp(toDecimal(b));
  const [x, y] = [promoted(a, type), promoted(b, type)];
  return x === y ? 0 : x - y;
}

export function negate(number: Numeric): Numeric {
  if (typeof number === 'bigint') return -number;
  return number instanceof Real ? new Real(-number.value, number.type) : number.neg();
}

/** Keeps the type. Negative `places` round to tens, hundreds and so on. */
export function round(number: Numeric, places: number, mode: DecimalJs.Rounding): Numeric {
  if (typeof number === 'bigint' && places >= 0) return number;
  if (number instanceof Real && (!Number.isFinite(number.value) || number.value === 0)) return number;
  const exact = toDecimal(number);
  let rounded = exact;
  if (places < -exact.e - 2 && places < 0) rounded = exact.times(0);
  else if (places < exact.dp()) rounded = exact.times(`1e${places}`).toDP(0, mode).times(`1e${-places}`);
  if (typeof number === 'bigint') return toInteger(rounded);
  return number instanceof Real ? new Real(rounded.toNumber(), number.type) : rounded;
}
