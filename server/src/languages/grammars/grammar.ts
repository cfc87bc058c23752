// What Xen must know of a language's syntax tree to put code in the right place.
import type { Span } from '../reading/literals';

/** The part of tree-sitter's node that Xen uses. Offsets count UTF-16 units. */
export interface SyntaxNode {
  type: string;
  startIndex: number;
  endIndex: number;
  text: string;
  parent: SyntaxNode | null;
  children: SyntaxNode[];
  /** False for punctuation and keywords. */
  isNamed: boolean;
  /** It is, or holds, a node of the type `ERROR` or a token that is missing. */
  hasError: boolean;
  childForFieldName(name: string): SyntaxNode | null;
}

type Test = (node: SyntaxNode) => boolean;

export interface Grammar {
  /** The name of a tree-sitter grammar, or a parser of Xen's own. */
  parser(languageId: string): string | ((text: string) => SyntaxNode);
  /** Turns what the parser must not see into spaces. */
  preprocess?(text: string, cursor: number): string;
  /** Its children are statements. */
  isBlock: Test;
  /** Its children are members. */
  isClassBody: Test;
  /** A function for the code inside it becomes one of its members. By default, functions stand at the top level. */
  holdsFunctions?: Test;
  /** At the start of a block, it has to stay ahead of other statements: an import, a docstring, a call of `super`. */
  isPreamble: Test;
  /** No statement may come between it and the next. */
  needsNext?: Test;
  /** No statement may follow it, or none would run. */
  endsBlock: Test;
  /** As the last statement, it may give the value of its block. */
  mayBeResult?: Test;
  /** It evaluates its operands exactly once each time that it runs. */
  isUnconditional: Test;
  /** Only constants may stand in it. */
  needsConstant?: Test;
  /** For a parser that reports few errors: whether an expression may stand where this node is. */
  admitsExpression?: Test;
  /** The checked exceptions that code inside these nodes, the innermost first, need not catch. */
  declaredExceptions?(ancestors: SyntaxNode[]): string[];
  /** Blocks are marked by indentation, so a statement has to start its line. */
  usesIndentation?: boolean;
}

/** Takes node types, separated by white space. */
export function ofType(types: string): Test {
  const all = new Set(types.trim().split(/\s+/));
  return ({ type }) => all.has(type);
}

export const isJump = ofType('break_statement continue_statement raise_statement return_statement throw_statement');

/** The node and what lies around it, the innermost first. */
export function ancestorsOf(node: SyntaxNode): SyntaxNode[] {
  const ancestors = [];
  for (let each: SyntaxNode | null = node; each; each = each.parent) ancestors.push(each);
  return ancestors;
}

/** The innermost node that holds the span. */
export function nodeAround(root: SyntaxNode, { start, end }: Span): SyntaxNode {
  const child = root.children.find(({ startIndex, endIndex }) => startIndex <= start && end <= endIndex);
  return child ? nodeAround(child, { start, end }) : root;
}

export function isComment({ type }: SyntaxNode): boolean {
  return type.endsWith('comment');
}

/** The children that are neither punctuation nor comments. */
export function partsOf({ children }: SyntaxNode): SyntaxNode[] {
  return children.filter((child) => child.isNamed && !isComment(child));
}

/** A docstring, or a directive such as `'use strict'`. */
export function isLoneString(node: SyntaxNode): boolean {
  return node.type === 'expression_statement' && node.children[0].type === 'string';
}
