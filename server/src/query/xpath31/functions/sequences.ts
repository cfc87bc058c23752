// Chapters 7, 14 and 16: booleans, sequences in general, and the functions that take functions.
import { counted } from '../../../shared/text';
import { Kind, type NodeId } from '../../../tree/node';
import { calculate } from '../model/arithmetic';
import { type Atomic, isUntyped, plain, type QName, typeOf } from '../model/atomics';
import { cast } from '../model/casts';
import { asFunction } from '../model/coercion';
import type { Collation } from '../model/collations';
import { compareForSorting, equalityKeys, equalityOf, isSameValue, type Key, orderOf } from '../model/comparison';
import type { DynamicContext } from '../model/dynamic-context';
import { fail } from '../model/errors';
import { contentOf, type Forest } from '../model/forest';
import { ArrayItem, describe, effectiveBoolean, FunctionItem, isAtomic, isNode, MapItem } from '../model/items';
import type { Item, NodeItem, Sequence } from '../model/items';
import { isNotANumber, isNumeric } from '../model/numbers';
import { XS } from '../model/types';
import { define, type Definition } from './define';

const BINARY_FUNCTION = 'function(item(), item()) as item()*';
const SORT_KEY = 'function(item()) as xs:anyAtomicType*=';

function countCheck(name: string, returns: string, code: string, allows: (count: number) => boolean): Definition {
  return define(name, ['item()*'], returns, (items) =>
    allows(items.length) ? items : fail(code, `${name}() got ${describe(items)}.`),
  );
}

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
    const collation = run.collationFor(uri);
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

function deepEqual(these: Sequence, those: Sequence, collation: Collation, forest: Forest): boolean {
  const sequences = (a: Sequence, b: Sequence | undefined): boolean => pairwise(a, b, items);
  const items = (a: Item, b: Item): boolean => {
    if (a instanceof FunctionItem || b instanceof FunctionItem) fail('FOTY0015', 'Functions cannot be compared.');
    if (isNode(a)) return isNode(b) && nodesEqual(a, b, collation, forest);
    if (isAtomic(a)) return isAtomic(b) && isSameValue(a, b, collation);
    if (a instanceof ArrayItem) return b instanceof ArrayItem && pairwise(a.members, b.members, sequences);
    if (!(b instanceof MapItem)) return false;
    return a.size === b.size && a.entries.every(({ key, value }) => sequences(value, b.get(key)));
  };
  return sequences(these, those);
}

function pairwise<T>(these: readonly T[], those: readonly T[] | undefined, areEqual: (a: T, b: T) => boolean): boolean {
  return these.length === those?.length && these.every((each, at) => areEqual(each, those[at]));
}

function nodesEqual(first: NodeItem, second: NodeItem, { compare }: Collation, forest: Forest): boolean {
  const [[one, top], [other, otherTop]] = [forest.locate(first), forest.locate(second)];
  /** Leaves out what is inside an element or a document. */
  const areAlike = (a: NodeId, b: NodeId): boolean => {
    const [x, y] = [one.name(a), other.name(b)];
    if (x.kind !== y.kind || x.local !== y.local || x.uri !== y.uri) return false;
    return x.kind <= Kind.Element || compare(one.value(a), other.value(b)) === 0;
  };
  if (one.kind(top) > Kind.Element) return areAlike(top, otherTop);
  // A list of pairs, since a document may be too deep for recursion.
  for (const pending = [[top, otherTop]]; pending.length > 0;) {
    const [a, b] = pending.pop()!;
    if (!areAlike(a, b)) return false;
    const [attributes, otherAttributes] = [one.attributes(a), other.attributes(b)];
    const [content, otherContent] = [contentOf(one, a), contentOf(other, b)];
    if (attributes.length !== otherAttributes.length || content.length !== otherContent.length) return false;
    if (!attributes.every((attribute) => otherAttributes.some((each) => areAlike(attribute, each)))) return false;
    content.forEach((child, at) => pending.push([child, otherContent[at]]));
  }
  return true;
}

