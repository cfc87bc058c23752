import { Kind, type NodeId, NONE } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import { DOUBLES } from '../doubles';
import type { Query } from '../engine';
import { OPTIMISER } from '../lookup';
import { NamespaceRules } from '../namespaces';
import { anchorOf, isContextFree, typeOf } from './analysis';
import { isWorthKeeping, keepFor } from './anchors';
import type { Arithmetic, Call, Chain, Expr, NodeTest, OwnTextTest } from './ast';
import { compileComparison } from './comparisons';
import { type Compiler, type Evaluator, listed, type NodeSet, type Values } from './compiled';
import { FUNCTIONS } from './functions';
import { type NameSet, namesPassing } from './node-tests';
import { NodeValues } from './node-values';
import { formatNumber } from './numbers';
import { compileFilter, compilePath, compileUnion } from './steps';

/** Compiles type-checked expressions for one tree. Whatever does not depend on the context is evaluated once. */
export class TreeCompiler implements Compiler {
  readonly tree: Tree;
  readonly values: NodeValues;
  readonly rules: NamespaceRules;

  constructor(private readonly query: Query) {
    this.tree = query.tree;
    this.values = new NodeValues(query.tree);
    this.rules = new NamespaceRules(query.tree, query);
  }

  names(test: NodeTest, principalKind: Kind): NameSet {
    return namesPassing(this.tree, test, principalKind, this.rules, this.query.expression);
  }

  nodes(expr: Expr): NodeSet {
    let set: NodeSet;
    if (expr.type === 'path') set = compilePath(this, expr);
    else if (expr.type === 'filter') set = compileFilter(this, expr);
    else if (expr.type === 'union') set = compileUnion(this, expr.operands);
    else set = this.call(expr as Call);
    return this.steadiness(expr) > 0 ? listed(this.hoisted(expr, set.all)) : set;
  }

  steadiness(expr: Expr): number {
    return isContextFree(expr) ? 2 : anchorOf(expr, this.query.expression) ? 1 : 0;
  }

  hoisted<T>(expr: Expr, evaluate: Evaluator<T>): Evaluator<T> {
    let result: T | undefined;
    if (isContextFree(expr)) return (node, position, size) => (result ??= evaluate(node, position, size));
    const anchor = OPTIMISER.isOn && anchorOf(expr, this.query.expression);
    if (!anchor) return evaluate;
    const [{ all }, results] = [this.nodes(anchor), new Map<NodeId, T>()];
    return (node, position, size) => {
      const reached = all(node, position, size);
      if (reached.length !== 1 || !isWorthKeeping(this.tree, reached[0])) return evaluate(node, position, size);
      return results.get(reached[0]) ?? keepFor(results, reached[0], evaluate(node, position, size));
    };
  }

  firstNode(expr: Expr): Evaluator<NodeId> {
    if (isContextNode(expr)) return (node) => node;
    const { all, some, ordered } = this.nodes(expr);
    if (!ordered) return (node, position, size) => all(node, position, size)[0] ?? NONE;
    let first = NONE;
    const exists = some((node) => ((first = node), true));
    return (node, position, size) => (exists(node, position, size) ? first : NONE);
  }

  string(expr: Expr): Evaluator<string> {
    if (expr.type === 'string') return () => expr.value;
    const type = typeOf(expr);
    if (type === 'nodes') return this.converted(expr, this.firstNode(expr), (node) => this.values.string(node));
    if (type === 'number') return this.converted(expr, this.number(expr), formatNumber);
    if (type === 'boolean') return this.converted(expr, this.boolean(expr), String);
    return this.hoisted(expr, this.call(expr as Call));
  }

  number(expr: Expr): Evaluator<number> {
    if (expr.type === 'number') return () => expr.value;
    if (expr.type === 'negation') return this.converted(expr, this.number(expr.operand), (value) => -value);
    if (expr.type === 'arithmetic') return this.hoisted(expr, this.arithmetic(expr));
    const type = typeOf(expr);
    if (type === 'nodes') return this.converted(expr, this.firstNode(expr), (node) => this.values.number(node));
    if (type === 'string') return this.converted(expr, this.string(expr), (text) => this.values.parse(text));
    if (type === 'boolean') return this.converted(expr, this.boolean(expr), Number);
    return this.hoisted(expr, this.call(expr as Call));
  }

  boolean(expr: Expr): Evaluator<boolean> {
    if (expr.type === 'comparison') return this.hoisted(expr, compileComparison(this, expr));
    if (expr.type === 'and' || expr.type === 'or') return this.hoisted(expr, this.logical(expr));
    if (expr.type === 'opaque') return expr.passes;
    if (expr.type === 'ownText') return this.ownTextTest(expr);
    const type = typeOf(expr);
    if (type === 'nodes') return this.nodes(expr).some(() => true);
    if (type === 'boolean') return this.hoisted(expr, this.call(expr as Call));
    return this.converted<string | number, boolean>(expr, this[type](expr), Boolean);
  }

  each<Type extends 'string' | 'number'>(expr: Expr, type: Type): Evaluator<Values[Type][]> {
    const evaluate = typeOf(expr) === 'nodes' ? this.nodes(expr).all : this[type](expr);
    return (node, position, size) => {
      const found = evaluate(node, position, size);
      return (typeof found === 'object' ? Array.from(found, (it) => this.values[type](it)) : [found]) as Values[Type][];
    };
  }

  private converted<A, B>(expr: Expr, evaluate: Evaluator<A>, convert: (value: A) => B): Evaluator<B> {
    return this.hoisted(expr, (node, position, size) => convert(evaluate(node, position, size)));
  }

  private call<T>({ name, args, start, end }: Call): T {
    const { last, compile } = FUNCTIONS.get(name)!;
    const contextNode: Expr = { type: 'path', from: 'context', steps: [], start, end };
    return compile(this, last === 'context' && args.length === 0 ? [contextNode] : args) as T;
  }

  private arithmetic({ operands, operators }: Arithmetic): Evaluator<number> {
    const [first, ...rest] = operands.map((operand) => this.number(operand));
    const apply = operators.map((operator) => DOUBLES[operator]);
    return (node, position, size) => {
      let value = first(node, position, size);
      for (let n = 0; n < rest.length; n++) value = apply[n](value, rest[n](node, position, size));
      return value;
    };
  }

  private logical({ type, operands }: Chain): Evaluator<boolean> {
    const parts = operands.map((operand) => this.boolean(operand));
    const decisive = type === 'or';
    return (node, position, size) => {
      for (let n = 0; n < parts.length; n++) if (parts[n](node, position, size) === decisive) return decisive;
      return !decisive;
    };
  }

  private ownTextTest({ subject, expected: { value }, pattern }: OwnTextTest): Evaluator<boolean> {
    const { values, tree } = this;
    const { some } = this.nodes(subject);
    if (pattern) return some((node) => pattern.test(values.ownText(node)));
    const isElement = (node: NodeId): boolean => tree.kind(node) === Kind.Element;
    return some((node) => (isElement(node) ? values.ownText(node) === value : values.equals(node, value)));
  }
}

function isContextNode(expr: Expr): boolean {
  if (expr.type !== 'path' || expr.from !== 'context') return false;
  return expr.steps.every((step) => step.axis === 'self' && step.test.type === 'node' && step.predicates.length === 0);
}
