import type { Dialect, DocumentParams, Failure, Fallible, PathStyle, Position, Range } from './common';

/** What is asked, and of which document. */
export interface Question extends DocumentParams {
  expression: string;
  /** Default: `auto`. */
  dialect?: Dialect | 'auto';
  /** Relative paths start at the node here. */
  context?: Position;
  /** In a log or a file of several documents, the whole elements in this range are all the roots that there are. */
  within?: Range;
  /** Added to the bindings in the settings. */
  namespaces?: Record<string, string>;
  strictNamespaces?: boolean;
  /** `$name` in XPath and in Xen paths, `name` in GPath. A value is untyped text, as a node's is. */
  variables?: Record<string, string>;
  /** The file that holds the expression. `doc()` and the like are relative to it. Default: the document. */
  queryUri?: string;
  /** Files on disk to ask as one document with all their roots. `uri` then only chooses the settings. */
  together?: string[];
}

export interface QueryParams extends Question {
  offset?: number;
  /** Default: 1,000. */
  limit?: number;
  /** Gives each node a `path`. `auto` is the style that suits the dialect that answered. */
  pathStyle?: PathStyle | 'auto';
  /** Leaves long values uncut. */
  whole?: boolean;
}

export interface QueryResult extends Hints, Fallible {
  dialect: Dialect;
  total: number;
  items: Item[];
  /** The answer is a value such as 0, false or an empty string, which a misspelt name would give too. */
  looksEmpty?: true;
  /** Whole expressions that probably say what was meant, the likeliest first. */
  corrections: string[];
  /** Of the document. */
  wellFormed: boolean;
  /** The document was read as HTML. */
  html?: true;
  /** It has faults, but each has only one reading. */
  hasOnlySlips?: true;
  messages?: Messages;
  /** How many elements `within` limited the query to, if it did. */
  limitedTo?: number;
  /** Of the document that answered; null for a file on disk. */
  version: number | null;
}

export interface OneLineParams {
  expression: string;
  /** It is Groovy's own code, whose line ends part statements. Otherwise it is taken for a path. */
  isGroovy?: boolean;
}

/** Of a log, or of several documents in a file. */
export interface Messages {
  count: number;
  /** The first that lies inside one of those queried. */
  fault?: Failure;
}

export type NodeKind = 'document' | 'element' | 'attribute' | 'text' | 'comment' | 'pi' | 'namespace';
export type ValueKind = 'string' | 'number' | 'boolean' | 'array' | 'map';

export interface Item {
  kind: NodeKind | ValueKind;
  /** A node's text as its dialect defines it; JSON for an array or a map. */
  value: string;
  /** `value` without the rounding error of doubles, if it has one: 3.3 for 3.3000000000000003. Show and copy this. */
  rounded?: string;
  /** `value` holds only the first 1,000 characters. */
  cut?: true;
  /** For nodes of a document: the whole element, or the whole `name="value"`. */
  range?: Range;
  /** Set if the node is in another file than the queried one. `range` and `path` then hold there. */
  uri?: string;
  /** For elements, attributes and processing instructions: the name as written. */
  name?: string;
  path?: string;
  /** XQuery has built the node, so it has no range and no path. */
  built?: true;
  /** The XML of a built node, cut unless `whole`. With `pathStyle`, also the start of an element without text. */
  markup?: string;
  /** With `pathStyle` and in `xen/queryFiles`, for an element with children: one line to show, whatever the dialect. */
  gist?: string;
}

/** The places of the matched nodes and nothing else, so `limit` defaults to all of them. */
export interface RangesResult extends Fallible {
  /** Four numbers a node: start line, start character, end line, end character. */
  ranges: number[];
  total: number;
  version: number | null;
}

export interface CompleteParams extends Question {
  /** An offset into the expression. Default: its end. */
  cursor?: number;
}

export interface CompleteResult {
  dialect: Dialect;
  items: Completion[];
}

export interface Completion {
  kind: 'element' | 'attribute' | 'value' | 'axis' | 'function' | 'method';
  label: string;
  /** Replaces the expression from `start` to `end`. */
  text: string;
  start: number;
  end: number;
  /** How often the name or value occurs at that point. */
  count?: number;
  /** A function's or method's signature. */
  detail?: string;
}

export interface PathResult {
  kind: NodeKind;
  range: Range;
  paths: Paths;
}

/** Only the XPath styles reach every node. */
export type Paths = Record<'xpath' | 'xpathKeyed' | 'xpathPortable', string> & Partial<Record<PathStyle, string>>;

export type ExampleParams = DocumentParams & { positions: Position[] };

export interface ExpressionResult extends Fallible {
  expression: string;
}

/** What a hint is about. A program goes by this, never by the hint's words. */
export type HintCode =
  /** Where and why the matches ran out. */
  | 'no-match'
  /** Follows a hint that suggests a correction: that makes further changes, or finds nothing either. */
  | 'correction'
  /** The expression is valid, but probably does not say what was meant. */
  | 'pitfall'
  /** Groovy itself would answer otherwise, or fail. */
  | 'groovy'
  /** The members of GPath's `childNodes()` lack what is asked of them. */
  | 'bare-node'
  /** A name without a prefix matched in a default namespace. This is advice for other tools, not a fault. */
  | 'default-namespace'
  | 'ambiguous-prefix'
  | 'rounding'
  | 'not-a-number'
  /** The document's first error. In a log, that is only the log's own text. */
  | 'not-well-formed'
  | 'tolerated-error'
  | 'entity'
  | 'dropped-elements';

export interface Hints {
  hints: string[];
  /** One for each of `hints`. */
  hintCodes: HintCode[];
}

/** The directives of a sheet that make a query a rule. */
export const RULE_KINDS = ['forbid', 'assert'] as const;
export type RuleKind = (typeof RULE_KINDS)[number];

/** Asks for the text that adds a query to the end of a sheet. `uri` is that of the sheet, which counts as empty unless it is open. */
export interface SheetLinesParams extends Question {
  /** The URI of the file that the query is about. */
  source: string;
  rule?: RuleKind;
  message?: string;
}
