// Chains of steps and of operators are flat lists, so that only nesting uses the stack.
import type { Span } from '../../../tree/node';
import type { Replacement } from '../notes';
import type { Value } from '../values/value';

export type Expression = Span &
  (
    | { type: 'literal'; value: Value }
    // The name is empty where the expression starts with a dot. A quoted name is an element's, and no definition hides it.
    | { type: 'variable'; name: string; isQuoted?: boolean }
    // A string with `${}` in it.
    | { type: 'template'; parts: Expression[] }
    | { type: 'list'; members: Expression[] }
    | { type: 'map'; entries: [Expression, Expression][] }
    | { type: 'chain'; head: Expression; links: Link[] }
    // Operators of one precedence, applied from the left.
    | { type: 'operation'; first: Expression; rest: Operand[] }
    | { type: 'unary'; operator: string; operand: Expression }
    // `test ? then : otherwise`, or `test ?: otherwise`.
    | { type: 'choice'; test: Expression; then?: Expression; otherwise: Expression }
    | { type: 'closure'; parameters: string[]; body: Block }
    | Statement
  );

/** As in Groovy, each has a value. */
export type Statement =
  | { type: 'definition'; name: string; value: Expression }
  // The operator is what stands before the `=`. `n++` gives the old value.
  | { type: 'assignment'; target: Expression; operator: string; value: Expression; givesOld?: boolean }
  | { type: 'print'; endsLine: boolean; value?: Expression }
  | { type: 'return'; value: Expression }
  | { type: 'if'; test: Expression; then: Block; otherwise?: Block }
  | { type: 'for'; name: string; members: Expression; body: Block }
  // A call of a closure.
  | { type: 'invocation'; callee: Expression; args: Expression[] };

/** A link's span leaves out its dot. An attribute's name starts with `@`. */
export type Link = Span & { dot: '.' | '?.' | '*.' } & (
    | { type: 'property'; name: string }
    // E4X's `..name`.
    | { type: 'descendants'; name: string }
    // With `atLeast`, only that many characters of a `text()` can affect the result, so reading may stop there.
    | { type: 'call'; name: string; args: Expression[]; atLeast?: number }
    | { type: 'subscript'; index: Expression }
  );

/** Anything in the tree. */
export type Part = Expression | Link | Operand | Block;
export type Syntax<Type extends Part['type']> = Extract<Part, { type: Type }>;
export type Variable = Syntax<'variable'>;
export type Chain = Syntax<'chain'>;
export type Property = Syntax<'property'>;
export type Descendants = Syntax<'descendants'>;
export type Call = Syntax<'call'>;

/** The span is the operator's. The operand of `as` is the type's name, as a literal. */
export interface Operand extends Span {
  type: 'operand';
  operator: string;
  operand: Expression;
}

export interface Block {
  type: 'block';
  /** Every statement but the last, which is `result`. */
  statements: Expression[];
  result: Expression;
}

export interface Script extends Block {
  /** The replacements that make the script valid Groovy, where this parser accepts more than Groovy does. */
  groovyFixes: Replacement[];
}

export function operandsOf({ first, rest }: Syntax<'operation'>): Expression[] {
  return [first, ...rest.map(({ operand }) => operand)];
}

/** The syntax and all that is inside it, the outermost first. Of the values in its fields, only syntax has a `type`. */
export function withAllParts(root: Part): Part[] {
  const all = [root];
  const add = (value: unknown): void => {
    if (Array.isArray(value)) value.forEach(add);
    else if (typeof value === 'object' && value !== null && 'type' in value) all.push(value as Part);
  };
  for (const part of all) Object.values(part).forEach(add);
  return all;
}
