import { GroovyError } from '../errors';
import { compare, equalityKey } from '../values/comparison';
import { isNumeric, toDouble } from '../values/numbers';
import { isSet } from '../values/sets';
import { markOverwritten } from '../values/sharing';
import { describe, isPathResult, membersOf, type Closure, type Value } from '../values/value';
import { alike } from './collections';
import { applying, method, type Methods } from './method';

interface Ranking {
  members: Value[];
  /** Takes two indexes into `members`. */
  order(a: number, b: number): number;
  keys: Value[];
}

/** A closure with one parameter gives a member's key, and one with two compares members. */
function rank(value: Value, closure: Closure | undefined, prepareKey = (key: Value): Value => key): Ranking {
  const members = membersOf(value);
  if (closure?.arity !== 2) {
    const keys = members.map(applying(closure)).map(prepareKey);
    return { members, keys, order: (a, b) => compare(keys[a], keys[b]) };
  }
  const order = (a: number, b: number): number => {
    const result = closure.call(members[a], members[b]);
    if (isNumeric(result)) return Math.trunc(toDouble(result));
    throw new GroovyError(`A closure that compares must give a number, as <=> does, not ${describe(result)}.`);
  };
  return { members, keys: members, order };
}

function sort(value: Value, closure?: Closure): Value {
  // Groovy orders nodes by the hash of their text, which is of no use to anyone.
  const { members, order } = rank(value, closure, (key) => (isPathResult(key) ? key.text() : key));
  const sorted = [...members.keys()].sort(order).map((index) => members[index]);
  return alike(value, sorted);
}

function extreme(value: Value, closure: Closure | undefined, sign: 1 | -1): Value {
  const { members, order } = rank(value, closure);
  let best = -1;
  for (let index = 0; index < members.length; index++) {
    if (!closure && members[index] === null) continue;
    if (best < 0 || sign * order(index, best) > 0) best = index;
  }
  return members[best] ?? null;
}

function unique(value: Value, closure?: Closure): Value {
  const { members, keys, order } = rank(value, closure);
  if (closure?.arity === 2) {
    const kept: number[] = [];
    for (const index of members.keys()) if (kept.every((other) => order(other, index) !== 0)) kept.push(index);
    return kept.map((index) => members[index]);
  }
  const seen = new Set<string>();
  return members.filter((_, index) => seen.size < seen.add(equalityKey(keys[index])).size);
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

export const FLAGGED_ORDERING_METHODS: Methods<Value> = {
  sort: method(['boolean', 'closure?'], (value, changes, closure) => inPlace(sort, value, closure, changes)),
  unique: method(['boolean', 'closure?'], (value, changes, closure) => inPlace(unique, value, closure, changes)),
};

export const ORDERING_METHODS: Methods<Value> = {
  sort: method(['closure?'], (value, closure) => inPlace(sort, value, closure)),
  toSorted: method(['closure?'], sort),
  min: method(['closure?'], (value, closure) => extreme(value, closure, -1)),
  max: method(['closure?'], (value, closure) => extreme(value, closure, 1)),
  unique: method(['closure?'], (value, closure) => inPlace(unique, value, closure)),
  toUnique: method(['closure?'], unique),
};
