// Only what is checked or rewritten has a structure here. The rest is text for fontoxpath, with holes for its parts.
import type { Span } from '../../../tree/node';
import type { Axis } from '../../xpath/ast';

export type Expression = Path | Filter | Call | Reference | Operation | Sequence | Literal | Verbatim | ContextItem;

export interface NodeTest extends Span {
  /** `name` stands for the axis's principal kind. */
  kind: 'name' | 'node' | 'text' | 'comment' | 'processing-instruction' | 'element' | 'attribute' | 'document-node';
  /** As written: `a`, `p:a`, `Q{uri}a`, or any of these with `*` for a part. */
  name: string;
  /** For `document-node(element(a))`. */
  root?: NodeTest;
}

/** The span includes the brackets. */
export interface Predicate extends Span {
  condition: Expression;
}

export interface AxisStep extends Span {
  type: 'step';
  axis: Axis;
  test: NodeTest;
  predicates: Predicate[];
}

export interface Path extends Span {
  type: 'path';
  isAbsolute: boolean;
  steps: (AxisStep | Expression)[];
}

export interface Filter extends Span {
  type: 'filter';
  base: Expression;
  predicates: Predicate[];
}

/** The name has no prefix for `fn:`, and else the usual one. */
export interface Call extends Span {
  type: 'call';
  name: string;
  args: Expression[];
}

/** `name#arity`. */
export interface Reference extends Span {
  type: 'reference';
  name: string;
  arity: number;
}

/** Operators of one precedence, applied from the left. */
export interface Operation extends Span {
  type: 'operation';
  operators: string[];
  operands: Expression[];
}

export interface Sequence extends Span {
  type: 'sequence';
  members: Expression[];
}

export interface Literal extends Span {
  type: 'literal';
  value: string | number;
  written: string;
}

export interface ContextItem extends Span {
  type: 'context';
}

export interface Verbatim extends Span {
  type: 'verbatim';
  pieces: (string | Expression)[];
  isBoolean?: boolean;
}

/** The parts that are evaluated with the same focus as the whole. */
export function operandsOf(expression: Expression): Expression[] {
  switch (expression.type) {
    case 'path': {
      const [first] = expression.steps;
      return expression.isAbsolute || first.type === 'step' ? [] : [first];
    }
    case 'filter':
      return [expression.base];
    case 'call':
      return expression.args;
    case 'operation':
      return expression.operators[0] === '!' ? [expression.operands[0]] : expression.operands;
    case 'sequence':
      return expression.members;
    case 'verbatim':
      return expression.pieces.filter((piece) => typeof piece !== 'string');
    default:
      return [];
  }
}
