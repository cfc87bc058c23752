// Groovy's numbers, conversions and arithmetic. An integer is a plain number while that is exact, and a BigDecimal beyond.
import DecimalJs from 'decimal.js';
import { clipEnd } from '../../../shared/text';
import { DOUBLES, shortestFloat } from '../../doubles';
import { checkSize, GroovyError, SIZE_LIMITS } from '../errors';

const Decimal = DecimalJs.clone({ precision: 4 * SIZE_LIMITS.digits, rounding: DecimalJs.ROUND_HALF_UP });

export class BigDecimal {
  /** `scale` is the number of digits after the point, trailing zeros included. */
  constructor(
    readonly value: DecimalJs,
    readonly scale: number,
  ) {
    checkSize(Math.max(Math.abs(scale), this.precision), 'digits');
  }

  get precision(): number {
    return this.value.isZero() ? 1 : this.value.e + 1 + this.scale;
  }

  toString(): string {
    const { value, scale, precision } = this;
    if (scale >= 0 && precision - scale > -6) return value.toFixed(scale);
    return value.isZero() ? `0E${scale < 0 ? '+' : ''}${-scale}` : value.toExponential(precision - 1).toUpperCase();
  }
}

/** A Double or a Float. */
export class Real {
  readonly value: number;

  constructor(
    value: number,
    readonly isFloat = false,
  ) {
    this.value = isFloat ? Math.fround(value) : value;
  }

  toString(): string {
    if (!Number.isFinite(this.value)) return String(this.value);
    if (this.value === 0) return Object.is(this.value, -0) ? '-0.0' : '0.0';
    const value = this.isFloat ? shortestFloat(this.value) : this.value;
    const isPlain = Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7;
    const [digits, exponent] = (isPlain ? String(value) : value.toExponential()).split('e');
    return `${digits}${digits.includes('.') ? '' : '.0'}${isPlain ? '' : `E${Number(exponent)}`}`;
  }
}

export type Numeric = number | BigDecimal | Real;

export function isNumeric(value: unknown): value is Numeric {
  return typeof value === 'number' || value instanceof BigDecimal || value instanceof Real;
}

export function integerOf(value: bigint | DecimalJs): Numeric {
  const near = Number(value);
  return Number.isSafeInteger(near) ? near + 0 : new BigDecimal(new Decimal(value.toString()), 0);
}

export function toDouble(value: Numeric): number {
  return typeof value === 'number' ? value : Number(value.value);
}

export function toDecimal(value: Numeric): BigDecimal {
  if (value instanceof BigDecimal) return value;
  return typeof value === 'number' ? new BigDecimal(new Decimal(value), 0) : parseDecimal(value.toString());
}

const DECIMAL = /^[+-]?(?=\.?\d)\d*(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;

export function isDecimal(text: string): boolean {
  return DECIMAL.test(text);
}

export function parseDecimal(text: string): BigDecimal {
  const [, fraction = '', exponent = '0'] = DECIMAL.exec(text) ?? notANumber(text, 'a number');
  return new BigDecimal(new Decimal(text), fraction.length - Number(exponent));
}

function notANumber(text: string, wanted: string): never {
  throw new GroovyError(`'${clipEnd(text, 40)}' is not ${wanted}.`);
}

export function compareNumbers(a: Numeric, b: Numeric): number {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  if (!(a instanceof Real || b instanceof Real)) return toDecimal(a).value.comparedTo(toDecimal(b).value);
  const [x, y] = [toDouble(a), toDouble(b)];
  // Java orders NaN last, and equal to itself.
  return x < y ? -1 : x > y ? 1 : Number(Number.isNaN(x)) - Number(Number.isNaN(y));
}

export type Conversion = (value: string | Numeric) => Numeric;

/** Java's `trim`, which takes controls and spaces only. */
export function trim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && text.charCodeAt(start) <= 0x20) start++;
  while (start < end && text.charCodeAt(end - 1) <= 0x20) end--;
  return text.slice(start, end);
}

const smallInteger = (text: string): number | undefined => (/^\d{1,9}$/.test(text) ? Number(text) : undefined);

function toWhole(type: string, bits?: number): Conversion {
  return (value) => {
    if (isNumeric(value)) return integerOf(toDecimal(value).value.truncated());
    const small = smallInteger(value);
    if (small !== undefined) return small;
    const text = trim(value);
    if (!/^[+-]?\d+$/.test(text)) notANumber(text, isDecimal(text) ? `${type}; use toBigDecimal()` : type);
    checkSize(text.length, 'digits');
    const whole = BigInt(text);
    if (bits && BigInt.asIntN(bits, whole) !== whole) notANumber(text, `${type}; use toBigInteger()`);
    return integerOf(whole);
  };
}

function toReal(isFloat: boolean): Conversion {
  return (value) => {
    if (isNumeric(value)) return new Real(toDouble(value), isFloat);
    const text = trim(value);
    const isValid = isDecimal(text) || isDecimal(text.replace(/[dDfF]$/, '')) || /^[+-]?(NaN|Infinity)$/.test(text);
    return isValid ? new Real(parseFloat(text), isFloat) : notANumber(text, 'a number');
  };
}

