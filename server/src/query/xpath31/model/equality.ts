// The comparison operators, and how an index hashes values for each.
import type { Equality } from '../../value-index';
import { type Atomic, isText, isUntyped, plain, textOf, typeOf } from './atomics';
import { BY_CODEPOINT, type Collation, collationNamed } from './collations';
import { adapted, compare, equalityOf, incomparable } from './comparison';
import { fail } from './errors';
import { equalityKeys } from './keys';
import { isNotANumber, isNumeric, type Numeric, promoted, Real, realTypeOf } from './numbers';

export const GENERAL: Record<string, string> = { '=': 'eq', '!=': 'ne', '<': 'lt', '<=': 'le', '>': 'gt', '>=': 'ge' };

export const valueTests = (collation: Collation): Record<string, (a: Atomic, b: Atomic) => boolean> => ({
  eq: (a, b) => equalityOf(a, b, collation) ?? incomparable(a, b),
  ne: (a, b) => !(equalityOf(a, b, collation) ?? incomparable(a, b)),
  lt: (a, b) => compare(a, b, collation) < 0,
  le: (a, b) => compare(a, b, collation) <= 0,
  gt: (a, b) => compare(a, b, collation) > 0,
  ge: (a, b) => compare(a, b, collation) >= 0,
});

const A_DOUBLE = new Real(0);
const exactKeyOf = equalityKeys([], BY_CODEPOINT);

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
    const real = isNumeric(value) && realTypeOf(value, castsOther ? A_DOUBLE : (plain(other) as Numeric));
    return real ? promoted(value as Numeric, real) : exactKeyOf(value);
  };
  return { typeOf, hash };
}
