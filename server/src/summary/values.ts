// What the values of one path look like, in bounded memory.
import type { ValueType } from '../protocol';
import { commonType, compareValues, typeOf } from './types';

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
  while (counts.size > MAX_DISTINCT || values.characters > MAX_CHARACTERS) forgetRarerHalf(values);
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
  values.counts.clear();
  for (const [value, count] of kept) values.counts.set(value, count);
  values.characters = kept.reduce((sum, [value]) => sum + value.length, 0);
}

/** A copy. A slice would keep the whole text of its file in memory. */
export function detached(slice: string): string {
  return ` ${slice}`.slice(1);
}
