// Equality and order of atomic values.
import { Binary, isUntyped, plain, typeOf, type Atomic } from './atomics';
import { cast } from './casts';
import { BY_CODEPOINT, type Collation } from './collations';
import { DateTime, Duration } from './date-times';
import { fail } from './errors';
import { QName } from './names';
import { compareNumbers, isNotANumber, isNumeric } from './numbers';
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

export function incomparable(a: Atomic, b: Atomic): never {
  const [one, other] = [typeOf(a), typeOf(b)];
  if (one === other) return fail('XPTY0004', `Values of ${one} have no order.`);
  const advice = isUntyped(a) || isUntyped(b) ? " A node's text counts as a string here, so cast it first." : '';
  return fail('XPTY0004', `An ${one} cannot be compared with an ${other}.${advice}`);
}
