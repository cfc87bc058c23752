// Equality and order of atomic values, and the keys by which hash tables and indexes find equal ones.
import type { Equality } from '../../value-index';
import { type Atomic, Binary, isText, isUntyped, plain, QName, textOf, typeOf } from './atomics';
import { cast } from './casts';
import { BY_CODEPOINT, type Collation, collationNamed } from './collations';
import { DateTime, Duration } from './date-times';
import { fail } from './errors';
import { compareNumbers, isNotANumber, isNumeric, promoted, Real, realTypeOf, toDecimal } from './numbers';
import { XS } from './types';

/** Negative, zero or positive; NaN if either is. Untyped text counts as a string. Throws unless the two have an order. */
export function compare(a: Atomic, b: Atomic, collation = BY_CODEPOINT): number {
  return orderOf(a, b, collation) ?? incomparable(a, b);
}

/** Undefined for values of unlike kinds. */
export function equalityOf(one: Atomic, other: Atomic, collation: Collation): boolean | undefined {
  const [a, b] = [plain(one), plain(other)];
  if (typeof a === 'string' && typeof b === 'string' && collation === BY_CODEPOINT) return a === b;
  if (a instanceof Duration && b instanceof Duration) return a.months === b.months && a.seconds.eq(b.seconds);
  if (a instanceof QName && b instanceof QName) return a.local === b.local && a.uri === b.uri;
  if (a instanceof DateTime && b instanceof DateTime && a.type.primitive === b.type.primitive)
    return a.compare(b) === 0;
  const order = orderOf(a, b, collation);
  return order === undefined ? undefined : order === 0;
}

/** As `deep-equal` has it: NaN is itself, and unlike kinds simply differ. */
export function isSameValue(a: Atomic, b: Atomic, collation: Collation): boolean {
  return equalityOf(a, b, collation) === true || (isNotANumber(a) && isNotANumber(b));
}

/** Undefined if the two have no order. */
export function orderOf(one: Atomic, other: Atomic, collation: Collation): number | undefined {
  const [a, b] = [plain(one), plain(other)];
  if (typeof a === 'string') return typeof b === 'string' ? collation.compare(a, b) : undefined;
  if (isNumeric(a)) return isNumeric(b) ? compareNumbers(a, b) : undefined;
  if (typeof a === 'boolean') return typeof b === 'boolean' ? Number(a) - Number(b) : undefined;
  if (a instanceof DateTime && b instanceof DateTime)
    return a.isOrdered && a.type.primitive === b.type.primitive ? a.compare(b) : undefined;
  if (a.type !== typeOf(b)) return undefined;
  if (a instanceof Binary) return BY_CODEPOINT.compare(a.bytes, (b as Binary).bytes);
  if (!(a instanceof Duration && b instanceof Duration) || a.type === XS.duration) return undefined;
  return a.months - b.months || a.seconds.cmp(b.seconds);
}

/** For sorting, where NaN comes first. */
export function compareForSorting(a: Atomic, b: Atomic, collation: Collation): number {
  const order = compare(a, b, collation);
  return Number.isNaN(order) ? Number(isNotANumber(b)) - Number(isNotANumber(a)) : order;
}

/** In `=`, `<` and their like, untyped text takes the type of what it is compared with. */
export function adapted(value: Atomic, other: Atomic): Atomic {
  if (!isUntyped(value) || typeof other === 'string' || isUntyped(other)) return value;
  const type = typeOf(other);
  if (type.isA(XS.numeric)) return cast(value, XS.double);
  return cast(value, type.primitive === XS.duration ? type : type.primitive, () => undefined);
}

function incomparable(a: Atomic, b: Atomic): never {
  const [one, other] = [typeOf(a), typeOf(b)];
  if (one === other) return fail('XPTY0004', `Values of ${one} have no order.`);
  const advice = isUntyped(a) || isUntyped(b) ? " A node's text counts as a string here, so cast it first." : '';
  return fail('XPTY0004', `An ${one} cannot be compared with an ${other}.${advice}`);
}

export type Key = string | number | boolean;

/** XML has no such character, so no string is taken for another kind of key. */
const MARK = '\0';

/** As in a map: numbers are equal only if they are exactly so, and a time with a zone never equals one without. */
export function mapKeyOf(atomic: Atomic): Key {
  const value = plain(atomic);
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'bigint' && Number.isSafeInteger(Number(value))) return Number(value);
  if (value instanceof Real && (Number.isSafeInteger(value.value) || !Number.isFinite(value.value))) return value.value;
  if (value instanceof DateTime) return dateTimeKeyOf(value) + (value.timezone === undefined ? ' local' : '');
  if (value instanceof Duration) return `${MARK}P${value.months} ${value.seconds}`;
  if (!isNumeric(value)) return MARK + (value instanceof Binary ? value.type.name + value.bytes : value.expanded);
  const exact = toDecimal(value);
  return exact.isInteger() && Number.isSafeInteger(exact.toNumber()) ? exact.toNumber() : MARK + exact.toString();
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

function dateTimeKeyOf({ type, instant, second }: DateTime): string {
  return `${MARK}${type.primitive.name} ${instant} ${second}`;
}

export const valueTests = (collation: Collation): Record<string, (a: Atomic, b: Atomic) => boolean> => ({
  eq: (a, b) => equalityOf(a, b, collation) ?? incomparable(a, b),
  ne: (a, b) => !(equalityOf(a, b, collation) ?? incomparable(a, b)),
  lt: (a, b) => compare(a, b, collation) < 0,
  le: (a, b) => compare(a, b, collation) <= 0,
  gt: (a, b) => compare(a, b, collation) > 0,
  ge: (a, b) => compare(a, b, collation) >= 0,
});

export const GENERAL: Record<string, string> = { '=': 'eq', '!=': 'ne', '<': 'lt', '<=': 'le', '>': 'gt', '>=': 'ge' };
const A_DOUBLE = new Real(0);
const keyWithoutPromotion = equalityKeys([], BY_CODEPOINT);

/** A hash throws where the operator would. */
export function equalityFor(operator: string, collationUri: string): Equality<Atomic> {
  const collation = collationNamed(collationUri);
  const { fold = () => fail('FOCH0004', 'This collation gives equal texts no common form.') } = collation;
  const [isGeneral, test] = [operator in GENERAL, valueTests(collation)[GENERAL[operator] ?? operator]];
  const hash = (given: Atomic, other: Atomic): unknown => {
    if (isText(given) && isText(other)) return fold(textOf(given));
    const value = plain(isGeneral ? adapted(given, other) : given);
    // Whether the other can be cast to this value's type shows when it gets its own hash.
    const castsOther = isGeneral && isUntyped(other);
    if (!castsOther) test(value, other);
    if (typeof value === 'string') return fold(value);
    if (isNotANumber(value)) return undefined;
    const partner = castsOther ? A_DOUBLE : plain(other);
    const real = isNumeric(value) && isNumeric(partner) && realTypeOf(value, partner);
    return real ? promoted(value, real) : keyWithoutPromotion(value);
  };
  return { typeOf, hash };
}