/** Stable. Keys compare item by item, and the shorter comes first. `uri` names the collation. */
export function sorted<T>(inputs: readonly T[], keyOf: (input: T) => Sequence, run: DynamicContext, uri?: string): T[] {
  const collation = run.collationFor(uri);
  const keyed = inputs.map((input) => ({ input, key: run.forest.atomize(keyOf(input)) }));
  keyed.sort(({ key: a }, { key: b }) => {
    for (let at = 0; at < a.length && at < b.length; at++) {
      const order = compareForSorting(a[at], b[at], collation);
      if (order !== 0) return order;
    }
    return a.length - b.length;
  });
  return keyed.map(({ input }) => input);
}

function lookUp(name: QName, arity: bigint, run: DynamicContext): FunctionItem | undefined {
  return run.lookUp(name, Number(arity), run);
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
    const keyOf = equalityKeys(values, run.collationFor(uri));
    const seen = new Set<Key>();
    return values.filter((value) => seen.size < seen.add(keyOf(value)).size);
  }),
  define('index-of', ['xs:anyAtomicType*', 'xs:anyAtomicType', 'xs:string='], 'xs:integer*', (all, one, uri, run) => {
    const collation = run.collationFor(uri);
    const positions: bigint[] = [];
    all.forEach((value, at) => equalityOf(value, one, collation) && positions.push(BigInt(at + 1)));
    return positions;
  }),
  define('deep-equal', ['item()*', 'item()*', 'xs:string='], 'xs:boolean', (a, b, uri, run) =>
    deepEqual(a, b, run.collationFor(uri), run.forest),
  ),

  countCheck('zero-or-one', 'item()?', 'FORG0003', (count) => count <= 1),
  countCheck('one-or-more', 'item()+', 'FORG0004', (count) => count >= 1),
  countCheck('exactly-one', 'item()', 'FORG0005', (count) => count === 1),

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

export const HIGHER_ORDER = [
  define('for-each', ['item()*', 'function(item()) as item()*'], 'item()*', (items, action, run) =>
    run.gather(items, (item) => action.call([item])),
  ),
  define('filter', ['item()*', 'function(item()) as xs:boolean'], 'item()*', (items, test) =>
    items.filter((item) => test.call([item])[0]),
  ),
  define('fold-left', ['item()*', 'item()*', 'function(item()*, item()) as item()*'], 'item()*', (items, zero, step) =>
    items.reduce<Sequence>((total, item) => step.call(total, [item]), zero),
  ),
  define('fold-right', ['item()*', 'item()*', 'function(item(), item()*) as item()*'], 'item()*', (items, zero, step) =>
    items.reduceRight<Sequence>((total, item) => step.call([item], total), zero),
  ),
  define('for-each-pair', ['item()*', 'item()*', BINARY_FUNCTION], 'item()*', (these, those, action, run) =>
    run.gather(these.slice(0, those.length), (item, at) => action.call([item], [those[at]])),
  ),
  define('sort', ['item()*', 'xs:string?=', SORT_KEY], 'item()*', (items, collation, key, run) =>
    sorted(items, (item) => key?.call([item]) ?? [item], run, collation),
  ),
  define('apply', ['function(*)', 'array(*)'], 'item()*', (given, { members }, { forest }) => {
    const { arity, call } = asFunction(given, forest);
    if (arity !== members.length)
      fail('FOAP0001', `The function takes ${counted(arity, 'argument')}, not ${members.length}.`);
    return call(...members);
  }),

  define('function-lookup', ['xs:QName', 'xs:integer'], 'function(*)?', lookUp, { reads: 'all' }),
  define('function-name', ['function(*)'], 'xs:QName?', (given, { forest }) => asFunction(given, forest).name),
  define('function-arity', ['function(*)'], 'xs:integer', (given, { forest }) => asFunction(given, forest).arity),
];
