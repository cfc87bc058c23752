// Methods that pick members by their position.
import { outOfRange } from '../access';
import { checkSize, GroovyError } from '../errors';
import { membersOf, Range, sequenceOf, type Closure, type Value } from '../values/value';
import { alike, applying, indexWhere } from './collections';
import { method, type Methods } from './method';

/** A range may be too long to walk, and still have a size and a beginning. */
const lazily = (value: Value): ReturnType<typeof sequenceOf> => (value instanceof Range ? value : sequenceOf(value));
const sizeOf = (value: Value): number => lazily(value).length;

function slice(value: Value, start: number, end = Infinity): Value {
  const sequence = lazily(value);
  const first = Math.max(start, 0);
  const length = Math.min(end, sequence.length) - first;
  checkSize(length, 'members');
  return alike(
    value,
    Array.from({ length }, (_, index) => sequence.at(first + index)!),
  );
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

export const SLICING_METHODS: Methods<Value> = {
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
};
