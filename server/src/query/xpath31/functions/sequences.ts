// Chapters 7 and 14: booleans, and sequences in general.
import { collationNamed } from '../model/collations';
import { equalityOf } from '../model/comparison';
import { fail } from '../model/errors';
import { describe, effectiveBoolean, type Sequence } from '../model/items';
import { equalityKeys, type Key } from '../model/keys';
import type { Atomic } from '../model/atomics';
import { deepEqual } from './deep-equal';
import { define } from './define';

function requireCount(name: string, code: string, items: Sequence, isRight: boolean): Sequence {
  return isRight ? items : fail(code, `${name}() got ${describe(items)}.`);
}

export const SEQUENCES = [
  define('true', [], 'xs:boolean', () => true),
  define('false', [], 'xs:boolean', () => false),
  define('boolean', ['item()*'], 'xs:boolean', effectiveBoolean),
  define('not', ['item()*'], 'xs:boolean', (items) => !effectiveBoolean(items)),

  define('empty', ['item()*'], 'xs:boolean', ({ length }) => length === 0),
  define('exists', ['item()*'], 'xs:boolean', ({ length }) => length > 0),
  define('head', ['item()*'], 'item()?', (items) => items[0]),
  define('tail', ['item()*'], 'item()*', (items) => items.slice(1)),
  define('reverse', ['item()*'], 'item()*', (items) => items.toReversed()),
  define('unordered', ['item()*'], 'item()*', (items) => items),
  define('remove', ['item()*', 'xs:integer'], 'item()*', (items, position) =>
    position < 1 ? items : items.toSpliced(Number(position) - 1, 1),
  ),
  define('insert-before', ['item()*', 'xs:integer', 'item()*'], 'item()*', (items, position, added, run) => {
    const at = Math.max(Number(position) - 1, 0);
    return run.gather([items.slice(0, at), added, items.slice(at)], (part) => part);
  }),
  define('subsequence', ['item()*', 'xs:double', 'xs:double='], 'item()*', (items, start, length) => {
    const end = length === undefined ? Infinity : Math.round(start) + Math.round(length);
    const first = Math.max(Math.round(start), 1);
    return first < end ? items.slice(first - 1, end - 1) : [];
  }),

  define('distinct-values', ['xs:anyAtomicType*', 'xs:string='], 'xs:anyAtomicType*', (values, uri, run) => {
    const keyOf = equalityKeys(values, collationNamed(uri ?? run.collation));
    const firsts = new Map<Key, Atomic>();
    for (const value of values) {
      const key = keyOf(value);
      if (!firsts.has(key)) firsts.set(key, value);
    }
    return [...firsts.values()];
  }),
  define(
    'index-of',
    ['xs:anyAtomicType*', 'xs:anyAtomicType', 'xs:string='],
    'xs:integer*',
    (values, wanted, uri, run) => {
      const collation = collationNamed(uri ?? run.collation);
      const positions: bigint[] = [];
      values.forEach((value, at) => equalityOf(value, wanted, collation) && positions.push(BigInt(at + 1)));
      return positions;
    },
  ),
  define('deep-equal', ['item()*', 'item()*', 'xs:string='], 'xs:boolean', (a, b, uri, { collation, forest }) =>
    deepEqual(a, b, collationNamed(uri ?? collation), forest),
  ),

  define('zero-or-one', ['item()*'], 'item()?', (items) =>
    requireCount('zero-or-one', 'FORG0003', items, items.length <= 1),
  ),
  define('one-or-more', ['item()*'], 'item()+', (items) =>
    requireCount('one-or-more', 'FORG0004', items, items.length >= 1),
  ),
  define('exactly-one', ['item()*'], 'item()', (items) =>
    requireCount('exactly-one', 'FORG0005', items, items.length === 1),
  ),
];
