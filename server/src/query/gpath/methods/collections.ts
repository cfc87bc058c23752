// Methods of whatever has members: nodes, lists, ranges, matchers, maps and strings.
import { checkSize, GroovyError } from '../errors';
import { compare, equalityKey, equals, isSame, outOfRange, plus } from '../operators';
import { Nodes } from '../values/nodes';
import { ARITHMETIC, isNumeric, toDouble } from '../values/numbers';
import { markOverwritten } from '../values/sharing';
import {
  Closure,
  describe,
  Dictionary,
  Entry,
  isList,
  isPathResult,
  isSet,
  isTrue,
  joinTexts,
  mapMembers,
  membersOf,
  Range,
  type Sequence,
  sequenceOf,
  setIfFromSet,
  setOf,
  toText,
  type Value,
} from '../values/value';
import { applying, invoke, method, type Methods, spread, type Transform } from './method';

function collect(value: Value, closure?: Closure): Value[] {
  return mapMembers(value, applying(closure));
}

function indexWhere(value: Value, test: Transform, wanted = true): number {
  const sequence = sequenceOf(value);
  for (let index = 0; index < sequence.length; index++) if (isTrue(test(sequence.at(index)!)) === wanted) return index;
  return -1;
}

/** The members, in the kind of collection that they came from. */
function alike(source: Value, members: Value[]): Value {
  return source instanceof Dictionary ? new Dictionary(members as Entry[]) : members;
}

function find(value: Value, closure?: Closure): Value {
  const index = indexWhere(value, applying(closure));
  if (index >= 0) return sequenceOf(value).at(index)!;
  return closure && isPathResult(value) ? value.with([], 'none') : null;
}

function findAll(value: Value, closure?: Closure): Value {
  const test = applying(closure);
  const passes = (member: Value): boolean => isTrue(test(member));
  if (!(value instanceof Nodes)) return alike(value, setIfFromSet(value, membersOf(value).filter(passes)));
  const ids: number[] = [];
  for (let index = 0; index < value.length; index++) if (passes(value.at(index))) ids.push(value.ids[index]);
  return value.with(ids, !closure ? 'list' : value.shape === 'one' && ids.length === 0 ? 'none' : value.shape);
}

function count(value: Value, wanted: Value): number {
  const test: Transform = wanted instanceof Closure ? applying(wanted) : (member) => equals(member, wanted);
  return mapMembers(value, (member) => isTrue(test(member))).filter(Boolean).length;
}

function flatten(members: Value[], depth = Infinity, into: Value[] = []): Value[] {
  for (const member of members) {
    if (depth > 0 && isList(member)) flatten(membersOf(member), depth - 1, into);
    else checkSize(into.push(member), 'members');
  }
  return into;
}

function collectEntries(value: Value, closure?: Closure): Dictionary {
  const entries = collect(value, closure).flatMap((result) => {
    if (result instanceof Dictionary) return result.entries;
    if (result instanceof Entry) return result;
    if (Array.isArray(result)) return new Entry(result[0] ?? null, result[1] ?? null);
    throw new GroovyError(`collectEntries needs [key, value] or [(key): value], not ${describe(result)}.`);
  });
  return new Dictionary(entries);
}

function groupBy(value: Value, closure: Closure, summarise: (members: Value[]) => Value): Dictionary {
  const keyOf = applying(closure);
  const groups = new Dictionary();
  for (const member of membersOf(value)) (groups.entry(keyOf(member), []).value as Value[]).push(member);
  for (const entry of groups.entries) entry.value = summarise(entry.value as Value[]);
  return groups;
}

/** For methods whose closure comes last, after an optional first value. */
function splitArguments(first?: Value, last?: Closure): { initial: Value[]; closure?: Closure } {
  if (first instanceof Closure) return { initial: [], closure: first };
  return { initial: first === undefined ? [] : [first], closure: last };
}

function sum(value: Value, first?: Value, last?: Closure): Value {
  const { initial, closure } = splitArguments(first, last);
  const terms = initial.concat(collect(value, closure));
  if (terms.length > 0 && terms.every(isList)) return setIfFromSet(terms[0], flatten(terms, 1));
  return terms.length === 0 ? null : terms.reduce((total, term) => plus(total, term));
}

function average(value: Value, closure?: Closure): Value {
  const total = sum(value, closure);
  if (isNumeric(total)) return ARITHMETIC['/'](total, sequenceOf(value).length);
  throw new GroovyError(total === null ? 'There is nothing to average.' : `Cannot average ${describe(total)}.`);
}

