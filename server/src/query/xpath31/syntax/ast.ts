// The syntax of XPath 3.1 and XQuery 3.1, with its names resolved. Axes and name tests are those of XPath 1.0.
import type { Kind, Span } from '../../../tree/node';
import type { Hint } from '../../engine';
import type { Axis } from '../../xpath/ast';
import type { Definition } from '../functions/define';
import type { Operator } from '../model/arithmetic';
import type { Atomic, QName } from '../model/atomics';
import type { Collation } from '../model/collations';
import type { KindTest, SequenceType } from '../model/sequence-types';
import type { CastTarget } from '../model/types';

/** The URIs of the prefixes that the query has declared for a place. The empty prefix has that of elements. */
export type Namespaces = Map<string, string>;

/** One declaration of a variable. Those that come later in the text have higher slots. */
export interface Variable extends Span {
  /** Expanded. */
  name: string;
  slot: number;
  type?: SequenceType;
  /** Only for a variable or a function of XQuery's prolog, which has no slot. */
  value?: Expr;
}

/** The span includes the brackets. */
export interface Predicate extends Span {
  condition: Expr;
}

export interface AxisStep extends Span {
  type: 'step';
  axis: Axis;
  test: KindTest;
  /** Where the test ends. */
  testEnd: number;
  predicates: Predicate[];
}

/** Undefined is the `?` of a partial application. */
export type Argument = Expr | undefined;

export interface Binding {
  variable: Variable;
  value: Expr;
}

export interface OrderKey {
  key: Expr;
  isDescending: boolean;
  isEmptyGreatest: boolean;
  collation: Collation;
}

export type Clause =
  | ({ type: 'for'; position?: Variable; allowsEmpty?: boolean } & Binding)
  | ({ type: 'let' } & Binding)
  /** Negated, it holds where the condition is false. */
  | { type: 'where'; condition: Expr; isNegated?: boolean }
  | { type: 'count'; variable: Variable }
  | { type: 'order'; keys: OrderKey[] }
  | { type: 'group'; keys: { key: Syntax<'variable'>; collation: Collation }[] };

/** The `start` or `end` of a window, with the variables that it binds. */
export interface WindowCondition {
  variables: Partial<Record<'current' | 'at' | 'previous' | 'next', Variable>>;
  when: Expr;
}

/** The names of the errors that a `catch` takes. A part that is left out may be anything. */
export interface Catch {
  names: { uri?: string; local?: string }[];
  /** `$err:code` and its like, by their local names. */
  variables: Record<string, Variable>;
}

/** What only XQuery has. Parts that run with the same focus are `operands`, where hints and completion find them. */
interface XQueryShapes {
  /** A constructor. Each operand is a piece of literal text, an attribute, a child or an enclosed expression. */
  node: {
    kind: Kind;
    name?: QName | Expr;
    operands: Expr[];
    namespaces: Namespaces;
    /** Those of them that `xmlns` attributes declare, which an element keeps. */
    declarations: Namespaces;
    /** Its node only becomes content of another, so it is written there at once, which spares a copy. */
    isInPlace?: boolean;
  };
  /** The value, and then the result of each case. */
  switch: { operands: Expr[]; cases: Expr[][] };
  /** The body, and then the result of each `catch`. */
  try: { operands: Expr[]; catches: Catch[] };
  /** An array for each window: its items, and then the values of its conditions' variables. */
  windows: { operand: Expr; isSliding: boolean; opens: WindowCondition; closes?: WindowCondition; mustClose: boolean };
}

/** Chains are flat, so that a long one needs no deep recursion. */
interface Shapes extends XQueryShapes {
  literal: { value: Atomic };
  context: object;
  variable: { variable: Variable };
  /** A variable that the caller gives, or else its default. */
  external: { name: string; fallback?: Expr; declaredType?: SequenceType };
  sequence: { operands: Expr[] };
  or: { operands: Expr[] };
  and: { operands: Expr[] };
  comparison: { operands: Expr[]; operators: string[] };
  concatenation: { operands: Expr[] };
  range: { operands: Expr[] };
  arithmetic: { operands: Expr[]; operators: Operator[] };
  set: { operands: Expr[]; operators: ('union' | '|' | 'intersect' | 'except')[] };
  /** `a ! b`. */
  mapping: { operands: Expr[] };
  sign: { operand: Expr; negates: boolean };
  instance: { operand: Expr; of: SequenceType };
  treat: { operand: Expr; of: SequenceType };
  cast: { operand: Expr; target: CastTarget; allowsEmpty: boolean; onlyTests: boolean; namespaces: Namespaces };
  path: { isAbsolute: boolean; steps: (AxisStep | Expr)[] };
  filter: { operand: Expr; predicates: Predicate[] };
  /** Without a key, `?*`. */
  lookup: { operand: Expr; key?: Expr };
  call: { definition: Definition; args: Argument[]; namespaces: Namespaces };
  /** A tail call is the last thing that a function does. Only XQuery marks those. */
  dynamicCall: { operand: Expr; args: Argument[]; isTail?: boolean };
  reference: { definition: Definition; arity: number };
  function: { parameters: Variable[]; returns?: SequenceType; body: Expr; name?: QName };
  /** Keys and values by turns. */
  map: { operands: Expr[] };
  /** With square brackets each operand is a member, and with braces each item. */
  array: { operands: Expr[]; hasBraces: boolean };
  /** The condition and the two branches. */
  if: { operands: Expr[] };
  quantified: { isEvery: boolean; bindings: Binding[]; condition: Expr };
  flwor: { clauses: Clause[]; result: Expr };
}

export type Syntax<Type extends keyof Shapes> = { [Each in Type]: Span & { type: Each } & Shapes[Each] }[Type];
export type Expr = Syntax<keyof Shapes>;

export interface Program {
  body: Expr;
  namespaces: Namespaces;
  usesNamespaceAxis: boolean;
  /** A document that a function parses may bring prefixes of its own. */
  parsesXml: boolean;
  /** About parts of the query that do not have the effect that was probably meant. */
  hints: Hint[];
}
