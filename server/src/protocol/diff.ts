import type { Fallible, Range } from './common';

export type Change = 'added' | 'removed' | 'changed' | 'moved';

/** A node in one of the two documents. */
export interface DifferenceSide {
  /** The keyed XPath, which selects exactly this node. */
  path: string;
  /** Both count from 1. */
  line: number;
  column: number;
  value: string;
}

/** What is added has no `left`, and what is removed no `right`. */
export interface Difference {
  change: Change;
  left?: DifferenceSide;
  right?: DifferenceSide;
}

export interface DiffOptions {
  /** Siblings may come in any order, except in running text. */
  ignoreOrder?: boolean;
  /** Expressions for the nodes to leave out. */
  ignore?: string[];
  /** By element name, an expression whose values identify such an element among its siblings. */
  keys?: Record<string, string>;
  /** Compares comments too. */
  comments?: boolean;
  /** Prefix to URI. The documents' own prefixes work without it. */
  namespaces?: Record<string, string>;
  strictNamespaces?: boolean;
}

export interface DiffParams extends DiffOptions {
  /** The right document, which is the newer one. */
  uri: string;
  leftUri: string;
  /** Leaves out the differences that have one of these patterns. */
  hide?: string[];
  limit?: number;
}

/** Long values are cut. */
export interface DiffItem extends Difference {
  /** Says in one line what has changed. */
  summary: string;
  /** The change and the path without predicates, which like differences share. */
  pattern: string;
  /** Left and right. On a side that lacks the node, an empty range near its place. */
  ranges: [Range, Range];
}

export interface DiffResult extends Fallible {
  items: DiffItem[];
  total: number;
  warnings: string[];
}
