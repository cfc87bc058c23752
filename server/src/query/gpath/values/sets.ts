// A set is a list that remembers what it holds, so every method of lists serves it too.
import { checkSize } from '../errors';
import { hashOf, type Value } from './value';

const HASHES = new WeakMap<Value[], Set<string>>();

export function setOf(members: Value[]): Value[] {
  const set: Value[] = [];
  HASHES.set(set, new Set());
  addAll(set, members);
  return set;
}

export function isSet(value: Value): boolean {
  return Array.isArray(value) && HASHES.has(value);
}

/** The members as a set, if they came from one. */
export function setIfFromSet(source: Value, members: Value[]): Value[] {
  return isSet(source) ? setOf(members) : members;
}

/** Adds to a list or a set. True if it has grown. */
export function addAll(list: Value[], members: Value[]): boolean {
  const hashes = HASHES.get(list);
  const before = list.length;
  for (const member of members) {
    if (!hashes || hashes.size < hashes.add(hashOf(member)).size) checkSize(list.push(member), 'members');
  }
  return list.length > before;
}
