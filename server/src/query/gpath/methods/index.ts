// Which table of methods serves which value.
import { closest } from 'fastest-levenshtein';
import { nearest } from '../../nearest';
import { getAt } from '../access';
import { BINARY, changeable } from '../operators';
import { compare, isSame } from '../values/comparison';
import { Nodes } from '../values/nodes';
import { isNumeric } from '../values/numbers';
import { matchesWhole } from '../values/patterns';
import { addAll, setOf } from '../values/sets';
import { Closure, Dictionary, Entry, isList, isTrue, Matcher, membersOf, toText, type Value } from '../values/value';
import { CLOSURE_METHODS } from './closures';
import { applying, COLLECTION_METHODS } from './collections';
import { method, type Method, type Methods } from './method';
import { NODE_METHODS } from './nodes';
import { NUMBER_METHODS } from './numbers';
import { FLAGGED_ORDERING_METHODS, ORDERING_METHODS } from './ordering';
import { SLICING_METHODS } from './slicing';
import { STRING_METHODS } from './strings';

const MAP_METHODS: Methods<Dictionary> = {
  get: method(['any', 'any?'], (map, key, initial) =>
    initial === undefined ? map.read(key) : map.entry(key, initial).value,
  ),
  put: method(['any', 'any'], (map, key, value) => {
    const old = map.get(key) ?? null;
    map.put(key, value);
    return old;
  }),
  putAll: method(['map'], (map, other) => (map.putAll(other.entries), null)),
  withDefault: method(['closure'], (map, makeDefault) => map.withDefault(makeDefault)),
  containsKey: method(['any'], (map, key) => map.get(key) !== undefined),
  containsValue: method(['any'], (map, wanted) => map.entries.some(({ value }) => isSame(wanted, value))),
  keySet: method([], (map) => setOf(map.entries.map(({ key }) => key))),
  values: method([], (map) => map.entries.map(({ value }) => value)),
  entrySet: method([], (map) => map.entries),
  sort: method([], (map) => new Dictionary(map.entries.sort((a, b) => compare(keyToSort(a), keyToSort(b))))),
};

const keyToSort = ({ key }: Entry): Value => (key instanceof Nodes ? key.text() : key);

const LIST_METHODS: Methods<Value> = {
  add: method(['any'], (list, member) => addAll(changeable(list), [member])),
  addAll: method(['any'], (list, members) => addAll(changeable(list), membersOf(members))),
};

const MATCHER_METHODS: Methods<Matcher> = {
  find: method([], isTrue),
  matches: method([], ({ text, source }) => matchesWhole(text, source)),
};

const OBJECT_METHODS: Methods<Value> = {
  toString: method([], (value: Value) => toText(value)),
  equals: method(['any'], isSame),
  compareTo: method(['any'], (value, other) => Math.sign(compare(value, other))),
  plus: method(['any'], BINARY['+']),
  minus: method(['any'], BINARY['-']),
  asBoolean: method([], isTrue),
  getAt: method(['any'], getAt),
  with: method(['closure'], (value, closure) => applying(closure)(value)),
};

const COLLECTIONS = [SLICING_METHODS, COLLECTION_METHODS, ORDERING_METHODS, FLAGGED_ORDERING_METHODS, OBJECT_METHODS];
/** For each kind of receiver, its tables in the order in which they are tried. */
const TABLES = {
  nodes: [NODE_METHODS, ...COLLECTIONS],
  list: [LIST_METHODS, ...COLLECTIONS],
  map: [MAP_METHODS, ...COLLECTIONS],
  matcher: [MATCHER_METHODS, ...COLLECTIONS],
  string: [STRING_METHODS, ...COLLECTIONS],
  number: [NUMBER_METHODS, OBJECT_METHODS],
  closure: [CLOSURE_METHODS, OBJECT_METHODS],
  other: [OBJECT_METHODS],
};

export type ReceiverKind = keyof typeof TABLES;

export function kindOf(value: Value): ReceiverKind {
  if (value instanceof Nodes) return value.shape === 'list' ? 'list' : 'nodes';
  if (typeof value === 'string') return 'string';
  if (isList(value)) return 'list';
  if (isNumeric(value)) return 'number';
  if (value instanceof Closure) return 'closure';
  return value instanceof Dictionary ? 'map' : value instanceof Matcher ? 'matcher' : 'other';
}

/** By name, the methods of that name. */
export function methodsOf(kind: ReceiverKind): Map<string, Method<Value>[]> {
  return BY_KIND.get(kind)!;
}

const BY_KIND = new Map(
  Object.entries(TABLES).map(([kind, tables]) => {
    const byName = new Map<string, Method<Value>[]>();
    for (const [name, found] of (tables as Methods<Value>[]).flatMap(Object.entries)) {
      byName.set(name, [...(byName.get(name) ?? []), found]);
    }
    return [kind, byName];
  }),
);

export const METHOD_NAMES = new Set([...BY_KIND.values()].flatMap((byName) => [...byName.keys()]));

/** What people who know other languages call a method. */
const FOREIGN_NAMES = new Map(
  Object.entries({
    filter: 'findAll',
    map: 'collect',
    flatMap: 'collectMany',
    reduce: 'inject',
    some: 'any',
    forEach: 'each',
  }).concat(
    Object.entries({ distinct: 'unique', includes: 'contains', avg: 'average', length: 'size', value: 'text' }),
  ),
);

export function nearestMethod(name: string, candidates: Iterable<string>): { near: string; isLikely: boolean } {
  const names = [...candidates];
  const foreign = FOREIGN_NAMES.get(name);
  const likely = foreign && names.includes(foreign) ? foreign : nearest(name, names);
  return { near: likely ?? closest(name, names), isLikely: likely !== undefined };
}

export function signatureOf(name: string, { parameters }: Method<Value>): string {
  return `${name}(${parameters.join(', ')})`;
}
