// An expression compiles to closures of its static type, so that evaluation neither boxes values nor tests types.
import type { Kind, NodeId } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import type { Expr, NodeTest } from './ast';
import type { NodeList } from './node-list';
import type { NameSet } from './node-tests';
import type { NodeValues } from './node-values';

export type Evaluator<T> = (node: NodeId, position: number, size: number) => T;

export type Values = { string: string; number: number; boolean: boolean };

/** Returns true to end a walk. */
export type Visitor = (node: NodeId) => boolean;

export interface NodeSet {
  all: Evaluator<NodeList>;
  /** Visits nodes until one is accepted, mostly without building a list. */
  some(visit: Visitor): Evaluator<boolean>;
  /** `some` visits in document order, and each node once. */
  ordered: boolean;
  /** `all` costs no more than `some`. */
  isListed?: boolean;
}

/** Compiles any expression to the type asked for, converting as XPath does. */
export interface Compiler {
  readonly tree: Tree;
  readonly values: NodeValues;
  nodes(expr: Expr): NodeSet;
  /** The first node in document order, or NONE. */
  firstNode(expr: Expr): Evaluator<NodeId>;
  string(expr: Expr): Evaluator<string>;
  number(expr: Expr): Evaluator<number>;
  boolean(expr: Expr): Evaluator<boolean>;
  /** The value of each node, or else the one value. */
  each<Type extends 'string' | 'number'>(expr: Expr, type: Type): Evaluator<Values[Type][]>;
  /** 2 if the value is the same for every context, 1 if it is for all that climb to one anchor, and else 0. */
  steadiness(expr: Expr): number;
  /** Takes an evaluator that reads what the expression does, and runs it no more often than that changes. */
  hoisted<T>(expr: Expr, evaluate: Evaluator<T>): Evaluator<T>;
  names(test: NodeTest, principalKind: Kind): NameSet;
}

export function someOf(nodes: NodeList, visit: Visitor): boolean {
  for (let n = 0; n < nodes.length; n++) if (visit(nodes[n])) return true;
  return false;
}

/** Keeps the nodes that pass a predicate, telling it their positions. */
export function keep(nodes: NodeList, passes: Evaluator<boolean>): NodeId[] {
  const kept: NodeId[] = [];
  for (let n = 0, size = nodes.length; n < size; n++) if (passes(nodes[n], n + 1, size)) kept.push(nodes[n]);
  return kept;
}

/** A node set that must be computed as a whole list. */
export function listed(all: Evaluator<NodeList>): NodeSet {
  const some: NodeSet['some'] = (visit) => (node, position, size) => someOf(all(node, position, size), visit);
  return { all, some, ordered: true, isListed: true };
}

/** Reduces a node set to one value without listing it. */
export function folded<T>({ some }: NodeSet, initial: () => T, add: (result: T, node: NodeId) => T): Evaluator<T> {
  let result: T;
  const each = some((node) => ((result = add(result, node)), false));
  return (node, position, size) => {
    result = initial();
    each(node, position, size);
    return result;
  };
}