/** By the name of the type, which is also what follows `to` and `is` in the methods' names. */
export const CONVERSIONS = new Map<string, Conversion>([
  ['Integer', toWhole('an Integer', 32)],
  ['Long', toWhole('a Long', 64)],
  ['BigInteger', toWhole('a whole number')],
  ['Float', toReal(true)],
  ['Double', toReal(false)],
  ['BigDecimal', (value) => (isNumeric(value) ? toDecimal(value) : (smallInteger(value) ?? parseDecimal(trim(value))))],
]);

export function toBoolean(text: string): boolean {
  return /^(true|y|1)$/i.test(trim(text));
}

type Arithmetic = (a: Numeric, b: Numeric) => Numeric;
type Exact = (a: BigDecimal, b: BigDecimal) => BigDecimal;

/** The digits that Groovy adds to a quotient that does not end. */
const DIVISION_DIGITS = 10;
/** Its precision is set for each division. */
const Quotient = Decimal.clone();

/** `exact` takes over where `inDoubles` would round an integer or a decimal. */
function arithmetic(inDoubles: (a: number, b: number) => number, exact: Exact): Arithmetic {
  return (a, b) => {
    if (a instanceof Real || b instanceof Real) return new Real(inDoubles(toDouble(a), toDouble(b)));
    const result = typeof a === 'number' && typeof b === 'number' ? inDoubles(a, b) : NaN;
    return Number.isSafeInteger(result) ? result + 0 : exact(toDecimal(a), toDecimal(b));
  };
}

export const ARITHMETIC = {
  '+': arithmetic(DOUBLES['+'], (a, b) => new BigDecimal(a.value.plus(b.value), Math.max(a.scale, b.scale))),
  '-': arithmetic(DOUBLES['-'], (a, b) => new BigDecimal(a.value.minus(b.value), Math.max(a.scale, b.scale))),
  '*': arithmetic(DOUBLES['*'], (a, b) => new BigDecimal(a.value.times(b.value), a.scale + b.scale)),
  '/': arithmetic(DOUBLES.div, decimalQuotient),
  '%': arithmetic(DOUBLES.mod, (a, b) => {
    const times = a.value.dividedToIntegerBy(divisor(b).value);
    return new BigDecimal(a.value.mod(b.value), Math.max(a.scale, leastScale(times) + b.scale));
  }),
  '**': power,
};

export function integerQuotient(a: Numeric, b: Numeric): Numeric {
  return integerOf(toDecimal(a).value.dividedToIntegerBy(divisor(toDecimal(b)).value));
}

/** Negative for a multiple of ten. */
function leastScale(value: BigDecimal['value']): number {
  return value.isZero() ? -Infinity : value.precision() - value.e - 1;
}

function divisor(value: BigDecimal): BigDecimal {
  if (value.value.isZero()) throw new GroovyError('Division by zero.');
  return value;
}

function decimalQuotient(a: BigDecimal, b: BigDecimal): BigDecimal {
  const quotient = (precision: number): BigDecimal['value'] =>
    new Decimal(Quotient.set({ precision }).div(a.value, divisor(b).value));
  // A quotient that ends does so within this many digits.
  const exact = quotient(a.precision + 4 * b.precision);
  if (exact.times(b.value).equals(a.value)) {
    return new BigDecimal(exact, Math.max(a.scale - b.scale, leastScale(exact)));
  }
  const precision = Math.max(a.precision, b.precision) + DIVISION_DIGITS;
  const rounded = quotient(precision);
  const scale = Math.min(precision - rounded.e - 1, Math.max(a.scale, b.scale, DIVISION_DIGITS));
  return new BigDecimal(rounded.toDecimalPlaces(Math.max(scale, 0)), scale);
}

function power(base: Numeric, exponent: Numeric): Numeric {
  if (base instanceof Real || typeof exponent !== 'number' || exponent < 0) {
    const result = toDouble(base) ** toDouble(exponent);
    return Number.isSafeInteger(result) ? result : new Real(result);
  }
  const { value, scale, precision } = toDecimal(base);
  checkSize((precision - 1) * exponent + exponent / 4, 'digits');
  const result = value.pow(exponent);
  return typeof base === 'number' ? integerOf(result) : new BigDecimal(result, scale * exponent);
}

export function negate(value: Numeric): Numeric {
  return value instanceof Real ? new Real(-value.value, value.isFloat) : ARITHMETIC['*'](value, -1);
}

export function round(value: Numeric, places?: number): Numeric {
  if (value instanceof Real) {
    if (places === undefined) return CONVERSIONS.get('Long')!(new Real(Math.round(value.value)));
    return new Real(Math.floor(value.value * 10 ** places + 0.5) / 10 ** places, value.isFloat);
  }
  return toPlaces(value, places ?? 0, Decimal.ROUND_HALF_UP);
}

function toPlaces(value: Numeric, places: number, rounding: 1 | 4): BigDecimal {
  checkSize(Math.abs(places), 'digits');
  return new BigDecimal(toDecimal(value).value.toNearest(`1e${-places}`, rounding), places);
}

export function truncate(value: Numeric, places = 0): Numeric {
  const truncated = toPlaces(value, places, Decimal.ROUND_DOWN);
  return value instanceof Real ? new Real(toDouble(truncated), value.isFloat) : truncated;
}
