// The syntax of XPath 1.0. Xen paths are parsed into it too, and so share its evaluator, hints and completion.
import { Kind, type Span } from '../../tree/node';
import type { DoubleOperator } from '../doubles';

const DOWNWARD = ['child', 'descendant', 'descendant-or-self'] as const;
const UPWARD = ['parent', 'ancestor', 'ancestor-or-self'] as const;
const SIDEWAYS = ['following-sibling', 'preceding-sibling', 'following', 'preceding'] as const;
export const AXES = [...DOWNWARD, ...UPWARD, ...SIDEWAYS, 'attribute', 'self', 'namespace'] as const;
export type Axis = (typeof AXES)[number];

export const NODE_TYPES = ['text', 'node', 'comment', 'processing-instruction'] as const;
export type NodeType = (typeof NODE_TYPES)[number];
/** The kind of node that each asks for. */
export const TYPE_KINDS: Record<NodeType, Kind | undefined> = {
  text: Kind.Text,
  node: undefined,
  comment: Kind.Comment,
  'processing-instruction': Kind.ProcessingInstruction,
};

/** `local` may be `*`. So may `prefix` in XPath 3.1, which can also give the `uri` itself. */
export type NameTest = Span & {
  type: 'name';
  prefix: string;
  local: string;
  uri?: string;
  /** The `uri` is the default of a constructor round the path, and so was probably meant for the result only. */
  isOfConstructor?: boolean;
};
/** Xen's: the name as written, with no regard to namespaces. */
type WrittenNameTest = Span & { type: 'written'; name: string };
type TypeTest = Span & { type: NodeType; target?: string };
export type NodeTest = NameTest | WrittenNameTest | TypeTest;

export interface Step extends Span {
  axis: Axis;
  test: NodeTest;
  predicates: Predicate[];
}

/** The span includes the brackets. */
export interface Predicate extends Span {
  condition: Expr;
}

export type ComparisonOperator = '=' | '!=' | '<' | '<=' | '>' | '>=';

export type Path = Span & { type: 'path'; from: 'document' | 'context' | Expr; steps: Step[] };
export type Filter = Span & { type: 'filter'; nodes: Expr; predicates: Predicate[] };
export type Call = Span & { type: 'call'; name: string; args: Expr[] };
export type Comparison = Span & { type: 'comparison'; operator: ComparisonOperator; left: Expr; right: Expr };
/** Chains are flat, so that a long one needs no deep recursion. */
export type Arithmetic = Span & { type: 'arithmetic'; operands: Expr[]; operators: DoubleOperator[] };
export type Chain = Span & { type: 'or' | 'and' | 'union'; operands: Expr[] };
type Negation = Span & { type: 'negation'; operand: Expr };
export type Literal = Span & { type: 'string'; value: string };
type NumberLiteral = Span & { type: 'number'; value: number };
/** Xen's: some node of `subject` has this as its own text, or own text that matches this. */
export type OwnTextTest = Span & { type: 'ownText'; subject: Path; expected: Literal; pattern?: RegExp };

/** A part of an XPath 3.1 expression that this syntax lacks. Only hints and completion meet one. */
export interface Opaque extends Span {
  type: 'opaque';
  /** The paths and values in it. */
  operands: Expr[];
  /** As a predicate. */
  passes(node: number, position: number, size: number): boolean;
  isPositional: boolean;
  /** Of the function, if it is a call. */
  name?: string;
  /** It holds when its paths find nothing. */
  isNegation?: boolean;
}

type Operation = Comparison | Arithmetic | Chain | Negation;
export type Expr = Path | Filter | Call | Operation | Literal | NumberLiteral | OwnTextTest | Opaque;

export type ValueType = 'nodes' | 'string' | 'number' | 'boolean';

/** The parts that are evaluated with the same context as the whole. */
export function operandsOf(expr: Expr): Expr[] {
  if (expr.type === 'path') return typeof expr.from === 'string' ? [] : [expr.from];
  if (expr.type === 'filter') return [expr.nodes];
  if (expr.type === 'call') return expr.args;
  if (expr.type === 'comparison') return [expr.left, expr.right];
  if (expr.type === 'negation') return [expr.operand];
  if (expr.type === 'ownText') return [expr.subject, expr.expected];
  return 'operands' in expr ? expr.operands : [];
}

/** Of its own predicates. */
export function conditionsOf(expr: Expr): Expr[] {
  const holders = expr.type === 'path' ? expr.steps : expr.type === 'filter' ? [expr] : [];
  return holders.flatMap(({ predicates }) => predicates.map(({ condition }) => condition));
}

/** Whether `test` holds for the expression or for any part of it, predicates included. */
export function containsExpr(expr: Expr, test: (part: Expr) => boolean): boolean {
  const holds = (part: Expr): boolean => test(part) || operandsOf(part).some(holds) || conditionsOf(part).some(holds);
  return holds(expr);
}

/** The step that `//` stands for. */
export function anyDepthStep({ start, end }: Span): Step {
  return { axis: 'descendant-or-self', test: { type: 'node', start, end }, predicates: [], start, end };
}

export function isAnyDepthStep({ axis, test, predicates }: Step): boolean {
  return axis === 'descendant-or-self' && test.type === 'node' && predicates.length === 0;
}
