import { integerOf, isNumeric, notANumber, parseDecimal, isDecimal, Real, toDecimal, toDouble } from './numbers';
import type { Numeric } from './numbers';
import { checkSize } from '../errors';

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
