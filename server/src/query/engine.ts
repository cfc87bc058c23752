// What every dialect offers, and the values that pass between the dialects and their callers.
import type { Completion, HintCode, NodeKind, ValueKind } from '../protocol';
import { getOrInsert } from '../tree/collections';
import { XenError } from '../tree/errors';
import type { NodeId, Span } from '../tree/node';
import type { Tree } from '../tree/tree';
import type { Rounding } from './doubles';

/** Values by name. */
export type Variables = Record<string, string>;

export interface Query {
  tree: Tree;
  expression: string;
  /** Of the document, if it has one. */
  uri?: string;
  /** Where relative paths start. Default: where the dialect starts. */
  context?: NodeId;
  /** What `position()` and `last()` give at the context. Default: 1 of 1. */
  focus?: { position: number; size: number };
  /** In a log or a file of several documents, limits the query to the elements that lie wholly in this span. */
  within?: Span;
  namespaces?: Record<string, string>;
  strictNamespaces?: boolean;
  variables?: Variables;
  /** False saves the work of explaining an empty result. */
  explains?: boolean;
  /** Corrects a part that finds nothing even if the whole has an answer, as in `count(//a) + count(//bb)`. */
  checksAllParts?: boolean;
  rounding?: Rounding;
  /** What the query takes for the present, in milliseconds since 1970. Default: when it first asks. */
  now?: number;
  /** Without it, the query reads no file. */
  loader?: FileLoader;
  /** Runs that differ only in `context` and `focus` may share one map. They then share code and indexes, and lack hints. */
  reuse?: Map<unknown, unknown>;
  /** Set if `tree` is made of several files. */
  joined?: Joined;
}

export interface Joined {
  files: FileTree[];
  /** Takes an offset into the joined text. */
  fileAt(offset: number): FileTree;
  /** From nodes of the joined tree to those of the files. */
  inTheirFiles(matches: ArrayLike<Match>, engine: Engine): Match[];
}

/** A document other than the queried one. */
export interface FileTree {
  uri: string;
  /** What output calls it. */
  name: string;
  tree: Tree;
}

/**
 * Reads files for one query, and gives the same for a file each time. A reference is a path or a URI, and `base` is
 * what the query declares it to be relative to. Each method throws a XenError that names the file and the cause.
 */
export interface FileLoader {
  /** Of the folder at which references start, if that is not the document's. */
  readonly baseUri?: string;
  document(reference: string, base?: string): FileTree;
  documents(uris: string[]): FileTree[];
  text(reference: string, base?: string, encoding?: string): string;
  /** The URIs of the files of a folder, a glob or an archive. */
  list(reference: string, base?: string): string[];
}

/** The file may well be there, but the query is not allowed to read it. */
export class AccessError extends XenError {}

export interface TreeNode {
  tree: Tree;
  node: NodeId;
}

/** A match that has no place in the queried text. Arrays and maps are written as JSON. */
export interface Value {
  /** A node that XQuery has built has its own kind. One that a function has parsed counts as a string. */
  kind: ValueKind | NodeKind;
  text: string;
  /** The text without the rounding error of doubles, if it has one. This is what a person is shown. */
  rounded?: string;
  /** Set for a node of another tree, such as one that `parse-xml` has made. `text` is then its string value. */
  node?: TreeNode;
  /** For a built node that has a `rounded` text: the node with such numbers. */
  roundedNode?: TreeNode;
  /** Set if `node` is in another file, where it has a place and a path. */
  file?: FileTree;
}

/** A node of the queried tree is just its row, since there may be millions. */
export type Match = NodeId | Value;

export interface Hint {
  code: HintCode;
  text: string;
}

export interface Answer {
  matches: ArrayLike<Match>;
  hints: Hint[];
  /** Whole expressions that probably say what was meant, the likeliest first. */
  corrections: string[];
  /** A step or a test in the expression is to blame for an empty result, a 0 or the like. */
  hasRunOut?: boolean;
}

