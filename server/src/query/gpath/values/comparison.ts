import type { Equality } from '../../value-index';
import { GroovyError } from '../errors';
import { BareNodes, Nodes } from './nodes';
import { compareNumbers, isNumeric, toDecimal, toDouble } from './numbers';
import { matchesWhole, Pattern } from './patterns';
import { isSet, setOf } from './sets';
import { describe, Dictionary, Entry, hashOf, isList, isPathResult, isTrue, membersOf, Range, toText } from './value';
import type { Value } from './value';

/** Groovy compares a string of one character with a number by its code. */
function asNumber(value: Value): Value {
  return typeof value === 'string' && value.length === 1 ? value.charCodeAt(0) : value;
}

/** Groovy's `==`. A node on the left equals whatever is written as its text; on the right it equals only a node. */
export function equals(a: Value, b: Value): boolean {
  if (a === null || b === null) return a === b;
  if (a instanceof BareNodes && a.shape === 'one') return b instanceof BareNodes && a.ids[0] === b.ids[0];
  if (isPathResult(a)) {
    const text = toText(b);
    return a.text(text.length + 1) === text;
  }
  if (typeof a === typeof b && typeof a !== 'object') return a === b;
  if (isNumeric(a) || isNumeric(b)) {
    const [x, y] = [asNumber(a), asNumber(b)];
    return isNumeric(x) && isNumeric(y) && compareNumbers(x, y) === 0;
  }
  if (isList(a) && isList(b)) {
    if (a.length !== b.length || isSet(a) !== isSet(b)) return false;
    if (isSet(a)) return setOf([...membersOf(a), ...membersOf(b)]).length === a.length;
    const others = membersOf(b);
    return membersOf(a).every((member, index) => equals(member, others[index]));
  }
  if (a instanceof Dictionary && b instanceof Dictionary) {
    return a.size === b.size && a.entries.every(({ key, value }) => b.find(key) && equals(value, b.read(key)));
  }
  return a instanceof Entry && b instanceof Entry ? equals(a.key, b.key) && equals(a.value, b.value) : a === b;
}

/** For `equals` and `isSame`, whichever side a value is on. */
export const EQUALITY: Equality<Value> = {
  typeOf: (value) => (isPathResult(value) ? 'nodes' : isNumeric(value) ? 'number' : 'other'),
  hash(value, other) {
    if (isPathResult(value) || isPathResult(other)) return toText(value);
    const own = isNumeric(other) ? asNumber(value) : value;
    if (isNumeric(own)) return toDouble(own);
    if (typeof own !== 'object' || own === null) return own;
    throw new GroovyError('Lists and maps are compared member by member.');
  },
};

/** Java's `equals`, which collections use: it takes no character for a number. */
export function isSame(a: Value, b: Value): boolean {
  return (isPathResult(a) || isNumeric(a) === isNumeric(b)) && equals(a, b);
}

/** The same for values that are equal, so that finding repeats takes linear time. */
export function equalityKey(value: Value): string {
  if (!isNumeric(value)) return hashOf(value);
  return Number.isFinite(toDouble(value)) ? toDecimal(value).value.toString() : toText(value);
}

/** Negative, zero or positive. Null comes first. */
export function compare(a: Value, b: Value): number {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  if (typeof a === 'string' && typeof b === 'string') return a < b ? -1 : a > b ? 1 : 0;
  if (a === null || b === null) return Number(b === null) - Number(a === null);
  if (typeof a === 'boolean' && typeof b === 'boolean') return Number(a) - Number(b);
  const [x, y] = [asNumber(a), asNumber(b)];
  if (isNumeric(x) && isNumeric(y)) return compareNumbers(x, y);
  const needsConversion = [a, b].some((value) => value instanceof Nodes || typeof value === 'string');
  const advice = needsConversion ? ' Convert first, with toBigDecimal() or text().' : '';
  throw new GroovyError(`Cannot compare ${describe(a)} with ${describe(b)}.${advice}`);
}

/** Groovy's `in`. */
export function isIn(value: Value, container: Value): boolean {
  if (container instanceof Range) {
    const [first, last] = [container.at(0), container.at(container.length - 1)];
    return typeof value === 'number' && container.length > 0 && (value - first) * (value - last) <= 0;
  }
  if (isList(container)) return membersOf(container).some((member) => isSame(value, member));
  if (container instanceof Pattern) return value !== null && matchesWhole(toText(value), container.source);
  if (container instanceof Dictionary) return isTrue(container.find(value)?.value ?? null);
  return typeof container === 'string' ? value !== null && container === toText(value) : equals(container, value);
}
