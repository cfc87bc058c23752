// What Groovy's operators do, from `==` and `+` to `value.name` and `value[index]`.
import type { Equality } from '../value-index';
import { checkSize, GroovyError } from './errors';
import { NODE_METHODS } from './methods/nodes';
import { BareNodes, Nodes, StepResults } from './values/nodes';
import { ARITHMETIC, compareNumbers, CONVERSIONS, isNumeric, negate, toDecimal, toDouble } from './values/numbers';
import { compilePattern, matchesWhole, Pattern } from './values/patterns';
import {
  addAll,
  describe,
  Dictionary,
  Entry,
  hashOf,
  isList,
  isPathResult,
  isSet,
  isTrue,
  Matcher,
  membersOf,
  Range,
  setIfFromSet,
  setOf,
  toText,
  type Value,
} from './values/value';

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
function isIn(value: Value, container: Value): boolean {
  if (container instanceof Range) {
    const [first, last] = [container.at(0), container.at(container.length - 1)];
    return typeof value === 'number' && container.length > 0 && (value - first) * (value - last) <= 0;
  }
  if (isList(container)) return membersOf(container).some((member) => isSame(value, member));
  if (container instanceof Pattern) return value !== null && matchesWhole(toText(value), container.source);
  if (container instanceof Dictionary) return isTrue(container.find(value)?.value ?? null);
  return typeof container === 'string' ? value !== null && container === toText(value) : equals(container, value);
}

type Operator = (a: Value, b: Value) => Value;

function numeric(symbol: keyof typeof ARITHMETIC): Operator {
  const operate = ARITHMETIC[symbol];
  return (a, b) => {
    if (isNumeric(a) && isNumeric(b)) return operate(a, b);
    const advice = a instanceof Nodes || b instanceof Nodes ? ' Convert first, with toBigDecimal() or text().' : '';
    throw new GroovyError(`Cannot apply ${symbol} to ${describe(a)} and ${describe(b)}.${advice}`);
  };
}

const addNumbers = numeric('+');
const subtractNumbers = numeric('-');
const multiplyNumbers = numeric('*');
const asMembers = (value: Value): Value[] => (isList(value) || value instanceof Nodes ? membersOf(value) : [value]);

export function plus(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') return ARITHMETIC['+'](a, b);
  if (isList(a)) {
    const added = asMembers(b);
    checkSize(a.length + added.length, 'members');
    return setIfFromSet(a, (Array.isArray(a) ? a : membersOf(a)).concat(added));
  }
  if (typeof a === 'string' || (typeof b === 'string' && (a === null || isNumeric(a)))) {
    const text = toText(a) + toText(b);
    checkSize(text.length, 'characters');
    return text;
  }
  if (a instanceof Dictionary && b instanceof Dictionary) return new Dictionary([...a.entries, ...b.entries]);
  return addNumbers(a, b);
}

/** Like `plus`, but a list or a map is changed instead of copied. */
export function plusInPlace(a: Value, b: Value): Value {
  if (Array.isArray(a)) return (addAll(a, asMembers(b)), a);
  return a instanceof Dictionary && b instanceof Dictionary ? a.putAll(b.entries) : plus(a, b);
}

function minus(a: Value, b: Value): Value {
  if (typeof a === 'string' && b instanceof Pattern) {
    const [match] = a.matchAll(compilePattern(b.source));
    return match ? a.slice(0, match.index) + a.slice(match.index + match[0].length) : a;
  }
  if (typeof a === 'string') return a.replace(toText(b), '');
  if (!isList(a)) return subtractNumbers(a, b);
  const removed = new Set(asMembers(b).map(equalityKey));
  const kept = membersOf(a).filter((member) => !removed.has(equalityKey(member)));
  return setIfFromSet(a, kept);
}

function times(a: Value, b: Value): Value {
  if (typeof b !== 'number' || b < 0 || !(typeof a === 'string' || isList(a))) return multiplyNumbers(a, b);
  checkSize(a.length * b, typeof a === 'string' ? 'characters' : 'members');
  if (typeof a === 'string') return a.repeat(b);
  return Array.from({ length: a.length * b }, (_, index) => a.at(index % a.length)!);
}

export function changeable(list: Value): Value[] {
  if (Array.isArray(list)) return list;
  if (isList(list)) throw new GroovyError('This list cannot be added to. Copy it with toList() first.');
  throw new GroovyError(`Only a list such as [] can be added to, not ${describe(list)}.`);
}

function append(target: Value, member: Value): Value {
  if (target instanceof Dictionary) {
    if (member instanceof Dictionary) return target.putAll(member.entries);
    if (member instanceof Entry) return target.putAll([member]);
    throw new GroovyError(`A map takes [key: value], not ${describe(member)}.`);
  }
  addAll(changeable(target), [member]);
  return target;
}

function range(skipsFirst: boolean, skipsLast: boolean): Operator {
  return (from, to) => {
    if (typeof from === 'number' && typeof to === 'number') return new Range(from, to, skipsFirst, skipsLast);
    if (typeof from !== 'string' || typeof to !== 'string' || from.length !== 1 || to.length !== 1) {
      throw new GroovyError(`A range needs two integers or two characters, not ${describe(from)} and ${describe(to)}.`);
    }
    const codes = new Range(from.charCodeAt(0), to.charCodeAt(0), skipsFirst, skipsLast);
    return membersOf(codes).map((code) => String.fromCharCode(code as number));
  };
}

