import { checkSize, GroovyError } from './errors';
import { add, divide, multiply, negate, power, remainder, subtract } from './values/arithmetic';
import { compare, equalityKey, equals, isIn } from './values/comparison';
import { CONVERSIONS } from './values/conversions';
import { Nodes } from './values/nodes';
import { isNumeric, type Numeric } from './values/numbers';
import { compilePattern, matchesWhole, Pattern } from './values/patterns';
import { addAll, isSet, setIfFromSet, setOf } from './values/sets';
import { describe, Dictionary, Entry, isList, isTrue, Matcher, membersOf, Range, toText } from './values/value';
import type { Value } from './values/value';

type Operator = (a: Value, b: Value) => Value;

function numeric(symbol: string, operate: (a: Numeric, b: Numeric) => Numeric): Operator {
  return (a, b) => {
    if (isNumeric(a) && isNumeric(b)) return operate(a, b);
    const advice = a instanceof Nodes || b instanceof Nodes ? ' Convert first, with toBigDecimal() or text().' : '';
    throw new GroovyError(`Cannot apply ${symbol} to ${describe(a)} and ${describe(b)}.${advice}`);
  };
}

const addNumbers = numeric('+', add);
const subtractNumbers = numeric('-', subtract);
const multiplyNumbers = numeric('*', multiply);
const asMembers = (value: Value): Value[] => (isList(value) || value instanceof Nodes ? membersOf(value) : [value]);

export function plus(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') return add(a, b);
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
  '/': numeric('/', divide),
  '%': numeric('%', remainder),
  '**': numeric('**', power),
};

export function applyUnary(operator: string, value: Value): Value {
  if (operator === '!') return !isTrue(value);
  if (operator === '~' && typeof value === 'string') return new Pattern(value);
  if (operator !== '~' && isNumeric(value)) return operator === '-' ? negate(value) : value;
  throw new GroovyError(`Cannot apply ${operator} to ${describe(value)}.`);
}
