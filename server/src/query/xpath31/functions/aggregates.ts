// Section 14.4.
import { calculate } from '../model/arithmetic';
import { isUntyped, plain, typeOf, type Atomic } from '../model/atomics';
import { cast } from '../model/casts';
import { collationNamed } from '../model/collations';
import { orderOf } from '../model/comparison';
import { fail } from '../model/errors';
import { isNotANumber, isNumeric } from '../model/numbers';
import { XS } from '../model/types';
import { define, type Definition } from './define';

function asNumberIfUntyped(value: Atomic): Atomic {
  return isUntyped(value) ? cast(value, XS.double) : value;
}

/** Takes at least one value. */
function sum(given: readonly Atomic[]): Atomic {
  const values = given.map(asNumberIfUntyped);
  const type = typeOf(values[0]);
  const isDuration = type === XS.yearMonthDuration || type === XS.dayTimeDuration;
  const unexpected = values.find((value) => (isDuration ? typeOf(value) !== type : !isNumeric(plain(value))));
  if (unexpected === undefined) return values.reduce((total, value) => calculate(total, '+', value));
  return fail('FORG0006', `Only numbers, or durations of one kind, add up. Here is an ${typeOf(unexpected)}.`);
}

/** `sign` is that of a comparison in which the first value wins. */
function extreme(name: string, sign: number): Definition {
  return define(name, ['xs:anyAtomicType*', 'xs:string='], 'xs:anyAtomicType?', (given, uri, run) => {
    const collation = collationNamed(uri ?? run.collation);
    const values = given.map(asNumberIfUntyped);
    let [best] = values;
    for (const value of values) {
      const order = orderOf(value, best, collation);
      if (order === undefined) fail('FORG0006', `${name}() cannot order an ${typeOf(value)} and an ${typeOf(best)}.`);
      if (order * sign > 0 || isNotANumber(value)) best = value;
    }
    const primitives = new Set(values.map((value) => typeOf(value).primitive));
    const common = [XS.double, XS.float, XS.string].find((type) => primitives.has(type));
    return common && typeOf(best).primitive !== common ? cast(best, common) : best;
  });
}

export const AGGREGATES = [
  define('count', ['item()*'], 'xs:integer', ({ length }) => length),
  // The second parameter is a list, since an empty one differs from none.
  define('sum', ['xs:anyAtomicType*', 'xs:anyAtomicType*='], 'xs:anyAtomicType?', (values, zero = [0n]) => {
    if (zero.length > 1) fail('XPTY0004', 'The second argument of sum() is at most one value.');
    return values.length === 0 ? zero : sum(values);
  }),
  define('avg', ['xs:anyAtomicType*'], 'xs:anyAtomicType?', (values) =>
    values.length === 0 ? undefined : calculate(sum(values), 'div', BigInt(values.length)),
  ),
  extreme('max', 1),
  extreme('min', -1),
];
