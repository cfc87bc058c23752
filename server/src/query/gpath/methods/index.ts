// Which table of methods serves which value.
import { getOrInsert } from '../../../tree/collections';
import { BINARY, changeable, compare, getAt, isSame } from '../operators';
import { Nodes } from '../values/nodes';
import { CONVERSIONS, integerQuotient, isNumeric, negate, type Numeric, round, truncate } from '../values/numbers';
import { matchesWhole } from '../values/patterns';
import type { Value } from '../values/value';
import { addAll, Closure, Dictionary, Entry, isList, isTrue, Matcher, membersOf, setOf, toText } from '../values/value';
import { COLLECTION_METHODS, FLAGGED_ORDERING_METHODS, sort } from './collections';
import { applying, conversionMethods, invoke, method, type Method, type Methods } from './method';
import { NODE_METHODS } from './nodes';
import { STRING_METHODS } from './strings';

const MAP_METHODS: Methods<Dictionary> = {
  get: method(['any', 'any?'], (map, key, initial) =>
    initial === undefined ? map.read(key) : map.entry(key, initial).value,
  ),
  put: method(['any', 'any'], (map, key, value) => {
    const old = map.find(key)?.value ?? null;
    map.put(key, value);
    return old;
  }),
  putAll: method(['map'], (map, other) => (map.putAll(other.entries), null)),
  withDefault: method(['closure'], (map, closure) => map.withDefault((key) => invoke(closure, [key]))),
  containsKey: method(['any'], (map, key) => map.find(key) !== undefined),
  containsValue: method(['any'], (map, wanted) => map.entries.some(({ value }) => isSame(wanted, value))),
  keySet: method([], (map) => setOf(map.entries.map(({ key }) => key))),
  values: method([], (map) => map.entries.map(({ value }) => value)),
  entrySet: method([], (map) => map.entries),
  sort: method([], (map) => sort(map, new Closure(1, (entry) => (entry as Entry).key))),
};

const LIST_METHODS: Methods<Value> = {
  add: method(['any'], (list, member) => addAll(changeable(list), [member])),
  addAll: method(['any'], (list, members) => addAll(changeable(list), membersOf(members))),
};

const NUMBER_METHODS: Methods<Numeric> = {
  abs: method([], (value) => (compare(value, 0) < 0 ? negate(value) : value)),
  round: method(['int?'], round),
  trunc: method(['int?'], truncate),
  intdiv: method(['number'], integerQuotient),
  intValue: method([], CONVERSIONS.get('Integer')!),
  doubleValue: method([], CONVERSIONS.get('Double')!),
  ...conversionMethods('to', (value: Numeric, convert) => convert(value)),
};

const MATCHER_METHODS: Methods<Matcher> = {
  find: method([], isTrue),
  matches: method([], ({ text, source }) => matchesWhole(text, source)),
};

const CLOSURE_METHODS: Methods<Closure> = {
  call: { parameters: ['any?', 'any?', 'any?'], accepts: () => true, run: invoke },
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

const COLLECTIONS = [COLLECTION_METHODS, FLAGGED_ORDERING_METHODS, OBJECT_METHODS];

export type Overloads = Map<string, Method<Value>[]>;

/** For each kind of receiver and each name, the methods in the order in which they are tried. */
export const METHODS = {
  nodes: byName(NODE_METHODS, ...COLLECTIONS),
  list: byName(LIST_METHODS, ...COLLECTIONS),
  map: byName(MAP_METHODS, ...COLLECTIONS),
  matcher: byName(MATCHER_METHODS, ...COLLECTIONS),
  string: byName(STRING_METHODS, ...COLLECTIONS),
  number: byName(NUMBER_METHODS, OBJECT_METHODS),
  closure: byName(CLOSURE_METHODS, OBJECT_METHODS),
  other: byName(OBJECT_METHODS),
};

export const METHOD_NAMES = new Set(Object.values(METHODS).flatMap((methods) => [...methods.keys()]));

function byName(...tables: Methods<Value>[]): Overloads {
  const overloads: Overloads = new Map();
  for (const [name, found] of tables.flatMap(Object.entries)) getOrInsert(overloads, name, () => []).push(found);
  return overloads;
}

export function methodsOf(value: Value): Overloads {
  if (value instanceof Nodes) return value.shape === 'list' ? METHODS.list : METHODS.nodes;
  if (typeof value === 'string') return METHODS.string;
  if (isList(value)) return METHODS.list;
  if (isNumeric(value)) return METHODS.number;
  if (value instanceof Closure) return METHODS.closure;
  if (value instanceof Dictionary) return METHODS.map;
  return value instanceof Matcher ? METHODS.matcher : METHODS.other;
}

export function signatureOf(name: string, { parameters }: Method<Value>): string {
  return `${name}(${parameters.join(', ')})`;
}
