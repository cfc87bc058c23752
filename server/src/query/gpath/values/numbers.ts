// Groovy's numbers. An integer is a plain number while that is exact, and a BigDecimal beyond.
import DecimalJs from 'decimal.js';
import { clipEnd } from '../../../shared/text';
import { shortestFloat } from '../../doubles';
import { checkSize, GroovyError, SIZE_LIMITS } from '../errors';

export const Decimal = DecimalJs.clone({ precision: 4 * SIZE_LIMITS.digits, rounding: DecimalJs.ROUND_HALF_UP });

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

export function notANumber(text: string, wanted: string): never {
  throw new GroovyError(`'${clipEnd(text, 40)}' is not ${wanted}.`);
}

export function compareNumbers(a: Numeric, b: Numeric): number {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  if (!(a instanceof Real || b instanceof Real)) return toDecimal(a).value.comparedTo(toDecimal(b).value);
  const [x, y] = [toDouble(a), toDouble(b)];
  // Java orders NaN last, and equal to itself.
  return x < y ? -1 : x > y ? 1 : Number(Number.isNaN(x)) - Number(Number.isNaN(y));
}
