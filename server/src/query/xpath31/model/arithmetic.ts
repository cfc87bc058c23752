// The arithmetic operators, on numbers, durations, dates and times.
import { formatCount } from '../../../shared/text';
import { DOUBLES } from '../../doubles';
import { isUntyped, plain, typeOf, type Atomic, type Plain } from './atomics';
import { cast } from './casts';
import { DateTime, Duration, NO_SECONDS } from './date-times';
import { fail, LIMITS_31 } from './errors';
import { asWritten, Decimal, isNumeric, promoted, Real, realTypeOf, toDecimal, toDouble, toInteger } from './numbers';
import type { Numeric } from './numbers';
import { XS } from './types';

/** A quotient that does not end gets this many digits more than its operands have, as in Saxon. */
const QUOTIENT_DIGITS = 18;

export type Operator = '+' | '-' | '*' | 'div' | 'idiv' | 'mod';

interface Operation {
  /** Without it, integers count as decimals. */
  integers?(a: bigint, b: bigint): Numeric;
  decimals(a: Decimal, b: Decimal): Numeric;
  reals(a: number, b: number): number;
}

const OPERATIONS: Record<Operator, Operation> = {
  '+': { integers: (a, b) => a + b, decimals: (a, b) => a.plus(b), reals: DOUBLES['+'] },
  '-': { integers: (a, b) => a - b, decimals: (a, b) => a.minus(b), reals: DOUBLES['-'] },
  '*': { integers: (a, b) => limited(a * b), decimals: (a, b) => limited(a.times(b)), reals: DOUBLES['*'] },
  div: { decimals: (a, b) => limited(divideDecimals(a, nonZero(b))), reals: DOUBLES.div },
  idiv: {
    integers: (a, b) => a / nonZero(b),
    decimals: (a, b) => toInteger(a.divToInt(nonZero(b))),
    reals: (a, b) => a / nonZero(b),
  },
  mod: { integers: (a, b) => a % nonZero(b), decimals: (a, b) => a.mod(nonZero(b)), reals: DOUBLES.mod },
};

export function calculate(left: Atomic, operator: Operator, right: Atomic): Atomic {
  if (typeof left === 'bigint' && typeof right === 'bigint') return onNumbers(left, operator, right);
  const [a, b] = [asOperand(left), asOperand(right)];
  if (isNumeric(a) && isNumeric(b)) return onNumbers(a, operator, b);
  const result = onTime(a, operator, b) ?? (operator === '+' || operator === '*' ? onTime(b, operator, a) : undefined);
  if (result !== undefined) return result;
  const isVague = [a, b].some((operand) => typeOf(operand) === XS.duration);
  const advice = isVague ? ' Use xs:dayTimeDuration or xs:yearMonthDuration.' : '';
  return fail('XPTY0004', `There is no ${operator} between an ${typeOf(a)} and an ${typeOf(b)}.${advice}`);
}

/** Untyped text counts as a double. */
export function asOperand(value: Atomic): Plain {
  return plain(isUntyped(value) ? cast(value, XS.double) : value);
}

function onNumbers(a: Numeric, operator: Operator, b: Numeric): Numeric {
  const { integers, decimals, reals } = OPERATIONS[operator];
  if (integers && typeof a === 'bigint' && typeof b === 'bigint') return integers(a, b);
  const type = realTypeOf(a, b);
  if (!type) return decimals(toDecimal(a), toDecimal(b));
  const result = new Real(reals(promoted(a, type), promoted(b, type)), type);
  if (operator !== 'idiv') return result;
  return Number.isFinite(result.value) ? toInteger(result) : fail('FOAR0002', `The quotient ${result} is no integer.`);
}

/** Undefined if the operator does not take these two in this order. */
function onTime(a: Plain, operator: Operator, b: Plain): Atomic | undefined {
  const sign = operator === '+' ? 1 : operator === '-' ? -1 : 0;
  if (a instanceof DateTime) return sign !== 0 && a.isOrdered ? onDateTime(a, sign, b) : undefined;
  if (!(a instanceof Duration) || a.type === XS.duration) return undefined;
  if (isNumeric(b)) return operator === '*' || operator === 'div' ? scaled(a, operator, b) : undefined;
  if (!(b instanceof Duration) || b.type !== a.type) return undefined;
  if (operator === 'div') return divideDecimals(a.seconds.plus(a.months), nonZero(b.seconds.plus(b.months)));
  if (sign === 0) return undefined;
  return new Duration(a.type, a.months + sign * b.months, a.seconds.plus(b.seconds.times(sign)));
}

function onDateTime(dateTime: DateTime, sign: number, other: Plain): Atomic | undefined {
  const { primitive } = dateTime.type;
  if (other instanceof DateTime && other.type.primitive === primitive && sign < 0) return dateTime.since(other);
  if (!(other instanceof Duration) || other.type === XS.duration) return undefined;
  if (other.type === XS.dayTimeDuration) return dateTime.plusSeconds(other.seconds.times(sign));
  return primitive === XS.time ? undefined : dateTime.plusMonths(sign * other.months);
}

function scaled({ type, months, seconds }: Duration, operator: '*' | 'div', number: Numeric): Duration {
  const rough = toDouble(number);
  if (Number.isNaN(rough)) fail('FOCA0005', 'A duration cannot be scaled by NaN.');
  if (operator === '*' ? !Number.isFinite(rough) : rough === 0) fail('FODT0002', 'The duration would be endless.');
  if (!Number.isFinite(rough)) return new Duration(type, 0, NO_SECONDS);
  const [amount, factor] = [seconds.plus(months), asWritten(number)];
  const result = operator === '*' ? amount.times(factor) : divideDecimals(amount, factor);
  return new Duration(type, result.toDP(0, Decimal.ROUND_HALF_CEIL).toNumber(), result.toDP(9));
}

function divideDecimals(dividend: Decimal, divisor: Decimal): Decimal {
  const scaleOf = (each: Decimal): number => each.sd() - each.e - 1;
  const places = QUOTIENT_DIGITS + Math.max(scaleOf(dividend) - scaleOf(divisor), 0);
  const scaled = dividend.times(`1e${places}`);
  const quotient = scaled.divToInt(divisor);
  const roundsAway = scaled.minus(quotient.times(divisor)).abs().times(2).gt(divisor.abs());
  return quotient.plus(roundsAway ? dividend.s * divisor.s : 0).times(`1e-${places}`);
}

let tooLarge: bigint | undefined;

/** A number that is squared again and again doubles its length each time. */
function limited(number: bigint | Decimal): Numeric {
  if (typeof number === 'bigint') {
    const size = number < 0n ? -number : number;
    if (size < Number.MAX_VALUE || size < (tooLarge ??= 10n ** BigInt(LIMITS_31.digits))) return number;
  } else if (Math.max(number.e + 1, 0) + number.dp() <= LIMITS_31.digits) return number;
  return fail('FOAR0002', `A number is longer than the limit of ${formatCount(LIMITS_31.digits)} digits.`);
}

function nonZero<Divisor extends bigint | number | Decimal>(divisor: Divisor): Divisor {
  const isZero = typeof divisor === 'object' ? divisor.isZero() : divisor === 0n || divisor === 0;
  return isZero ? fail('FOAR0001', 'Division by zero.') : divisor;
}
