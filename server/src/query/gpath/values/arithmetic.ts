import { DOUBLES } from '../../doubles';
import { checkSize, GroovyError } from '../errors';
import { CONVERSIONS } from './conversions';
import { BigDecimal, Decimal, integerOf, Real, toDecimal, toDouble, type Numeric } from './numbers';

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

const decimalSum: Exact = (a, b) => new BigDecimal(a.value.plus(b.value), Math.max(a.scale, b.scale));
const decimalDifference: Exact = (a, b) => new BigDecimal(a.value.minus(b.value), Math.max(a.scale, b.scale));
const decimalProduct: Exact = (a, b) => new BigDecimal(a.value.times(b.value), a.scale + b.scale);

export const add = arithmetic(DOUBLES['+'], decimalSum);
export const subtract = arithmetic(DOUBLES['-'], decimalDifference);
export const multiply = arithmetic(DOUBLES['*'], decimalProduct);
export const divide = arithmetic(DOUBLES.div, decimalQuotient);
export const remainder = arithmetic(DOUBLES.mod, (a, b) => {
  const times = a.value.dividedToIntegerBy(divisor(b).value);
  return new BigDecimal(a.value.mod(b.value), Math.max(a.scale, leastScale(times) + b.scale));
});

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

export function power(base: Numeric, exponent: Numeric): Numeric {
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
  return value instanceof Real ? new Real(-value.value, value.isFloat) : multiply(value, -1);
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