function inject(value: Value, first: Value, last?: Closure): Value {
  const { initial, closure } = splitArguments(first, last);
  if (!closure || closure.arity < 2)
    throw new GroovyError('inject needs a closure such as { total, member -> total + member }.');
  const terms = initial.concat(membersOf(value));
  if (terms.length === 0) throw new GroovyError('inject needs a first value, since there are no members.');
  return terms.reduce((total, term) => invoke(closure, [total, ...spread(term, closure.arity - 1)]));
}

function intersect(value: Value, other: Value): Value[] {
  const keys = new Set(mapMembers(other, equalityKey));
  const shared = membersOf(value).filter((member) => keys.has(equalityKey(member)));
  return setIfFromSet(value, shared);
}

function findResult(value: Value, closure: Closure): Value {
  const transform = applying(closure);
  let result: Value = null;
  indexWhere(value, (member) => (result = transform(member)) !== null);
  return result;
}

function each(value: Value, closure: Closure): Value {
  const visit = applying(closure);
  indexWhere(value, (member) => (visit(member), false));
  return value;
}

function eachWithIndex(value: Value, closure: Closure): Value {
  membersOf(value).forEach((member, index) => invoke(closure, [...spread(member, closure.arity - 1), index]));
  return value;
}

const indexOf = (value: Value, wanted: Value): number => indexWhere(value, (member) => isSame(wanted, member));

/** A range or a string may be too long to walk, and still have a size and a beginning. */
const lazily = (value: Value): Sequence =>
  value instanceof Range || typeof value === 'string' ? value : sequenceOf(value);
const sizeOf = (value: Value): number => lazily(value).length;

function slice(value: Value, start: number, end = Infinity): Value {
  const sequence = lazily(value);
  const first = Math.max(start, 0);
  const length = Math.max(Math.min(end, sequence.length) - first, 0);
  if (typeof value === 'string') return value.slice(first, first + length);
  checkSize(length, 'members');
  const members = Array.from({ length }, (_, index) => sequence.at(first + index)!);
  return alike(value, setIfFromSet(value, members));
}

function subList(value: Value, start: number, end: number): Value {
  const size = sizeOf(value);
  if (start < 0 || start > end || end > size) throw outOfRange(end > size ? end : start, size);
  return slice(value, start, end);
}

function get(value: Value, index: number): Value {
  if (index < 0 || index >= sizeOf(value)) throw outOfRange(index, sizeOf(value));
  return lazily(value).at(index)!;
}

function outermost(value: Value, which: 'first' | 'last'): Value {
  if (sizeOf(value) === 0) throw new GroovyError(`There is no ${which} member: there are none.`);
  return get(value, which === 'first' ? 0 : sizeOf(value) - 1);
}

function countWhile(value: Value, closure: Closure): number {
  const index = indexWhere(value, applying(closure), false);
  return index < 0 ? sizeOf(value) : index;
}

function collate(value: Value, size: number): Value {
  const members = membersOf(value);
  if (size <= 0) return [members];
  return Array.from({ length: Math.ceil(members.length / size) }, (_, at) => members.slice(at * size, (at + 1) * size));
}

type Keyed = { member: Value; key: Value };

/** A closure with one parameter gives a member's key, and one with two compares members. */
function withKeys(value: Value, closure?: Closure): Keyed[] {
  const keyOf = applying(closure?.arity === 2 ? undefined : closure);
  return membersOf(value).map((member) => ({ member, key: keyOf(member) }));
}

function order(a: Keyed, b: Keyed, closure?: Closure): number {
  const result = closure?.arity === 2 ? closure.call(a.member, b.member) : compare(a.key, b.key);
  if (isNumeric(result)) return Math.trunc(toDouble(result));
  throw new GroovyError(`A closure that compares must give a number, as <=> does, not ${describe(result)}.`);
}

export function sort(value: Value, closure?: Closure): Value {
  const keyed = withKeys(value, closure);
  // Groovy orders nodes by the hash of their text, which is of no use to anyone.
  if (closure?.arity !== 2) for (const each of keyed) if (isPathResult(each.key)) each.key = each.key.text();
  const sorted = keyed.sort((a, b) => order(a, b, closure)).map(({ member }) => member);
  return alike(value, sorted);
}

function extreme(value: Value, closure: Closure | undefined, sign: 1 | -1): Value {
  const keyed = withKeys(value, closure).filter(({ member }) => closure || member !== null);
  if (keyed.length === 0) return null;
  return keyed.reduce((best, next) => (sign * order(next, best, closure) > 0 ? next : best)).member;
}

