import { getOrInsert } from '../../../tree/collections';
import { checkSize, GroovyError } from '../errors';
import { Nodes } from './nodes';
import { BigDecimal, isNumeric, type Numeric, Real, toDouble } from './numbers';
import { compilePattern, Pattern, valueOfMatch } from './patterns';
import { shared } from './sharing';

export type Value =
  null | boolean | string | Numeric | Value[] | Nodes | Range | Pattern | Matcher | Dictionary | Entry | Closure;

export type Evaluator = () => Value;

/** Arrays fit this as they are; the others make their members on demand. */
export type Sequence = Pick<Value[], 'length' | 'at'>;

/** `call` must get an argument for each parameter. `invoke` checks that. */
export class Closure {
  constructor(
    readonly arity: number,
    readonly call: (first: Value, ...others: Value[]) => Value,
  ) {}
}

/** The bounds are kept as written, since a subscript counts negative ones from the end. */
export class Range implements Sequence {
  readonly length: number;

  constructor(
    readonly from: number,
    readonly to: number,
    readonly skipsFirst: boolean,
    readonly skipsLast: boolean,
  ) {
    this.length = Math.max(0, Math.abs(to - from) + 1 - Number(skipsFirst) - Number(skipsLast));
  }

  at(index: number): number {
    return this.from + (this.to < this.from ? -1 : 1) * (index + Number(this.skipsFirst));
  }
}

/** What `=~` gives. */
export class Matcher {
  readonly pattern: RegExp;
  private found?: Value[];

  constructor(
    readonly text: string,
    readonly source: string,
  ) {
    this.pattern = compilePattern(source);
  }

  get matches(): Value[] {
    return (this.found ??= Array.from(this.text.matchAll(this.pattern), (match, index) => {
      checkSize(index, 'members');
      return valueOfMatch(match);
    }));
  }
}

export class Entry {
  constructor(
    readonly key: Value,
    /** Only `+=` reads this, since it does not share the value. */
    public held: Value,
  ) {}

  get value(): Value {
    return shared(this.held);
  }

  set value(value: Value) {
    this.held = value;
  }
}

/** A map that keeps its order. A node as a key stands for its text. */
export class Dictionary {
  private byKey = new Map<string, Entry>();
  private makeDefault?: (key: Value) => Value;

  constructor(entries: Iterable<Entry> = []) {
    this.putAll(entries);
  }

  /** A view of the same entries, in which `read` adds what is missing. */
  withDefault(makeDefault: (key: Value) => Value): Dictionary {
    return Object.assign(new Dictionary(), { byKey: this.byKey, makeDefault });
  }

  /** What `map[key]` gives. */
  read(key: Value): Value {
    const found = this.find(key);
    if (found) return found.value;
    return this.makeDefault ? this.put(key, this.makeDefault(key)) : null;
  }

  put(key: Value, value: Value): Value {
    return (this.entry(key, value).value = value);
  }

  putAll(entries: Iterable<Entry>): this {
    for (const { key, value } of entries) this.put(key, value);
    return this;
  }

  get size(): number {
    return this.byKey.size;
  }

  get entries(): Entry[] {
    return [...this.byKey.values()];
  }

  find(key: Value): Entry | undefined {
    return this.byKey.get(hashOf(key));
  }

  /** The entry for `key`, added with `initial` if there is none. */
  entry(key: Value, initial: Value): Entry {
    return getOrInsert(this.byKey, hashOf(key), () => new Entry(key, initial));
  }
}

export function hashOf(key: Value): string {
  return (typeof key === 'string' || isPathResult(key) ? "'" : '') + toText(key);
}

/** True for what Groovy holds in a List. Other nodes are a GPathResult, which acts as one value. */
export function isList(value: Value): value is Value[] | Range | (Nodes & { shape: 'list' }) {
  return Array.isArray(value) || value instanceof Range || (value instanceof Nodes && value.shape === 'list');
}

export function isPathResult(value: Value): value is Nodes & { shape: 'one' | 'many' | 'none' } {
  return value instanceof Nodes && value.shape !== 'list';
}

/** What iterating over the value yields. */
export function sequenceOf(value: Value): Sequence {
  if (value instanceof Nodes || Array.isArray(value)) return value;
  if (value instanceof Matcher) return value.matches;
  if (value instanceof Dictionary) return value.entries;
  if (!(value instanceof Range || typeof value === 'string')) return value === null ? [] : [value];
  checkSize(value.length, 'members');
  return value;
}

export function mapMembers<T>(value: Value, transform: (member: Value) => T): T[] {
  const sequence = sequenceOf(value);
  const results: T[] = [];
  for (let index = 0; index < sequence.length; index++) results.push(transform(sequence.at(index)!));
  return results;
}

/** A new array, which the caller may change. */
export function membersOf(value: Value): Value[] {
  return mapMembers(value, (member) => member);
}

/** Groovy truth. A path that finds nothing is true, unless an index or `find` made it. */
export function isTrue(value: Value): boolean {
  if (typeof value !== 'object' || value === null) return Boolean(value);
  if (value instanceof Nodes) return value.length > 0 || value.shape === 'many';
  if (value instanceof BigDecimal || value instanceof Real) return toDouble(value) !== 0;
  if (value instanceof Matcher) return value.text.search(value.pattern) >= 0;
  if (value instanceof Dictionary) return value.size > 0;
  return !isList(value) || value.length > 0;
}

/** Groovy's `toString()`. */
export function toText(value: Value): string {
  if (typeof value !== 'object') return String(value);
  if (isPathResult(value)) return value.text();
  if (value instanceof Pattern) return value.source;
  if (value instanceof Closure) throw new GroovyError('A closure cannot be shown. Call it.');
  if (value instanceof Entry) return `${toText(value.key)}=${toText(value.value)}`;
  if (value instanceof Range) {
    return `${value.from}${value.skipsFirst ? '<' : ''}..${value.skipsLast ? '<' : ''}${value.to}`;
  }
  if (value instanceof Dictionary) {
    return `[${joinTexts(value.entries, ', ', (entry) => `${toText(entry.key)}:${toText(entry.value)}`) || ':'}]`;
  }
  return isList(value) || value instanceof Matcher ? `[${joinTexts(membersOf(value), ', ', toText)}]` : String(value);
}

export function joinTexts<T>(members: T[], separator: string, write: (member: T) => string): string {
  let length = 0;
  const texts = members.map((member) => {
    const text = write(member);
    checkSize((length += text.length + separator.length), 'characters');
    return text;
  });
  return texts.join(separator);
}

/** For messages. */
export function describe(value: Value): string {
  if (value === null) return 'null';
  if (isNumeric(value)) return 'a number';
  if (typeof value !== 'object') return `a ${typeof value}`;
  if (isList(value)) return 'a list';
  if (value instanceof Nodes) return value.length === 1 ? 'a node' : 'nodes';
  if (value instanceof Dictionary) return 'a map';
  if (value instanceof Entry) return "a map's entry";
  if (value instanceof Pattern) return 'a pattern';
  return value instanceof Matcher ? 'a matcher' : 'a closure';
}

/** A set is a list that remembers what it holds, so every method of lists serves it too. */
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
