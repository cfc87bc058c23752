// The type of a text, the order within each type, and what the values of one path look like, in bounded memory.
import type { ValueType } from '../protocol';
import { daysInMonth } from '../query/xpath31/model/calendar';

const INTEGER = /^(?:0|-?[1-9]\d*)$/;
/** A negative zero would lose its sign. */
const DECIMAL = /^(?!-0\.0+$)-?(?:0|[1-9]\d*)\.\d+$/;
const ZONE = /(?:Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))$/;
const TIME = /T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?/;
const DATE = new RegExp(`^(?!0000)(\\d{4})-(0[1-9]|1[0-2])-(?!00)(\\d\\d)(${TIME.source}(?:${ZONE.source})?)?$`);

export function typeOf(value: string): ValueType {
  if (INTEGER.test(value)) return 'integer';
  if (DECIMAL.test(value)) return 'decimal';
  if (value === 'true' || value === 'false') return 'boolean';
  const date = DATE.exec(value);
  if (!date || Number(date[3]) > daysInMonth(Number(date[1]), Number(date[2]))) return 'string';
  return date[4] ? 'dateTime' : 'date';
}

/** The narrowest type that holds the values of both. */
export function commonType(a: ValueType | undefined, b: ValueType): ValueType {
  if (a === undefined || a === b) return b;
  return isNumeric(a) && isNumeric(b) ? 'decimal' : 'string';
}

function isNumeric(type: ValueType | undefined): boolean {
  return type === 'integer' || type === 'decimal';
}

/** Both values must be of the type. Numbers are compared with all their digits, and a time without a zone as UTC. */
export function compareValues(type: ValueType, a: string, b: string): number {
  if (a === b) return 0;
  if (isNumeric(type)) return Number(a) - Number(b) || compareDigits(a, b);
  return (type === 'dateTime' && instantOf(a) - instantOf(b)) || (a < b ? -1 : 1);
}

function compareDigits(a: string, b: string): number {
  const scaled = (number: string): bigint => {
    const [whole, fraction = ''] = number.split('.');
    return BigInt(whole + fraction.padEnd(Math.max(a.length, b.length), '0'));
  };
  return Math.sign(Number(scaled(a) - scaled(b)));
}

function instantOf(dateTime: string): number {
  return Date.parse(ZONE.test(dateTime) ? dateTime : `${dateTime}Z`);
}

/** With more distinct values than this, or more characters in them, the rarer half is forgotten. */
export const MAX_DISTINCT = 100_000;
const MAX_CHARACTERS = 5_000_000;

export interface Values {
  /** Undefined where there is no text. It holds for all values, the forgotten ones too, and so does the range. */
  type?: ValueType;
  /** The least and the greatest of numbers or dates, as written. */
  range?: { min: string; max: string };
  distinct: number;
  /** Values have been forgotten, so `distinct` and the numbers in `counts` are lower bounds. */
  isCapped: boolean;
  counts: Map<string, number>;
  /** Of the keys of `counts`. */
  characters: number;
}

export function noValues(): Values {
  return { type: undefined, range: undefined, distinct: 0, isCapped: false, counts: new Map(), characters: 0 };
}

export function addValue(values: Values, value: string, times = 1): void {
  const { counts } = values;
  const earlier = counts.get(value);
  counts.set(value, (earlier ?? 0) + times);
  if (earlier !== undefined) return;
  if (values.type !== 'string') widen(values, typeOf(value), value);
  values.distinct = Math.max(values.distinct, counts.size);
  values.characters += value.length;
  while (values.counts.size > MAX_DISTINCT || values.characters > MAX_CHARACTERS) forgetRarerHalf(values);
}

/** Lets the type and the range take in one more value. */
export function widen(values: Values, type: ValueType, value = ''): void {
  const common = (values.type = commonType(values.type, type));
  if (common === 'string' || common === 'boolean') return void (values.range = undefined);
  const range = (values.range ??= { min: value, max: value });
  if (compareValues(common, value, range.min) < 0) range.min = value;
  else if (compareValues(common, value, range.max) > 0) range.max = value;
}

export function mergeValues(into: Values, { type, range, distinct, isCapped, counts }: Values): void {
  if (type) for (const bound of [range?.min, range?.max]) widen(into, type, bound && detached(bound));
  for (const [value, times] of counts) addValue(into, into.counts.has(value) ? value : detached(value), times);
  into.distinct = Math.max(into.distinct, distinct);
  into.isCapped ||= isCapped;
}

/** The commonest first, and equally common ones in order of appearance. */
export function commonest({ counts }: Values, limit: number): [value: string, count: number][] {
  return [...counts].sort((a, b) => b[1] - a[1]).slice(0, limit);
}

function forgetRarerHalf(values: Values): void {
  values.isCapped = true;
  const kept = commonest(values, values.counts.size >> 1);
  values.counts = new Map(kept);
  values.characters = kept.reduce((sum, [value]) => sum + value.length, 0);
}

/** A copy. A slice would keep the whole text of its file in memory. */
export function detached(slice: string): string {
  return ` ${slice}`.slice(1);
}
