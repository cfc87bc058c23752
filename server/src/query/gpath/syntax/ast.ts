// Chains of steps and of operators are flat lists, so that only nesting uses the stack.
import type { Span } from '../../../tree/node';
import type { Replacement } from '../notes';
import type { Value } from '../values/value';

export type Expression =
  | Literal
  | Template
  | Variable
  | ListLiteral
  | MapLiteral
  | Chain
  | Operation
  | Unary
  | Choice
  | ClosureLiteral
  | Statement;

/** As in Groovy, each has a value. */
export type Statement = Definition | Assignment | Print | Return | IfStatement | Loop | Invocation;

export interface Literal extends Span {
  type: 'literal';
  value: Value;
}

/** A string with `${}` in it. */
export interface Template extends Span {
  type: 'template';
  parts: Expression[];
}

/** The name is empty where the expression starts with a dot. */
export interface Variable extends Span {
  type: 'variable';
  name: string;
  /** An element's name in quotes, which no definition hides. */
  isQuoted?: boolean;
}

export interface ListLiteral extends Span {
  type: 'list';
  members: Expression[];
}

export interface MapLiteral extends Span {
  type: 'map';
  entries: [Expression, Expression][];
}

export interface Chain extends Span {
  type: 'chain';
  head: Expression;
  links: Link[];
}

/** Operators of one precedence, applied from the left. */
export interface Operation extends Span {
  type: 'operation';
  first: Expression;
  rest: Operand[];
}

/** The span is the operator's. The operand of `as` is the type's name, as a literal. */
export interface Operand extends Span {
  operator: string;
  operand: Expression;
}

export interface Unary extends Span {
  type: 'unary';
  operator: string;
  operand: Expression;
}

/** `test ? then : otherwise`, or `test ?: otherwise`. */
export interface Choice extends Span {
  type: 'choice';
  test: Expression;
  then?: Expression;
  otherwise: Expression;
}

export interface ClosureLiteral extends Span {
  type: 'closure';
  parameters: string[];
  body: Block;
}

export interface Definition extends Span {
  type: 'definition';
  name: string;
  value: Expression;
}

export interface Assignment extends Span {
  type: 'assignment';
  target: Expression;
  /** What stands before the `=`. */
  operator: string;
  value: Expression;
  /** As `n++` does. */
  givesOld?: boolean;
}

export interface Print extends Span {
  type: 'print';
  endsLine: boolean;
  value?: Expression;
}

export interface Return extends Span {
  type: 'return';
  value: Expression;
}

export interface IfStatement extends Span {
  type: 'if';
  test: Expression;
  then: Block;
  otherwise?: Block;
}

export interface Loop extends Span {
  type: 'for';
  name: string;
  members: Expression;
  body: Block;
}

/** A call of a closure. */
export interface Invocation extends Span {
  type: 'invocation';
  callee: Expression;
  args: Expression[];
}

export interface Block {
  /** Every statement but the last, which is `result`. */
  statements: Expression[];
  result: Expression;
}

export interface Script extends Block {
  /** The replacements that make the script valid Groovy, where this parser accepts more than Groovy does. */
  groovyFixes: Replacement[];
}

export type Link = Property | Descendants | Call | Subscript;
export type Dot = '.' | '?.' | '*.';

/** The span is the name's, with its quotes and `@`. An attribute's name starts with `@`. */
export interface Property extends Span {
  type: 'property';
  dot: Dot;
  name: string;
}

/** E4X's `..name`. The span is the name's. */
export interface Descendants extends Omit<Property, 'type'> {
  type: 'descendants';
}

/** The span runs from the name to the end of the arguments. */
export interface Call extends Span {
  type: 'call';
  dot: Dot;
  name: string;
  args: Expression[];
  /** For `text()`: only this many characters can affect the result, so reading may stop there. */
  atLeast?: number;
}

export interface Subscript extends Span {
  type: 'subscript';
  dot: Dot;
  index: Expression;
}

export function partsOf(syntax: Expression): Expression[] {
  switch (syntax.type) {
    case 'template':
      return syntax.parts;
    case 'list':
      return syntax.members;
    case 'map':
      return syntax.entries.flat();
    case 'chain':
      return [syntax.head, ...syntax.links.flatMap(partsOfLink)];
    case 'operation':
      return [syntax.first, ...syntax.rest.map(({ operand }) => operand)];
    case 'unary':
      return [syntax.operand];
    case 'choice':
      return syntax.then ? [syntax.test, syntax.then, syntax.otherwise] : [syntax.test, syntax.otherwise];
    case 'closure':
      return expressionsOf(syntax.body);
    case 'definition':
    case 'return':
    case 'print':
      return syntax.value ? [syntax.value] : [];
    case 'assignment':
      return [syntax.target, syntax.value];
    case 'if':
      return [syntax.test, ...expressionsOf(syntax.then), ...(syntax.otherwise ? expressionsOf(syntax.otherwise) : [])];
    case 'for':
      return [syntax.members, ...expressionsOf(syntax.body)];
    case 'invocation':
      return [syntax.callee, ...syntax.args];
    default:
      return [];
  }
}

function partsOfLink(link: Link): Expression[] {
  return link.type === 'call' ? link.args : link.type === 'subscript' ? [link.index] : [];
}

export function expressionsOf({ statements, result }: Block): Expression[] {
  return [...statements, result];
}

/** The syntax and all that is inside it. */
export function withAllParts(roots: Expression[]): Expression[] {
  const all = [...roots];
  for (const syntax of all) for (const part of partsOf(syntax)) all.push(part);
  return all;
}
