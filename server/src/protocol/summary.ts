import type { Fallible } from './common';

export interface SummaryResult extends Fallible {
  rows: SummaryRow[];
  /** One for each file that is not well-formed, or that could not be read. */
  warnings: string[];
}

/** A type is chosen only if every value survives a trip through it, so `007` is a string. */
export type ValueType = 'integer' | 'decimal' | 'boolean' | 'date' | 'dateTime' | 'string';

/** One distinct path of elements or attributes. In a list, each row is followed by those below it. */
export interface SummaryRow {
  /** An XPath without indexes that selects exactly these nodes. */
  path: string;
  /** As written, with `@` for an attribute, and with the namespace if a sibling is written alike. */
  name: string;
  /** 0 for a root element. */
  depth: number;
  count: number;
  /** The fewest and the most under one parent. */
  min: number;
  max: number;
  /** Absent where there is no text. */
  type?: ValueType;
  /** Of numbers and dates, as written. */
  range?: { min: string; max: string };
  distinct: number;
  /** There were too many values to keep, so `distinct` and the counts in `values` are lower bounds. */
  capped?: true;
  /** Somewhere it has both text and child elements. Such an element has no value here. */
  mixed?: true;
  /** The commonest, in order. */
  values: { value: string; count: number }[];
}
