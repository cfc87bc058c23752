// What `value.name` and `value[index]` mean.
import { GroovyError } from './errors';
import { NODE_METHODS } from './methods/nodes';
import { BareNodes, Nodes, StepResults } from './values/nodes';
import { describe, Dictionary, Entry, isList, isPathResult, Matcher, membersOf, Range } from './values/value';
import type { Value } from './values/value';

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
  if (value instanceof Matcher && name === 'count') return value.length;
  if (value === null) return null;
  throw new GroovyError(`There is no property '${name}' on ${describe(value)}.`);
}

export function getAt(value: Value, index: Value): Value {
  if (value instanceof Dictionary) return value.read(index);
  if (typeof index === 'string' || value === null) return getProperty(value, String(index));
  if (!(typeof value === 'string' || value instanceof Nodes || value instanceof Matcher || isList(value))) {
    throw new GroovyError(`Cannot index ${describe(value)}.`);
  }
  if (isList(index)) {
    const positions = index instanceof Range ? positionsIn(index, value.length) : index;
    const members = membersOf(positions).map((position) => getAt(value, position));
    return typeof value === 'string' ? members.join('') : members;
  }
  if (typeof index !== 'number') {
    const advice = typeof index === 'boolean' ? ' To filter, use findAll { }.' : '';
    throw new GroovyError(`An index is an integer, a range or a name, not ${describe(index)}.${advice}`);
  }
  const position = index < 0 ? index + value.length : index;
  if (position >= 0 && position < value.length) return value.at(position)!;
  if (isPathResult(value)) return value.with([], 'none');
  if (isList(value) && (position >= 0 || value instanceof Nodes)) return null;
  throw outOfRange(index, value.length);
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