export interface Engine {
  /** Throws a QueryError unless the expression belongs to the dialect. Reads no document. Without `variables`, any will do. */
  check(expression: string, variables?: Variables): void;
  /** Throws a QueryError for a mistake in the expression. It may be cut off at any point, so it leaves no state. */
  run(query: Query): Answer;
  /** A node's text as the dialect defines it. It may stop early once it has `atLeast` units. */
  textOf(tree: Tree, node: NodeId, atLeast?: number): string;
  /** What could stand at `cursor` in an expression that may be unfinished. Throws no QueryError. */
  complete(query: Query, cursor: number): Completion[];
}

/** A mistake in an expression, between two offsets into it. */
export class QueryError extends XenError {
  override name = 'QueryError';
  /** The dialect knows what was meant, though it cannot do it. */
  isUnderstood = false;
  /** Lets the dialect's own code recognise the error. Unlike `code`, it is never shown or sent. */
  kind?: 'unknown-variable' | 'missing-colon' | 'xquery';

  constructor(
    message: string,
    readonly start: number,
    readonly end: number = start,
    /** The whole expression, corrected. */
    readonly correction?: string,
    readonly code?: string,
  ) {
    super(message);
  }

  ofKind(kind: QueryError['kind']): this {
    return Object.assign(this, { kind });
  }

  understood(): this {
    return Object.assign(this, { isUnderstood: true });
  }
}

/** Makes something once for all runs that share the query's `reuse`. */
export function reused<T>({ reuse }: Query, name: unknown, make: () => T): T {
  return reuse ? (getOrInsert(reuse, name, make) as T) : make();
}

export function isNode(match: Match): match is NodeId {
  return typeof match === 'number';
}

export function isFalse(match: Match): boolean {
  return !isNode(match) && match.kind === 'boolean' && match.text === 'false';
}

/** Whether a constructor of XQuery has made it. */
export function isBuilt(match: Match): match is Value & { node: TreeNode } {
  return !isNode(match) && match.node?.tree.isBuilt === true;
}

/** The match with the tree that it is in. Undefined if it is no node. */
export function nodeIn(queried: Tree, match: Match): TreeNode | undefined {
  return isNode(match) ? { tree: queried, node: match } : match.node;
}

/** The other file that the match is in, if any. */
export function fileOf(match: Match): FileTree | undefined {
  return isNode(match) ? undefined : match.file;
}

/**
 * Makes `describerFor` reach the matches in other files too. It is called once for the queried document and once for
 * each such file, and what it returns gets that file's matches as plain nodes.
 */
export function perFile<T>(describerFor: (file?: FileTree) => (match: Match) => T): (match: Match) => T {
  const [own, others] = [describerFor(), new Map<FileTree, (match: Match) => T>()];
  return (match) => {
    if (isNode(match) || !match.file) return own(match);
    return getOrInsert(others, match.file, () => describerFor(match.file))(match.node!.node);
  };
}

export function replaceSpan(expression: string, { start, end }: Span, replacement: string): string {
  return expression.slice(0, start) + replacement + expression.slice(end);
}

/** The result, or the QueryError that prevented it. */
export function attempt<T>(action: () => T): T | QueryError {
  try {
    return action();
  } catch (error) {
    if (error instanceof QueryError) return error;
    throw error;
  }
}

/** The error for a string that opens at `start` and never ends. Brackets at the end were probably meant to follow it. */
export function unclosedString(expression: string, start: number, quote: string, surelyUpTo = start): QueryError {
  let end = expression.length;
  while (end > surelyUpTo && ' )]}'.includes(expression[end - 1])) end--;
  // A string that simply stops is still being typed.
  const isFinished = surelyUpTo > start || expression.slice(end).trim() !== '';
  const correction = isFinished ? replaceSpan(expression, { start: end, end }, quote) : undefined;
  return new QueryError(`This string lacks its closing ${quote}.`, start, expression.length, correction);
}
