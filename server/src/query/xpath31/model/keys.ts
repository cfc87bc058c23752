// Atomic values as keys of JavaScript's hash tables.
import { Binary, plain, type Atomic } from './atomics';
import type { Collation } from './collations';
import { DateTime, Duration } from './date-times';
import { isNumeric, promoted, Real, toDecimal, type Numeric } from './numbers';
import { XS } from './types';

export type Key = string | number | boolean;

/** XML has no such character, so no string is taken for another kind of key. */
const MARK = '\0';

/** As in a map: numbers are equal only if they are exactly so, and a time with a zone never equals one without. */
export function mapKeyOf(atomic: Atomic): Key {
  const value = plain(atomic);
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  if (isNumeric(value)) return exactKeyOf(value);
  if (value instanceof DateTime) return dateTimeKeyOf(value) + (value.timezone === undefined ? ' local' : '');
  if (value instanceof Duration) return `${MARK}P${value.months} ${value.seconds}`;
  return MARK + (value instanceof Binary ? value.type.name + value.bytes : value.expanded);
}

/** Gives the same key to those of these values that `eq` takes for equal, and to all NaNs. */
export function equalityKeys(values: readonly Atomic[], collation: Collation): (value: Atomic) => Key {
  const hasReal = (type: unknown): boolean => values.some((value) => value instanceof Real && value.type === type);
  const realType = [XS.double, XS.float].find(hasReal);
  const fold = collation.fold ?? firstOfEquals(values, collation);
  return (atomic) => {
    const value = plain(atomic);
    if (typeof value === 'string') return fold(value);
    if (realType && isNumeric(value)) return promoted(value, realType);
    return value instanceof DateTime ? dateTimeKeyOf(value) : mapKeyOf(value);
  };
}

/** For a collation that can only compare: sorting brings equal texts together. */
function firstOfEquals(values: readonly Atomic[], { compare }: Collation): (text: string) => string {
  const texts = [...new Set(values.map(plain).filter((value) => typeof value === 'string'))].sort(compare);
  const firsts = new Map<string, string>();
  let [first] = texts;
  for (const text of texts) firsts.set(text, (first = compare(first, text) === 0 ? first : text));
  return (text) => firsts.get(text)!;
}

function exactKeyOf(number: Numeric): Key {
  if (typeof number === 'bigint' && Number.isSafeInteger(Number(number))) return Number(number);
  if (number instanceof Real && (Number.isSafeInteger(number.value) || !Number.isFinite(number.value)))
    return number.value;
  const exact = toDecimal(number);
  return exact.isInteger() && Number.isSafeInteger(exact.toNumber()) ? exact.toNumber() : MARK + exact.toString();
}

function dateTimeKeyOf({ type, instant, second }: DateTime): string {
  return `${MARK}${type.primitive.name} ${instant} ${second}`;
}