function unique(value: Value, closure?: Closure): Value {
  const [kept, seen] = [[] as Keyed[], new Set<string>()];
  const isNew = (next: Keyed): boolean =>
    closure?.arity === 2
      ? kept.every((other) => order(other, next, closure) !== 0)
      : seen.size < seen.add(equalityKey(next.key)).size;
  for (const next of withKeys(value, closure)) if (isNew(next)) kept.push(next);
  return kept.map(({ member }) => member);
}

/** As in Groovy, `sort` and `unique` change a list unless their flag is false. */
function inPlace(reorder: typeof sort, value: Value, closure?: Closure, changes = true): Value {
  const result = reorder(value, closure);
  if (!changes || !Array.isArray(value) || isSet(value) || !Array.isArray(result)) return result;
  markOverwritten(value);
  value.length = 0;
  for (const member of result) value.push(member);
  return value;
}

export const COLLECTION_METHODS: Methods<Value> = {
  size: method([], sizeOf),
  isEmpty: method([], (value) => sizeOf(value) === 0),
  get: method(['int'], get),
  first: method([], (value) => outermost(value, 'first')),
  head: method([], (value) => outermost(value, 'first')),
  last: method([], (value) => outermost(value, 'last')),
  tail: method([], (value) => slice(value, 1)),
  take: method(['int'], (value, size) => slice(value, 0, size)),
  drop: method(['int'], (value, size) => slice(value, size)),
  takeRight: method(['int'], (value, size) => slice(value, sizeOf(value) - size)),
  dropRight: method(['int'], (value, size) => slice(value, 0, sizeOf(value) - size)),
  takeWhile: method(['closure'], (value, closure) => slice(value, 0, countWhile(value, closure))),
  dropWhile: method(['closure'], (value, closure) => slice(value, countWhile(value, closure))),
  subList: method(['int', 'int'], subList),
  collate: method(['int'], collate),
  each: method(['closure'], each),
  eachWithIndex: method(['closure'], eachWithIndex),
  find: method(['closure?'], find),
  findAll: method(['closure?'], findAll),
  findIndexOf: method(['closure'], (value, closure) => indexWhere(value, applying(closure))),
  findLastIndexOf: method(['closure'], (value, closure) => collect(value, closure).findLastIndex(isTrue)),
  grep: method(['closure?'], (value, closure) => findAll(membersOf(value), closure)),
  findResult: method(['closure'], findResult),
  findResults: method(['closure'], (value, closure) => collect(value, closure).filter((it) => it !== null)),
  any: method(['closure?'], (value, closure) => indexWhere(value, applying(closure)) >= 0),
  every: method(['closure?'], (value, closure) => indexWhere(value, applying(closure), false) < 0),
  count: method(['any'], count),
  contains: method(['any'], (value, wanted) => indexOf(value, wanted) >= 0),
  indexOf: method(['any'], indexOf),
  containsAll: method(['any'], (value, wanted) => membersOf(wanted).every((member) => indexOf(value, member) >= 0)),
  collect: method(['closure?'], collect),
  collectMany: method(['closure'], (value, closure) => flatten(collect(value, closure).map(membersOf), 1)),
  collectEntries: method(['closure?'], collectEntries),
  countBy: method(['closure'], (value, closure) => groupBy(value, closure, (members) => members.length)),
  groupBy: method(['closure'], (value, closure) => groupBy(value, closure, (members) => alike(value, members))),
  inject: method(['any', 'closure?'], inject),
  sum: method(['any?', 'closure?'], sum),
  average: method(['closure?'], average),
  reverse: method([], (value) => alike(value, membersOf(value).reverse())),
  flatten: method([], (value) => setIfFromSet(value, flatten(membersOf(value)))),
  intersect: method(['any'], intersect),
  withIndex: method([], (value) => membersOf(value).map((member, index) => [member, index])),
  join: method(['string?'], (value, separator = '') => joinTexts(membersOf(value), separator, toText)),
  toList: method([], membersOf),
  toSet: method([], (value) => setOf(membersOf(value))),
  sort: method(['closure?'], (value, closure) => inPlace(sort, value, closure)),
  toSorted: method(['closure?'], sort),
  min: method(['closure?'], (value, closure) => extreme(value, closure, -1)),
  max: method(['closure?'], (value, closure) => extreme(value, closure, 1)),
  unique: method(['closure?'], (value, closure) => inPlace(unique, value, closure)),
  toUnique: method(['closure?'], unique),
};

export const FLAGGED_ORDERING_METHODS: Methods<Value> = {
  sort: method(['boolean', 'closure?'], (value, changes, closure) => inPlace(sort, value, closure, changes)),
  unique: method(['boolean', 'closure?'], (value, changes, closure) => inPlace(unique, value, closure, changes)),
};
