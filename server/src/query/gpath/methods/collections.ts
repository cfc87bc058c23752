// Methods of whatever has members: nodes, lists, ranges, matchers, maps and strings.
import { checkSize, GroovyError } from '../errors';
import { plus } from '../operators';
import { divide } from '../values/arithmetic';
import { equalityKey, equals, isSame } from '../values/comparison';
import { Nodes } from '../values/nodes';
import { isNumeric } from '../values/numbers';
import { setIfFromSet, setOf } from '../values/sets';
import { Closure, describe, Dictionary, Entry, isList, isPathResult, isTrue, joinTexts } from '../values/value';
import { mapMembers, membersOf, sequenceOf, toText, type Value } from '../values/value';
import { invoke } from './closures';
import { method, type Methods } from './method';

type Transform = (member: Value) => Value;

/** A closure with several parameters takes a list's members, or an entry's key and value. */
export function applying(closure: Closure | undefined): Transform {
  if (!closure) return (member) => member;
  if (closure.arity === 1) return closure.call;
  return (member) => {
    const parts = member instanceof Entry ? [member.key, member.value] : isList(member) ? membersOf(member) : [member];
    if (parts.length === closure.arity) return closure.call(parts[0], ...parts.slice(1));
    throw new GroovyError(`The closure has ${closure.arity} parameters, but it is given ${describe(member)}.`);
  };
}

function collect(value: Value, closure?: Closure): Value[] {
  return mapMembers(value, applying(closure));
}

export function indexWhere(value: Value, test: Transform, wanted = true): number {
  const sequence = sequenceOf(value);
  for (let index = 0; index < sequence.length; index++) if (isTrue(test(sequence.at(index)!)) === wanted) return index;
  return -1;
}

/** The members, in the kind of collection that they came from. */
export function alike(source: Value, members: Value[]): Value {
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
  const sequence = sequenceOf(value);
  let total = 0;
  for (let index = 0; index < sequence.length; index++) if (isTrue(test(sequence.at(index)!))) total++;
  return total;
}

export function flatten(members: Value[], depth = Infinity, into: Value[] = []): Value[] {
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
  if (isNumeric(total)) return divide(total, sequenceOf(value).length);
  throw new GroovyError(total === null ? 'There is nothing to average.' : `Cannot average ${describe(total)}.`);
}

function inject(value: Value, first: Value, last?: Closure): Value {
  const { initial, closure } = splitArguments(first, last);
  if (!closure || closure.arity < 2)
    throw new GroovyError('inject needs a closure such as { total, member -> total + member }.');
  const terms = initial.concat(membersOf(value));
  if (terms.length === 0) throw new GroovyError('inject needs a first value, since there are no members.');
  return terms.reduce((total, term) =>
    closure.arity === 3 && term instanceof Entry
      ? closure.call(total, term.key, term.value)
      : closure.call(total, term),
  );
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
  membersOf(value).forEach((member, index) => {
    const isSplit = member instanceof Entry && closure.arity === 3;
    invoke(closure, isSplit ? [member.key, member.value, index] : [member, index]);
  });
  return value;
}

const indexOf = (value: Value, wanted: Value): number => indexWhere(value, (member) => isSame(wanted, member));

export const COLLECTION_METHODS: Methods<Value> = {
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
};