const PRIMITIVE_TYPES = new Map(Object.entries({ int: 'Integer', long: 'Long', float: 'Float', double: 'Double' }));

function cast(value: Value, type: Value): Value {
  const name = toText(type);
  if (name === 'boolean') return isTrue(value);
  if (value === null) return null;
  if (name === 'Boolean') return isTrue(value);
  if (name === 'String') return toText(value);
  if (name === 'List') return Array.isArray(value) && !isSet(value) ? value : membersOf(value);
  if (name === 'Set') return isSet(value) ? value : setOf(membersOf(value));
  const convert = CONVERSIONS.get(PRIMITIVE_TYPES.get(name) ?? name);
  if (convert && (isNumeric(value) || typeof value === 'string')) return convert(value);
  const advice = convert && value instanceof Nodes ? ' Take its text() first.' : '';
  throw new GroovyError(`Cannot convert ${describe(value)} to ${name}.${advice}`);
}

/** All but `&&` and `||`, which may leave their right side unevaluated. */
export const BINARY: Record<string, Operator> = {
  '==': equals,
  '!=': (a, b) => !equals(a, b),
  '<': (a, b) => compare(a, b) < 0,
  '<=': (a, b) => compare(a, b) <= 0,
  '>': (a, b) => compare(a, b) > 0,
  '>=': (a, b) => compare(a, b) >= 0,
  '<=>': (a, b) => Math.sign(compare(a, b)),
  '=~': (a, b) => new Matcher(toText(a), toText(b)),
  '==~': (a, b) => a !== null && b !== null && matchesWhole(toText(a), toText(b)),
  in: isIn,
  '!in': (a, b) => !isIn(a, b),
  as: cast,
  '..': range(false, false),
  '..<': range(false, true),
  '<..': range(true, false),
  '<..<': range(true, true),
  '<<': append,
  '+': plus,
  '-': minus,
  '*': times,
  '/': numeric('/'),
  '%': numeric('%'),
  '**': numeric('**'),
};

export function applyUnary(operator: string, value: Value): Value {
  if (operator === '!') return !isTrue(value);
  if (operator === '~' && typeof value === 'string') return new Pattern(value);
  if (operator !== '~' && isNumeric(value)) return operator === '-' ? negate(value) : value;
  throw new GroovyError(`Cannot apply ${operator} to ${describe(value)}.`);
}

export const isStep = (name: string): boolean => name !== '..' && name !== '**';

/** On a member of `childNodes()`, Groovy also reads these as properties, without brackets. */
export const FIELDS = ['name', 'attributes', 'namespaceURI', 'parent', 'children'];

export function getProperty(value: Value, name: string): Value {
  if (value instanceof BareNodes && FIELDS.includes(name)) {
    const read = (node: Value): Value => NODE_METHODS[name].run(node as Nodes, []);
    return value.shape === 'list' ? membersOf(value).map(read) : read(value);
  }
  if (isPathResult(value))
    return name === '..' ? value.parent() : name === '**' ? value.depthFirst() : value.step(name);
  // What split() gives is an array in Groovy.
  if (name === 'length' && Array.isArray(value) && typeof value[0] === 'string') return value.length;
  if (value instanceof Nodes && isStep(name)) return StepResults.of(value, name);
  if (isList(value)) return membersOf(value).flatMap((member) => (member === null ? [] : [getProperty(member, name)]));
  if (value instanceof Dictionary) return value.read(name);
  if (value instanceof Entry && (name === 'key' || name === 'value')) return value[name];
  if (value instanceof Matcher && name === 'count') return value.matches.length;
  if (value === null) return null;
  throw new GroovyError(`There is no property '${name}' on ${describe(value)}.`);
}

export function getAt(value: Value, index: Value): Value {
  if (value instanceof Dictionary) return value.read(index);
  if (typeof index === 'string' || value === null) return getProperty(value, String(index));
  const items = value instanceof Matcher ? value.matches : value;
  if (!(typeof items === 'string' || items instanceof Nodes || isList(items)))
    throw new GroovyError(`Cannot index ${describe(value)}.`);
  if (isList(index)) {
    const positions = index instanceof Range ? positionsIn(index, items.length) : index;
    const members = membersOf(positions).map((position) => getAt(value, position));
    return typeof value === 'string' ? members.join('') : members;
  }
  if (typeof index !== 'number') {
    const advice = typeof index === 'boolean' ? ' To filter, use findAll { }.' : '';
    throw new GroovyError(`An index is an integer, a range or a name, not ${describe(index)}.${advice}`);
  }
  const position = index < 0 ? index + items.length : index;
  if (position >= 0 && position < items.length) return items.at(position)!;
  if (isPathResult(value)) return value.with([], 'none');
  if (isList(value) && (position >= 0 || value instanceof Nodes)) return null;
  throw outOfRange(index, items.length);
}

function positionsIn({ from, to, skipsFirst, skipsLast }: Range, length: number): Range {
  const positions = new Range(from < 0 ? from + length : from, to < 0 ? to + length : to, skipsFirst, skipsLast);
  const ends = positions.length === 0 ? [] : [positions.at(0), positions.at(positions.length - 1)];
  for (const end of ends) if (end < 0 || end >= length) throw outOfRange(end < 0 ? end - length : end, length);
  return positions;
}

export function outOfRange(index: number, length: number): GroovyError {
  return new GroovyError(`The index ${index} is out of range: the size is ${length}.`);
}
