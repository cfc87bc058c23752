// Chains of steps and of operators are flat lists, so that only nesting uses the stack.
import type { Span } from '../../../tree/node';
import type { Value } from '../values/value';

export type Expression = Literal | Template | Variable | ListLiteral | MapLiteral | Chain | Operation | Unary | Choice;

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

export interface Block {
  definitions: { name: string; value: Expression }[];
  result: Expression;
}

export type Link = Property | Call | Subscript;
export type Dot = '.' | '?.' | '*.';

/** The span is the name's, with its quotes and `@`. An attribute's name starts with `@`. */
export interface Property extends Span {
  type: 'property';
  dot: Dot;
  name: string;
}

/** The span runs from the name to the end of the arguments. */
export interface Call extends Span {
  type: 'call';
  dot: Dot;
  name: string;
  args: (Expression | ClosureLiteral)[];
  /** For `text()`: no more of it than this can matter. */
  atLeast?: number;
}

export interface Subscript extends Span {
  type: 'subscript';
  dot: Dot;
  index: Expression;
}

export type Syntax = Expression | ClosureLiteral;

function partsOf(syntax: Syntax): Syntax[] {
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
    default:
      return [];
  }
}

function partsOfLink(link: Link): Syntax[] {
  return link.type === 'call' ? link.args : link.type === 'subscript' ? [link.index] : [];
}

export function expressionsOf({ definitions, result }: Block): Expression[] {
  return [...definitions.map(({ value }) => value), result];
}

/** The syntax and all that is inside it. */
export function withAllParts(roots: Syntax[]): Syntax[] {
  const all = [...roots];
  for (const syntax of all) for (const part of partsOf(syntax)) all.push(part);
  return all;
}
