import type { Fallible, Range } from './common';
import type { Question } from './query';
import type { ValueType } from './summary';

export interface TableQuestion extends Question {
  /** Expressions for further columns. Each is also its column's name. */
  added?: string[];
}

export interface TableParams extends TableQuestion {
  view?: TableView;
  /** A table is kept until its document changes. With another id, it is built afresh. */
  id?: string;
}

/** Without a `file:` URI as its target, the result holds the text. */
export type ExportTableParams = TableParams & { delimiter: string; target?: string };

/** What is on show. It may name columns that are gone. */
export interface TableView {
  /** In order. Default: all. */
  columns?: string[];
  sort?: { column: string; isDescending: boolean }[];
  /** Each is text that the cell contains, or a comparison such as `>100`. */
  filters?: { column: string; text: string }[];
  /** Text that any cell on show contains. */
  search?: string;
}

export interface TablePage extends Fallible {
  /** All, the hidden ones too. */
  columns: { name: string; heading: string; type?: ValueType }[];
  /** A cell that is longer than `MAX_CELL_LENGTH` is cut to that. */
  rows: { cells: string[]; place?: RowPlace }[];
  total: number;
  /** The rows that pass the filters. */
  shown: number;
  warning?: string;
}

export const MAX_CELL_LENGTH = 1000;

/** Of a row that is written in the document: its offsets, and its position among the matches. */
export interface RowPlace {
  start: number;
  end: number;
  position: number;
  size: number;
}

export interface CellParams extends TableQuestion {
  place: RowPlace;
  column: string;
}

export interface CellResult extends Fallible {
  text: string;
  /** Of its nodes, or else of its row. */
  ranges: Range[];
  /** The XPath, with lenient namespaces, on which Set Value changes the cell. Absent if it is not one plain value. */
  path?: string;
  /** The path leads to no node yet. */
  isMissing?: boolean;
  version: number | null;
}
