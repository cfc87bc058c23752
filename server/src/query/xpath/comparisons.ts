// XPath 1.0, section 3.4: a node set compares true if any of its nodes does.
import { Kind, type NodeId } from '../../tree/node';
import { IDENTITY, membership } from '../lookup';
import { isPositional, typeOf } from './analysis';
import type { Comparison, ComparisonOperator, Expr } from './ast';
import { axisRangesFor, axisSearch, isSideways } from './axis-ranges';
import { type Compiler, type Evaluator, folded } from './compiled';

type Test<A, B> = (a: A, b: B) => boolean;

const MIRRORED = { '=': '=', '!=': '!=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;

const HOLDS: Record<ComparisonOperator, Test<number, number>> = {
  '=': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

export function compileComparison(compiler: Compiler, { left, operator, right }: Comparison): Evaluator<boolean> {
  // The nodes go on the left; of two sets, the one that varies.
  const isSteadier = typeOf(left) !== 'nodes' || compiler.steadiness(left) > compiler.steadiness(right);
  if (typeOf(right) === 'nodes' && isSteadier) [left, operator, right] = [right, MIRRORED[operator], left];
  const types = [typeOf(left), typeOf(right)];
  const isEquality = operator === '=' || operator === '!=';
  if (types.includes('boolean') && (isEquality || types[0] === 'nodes')) {
    const [a, b] = [compiler.boolean(left), compiler.boolean(right)];
    const holds = HOLDS[operator];
    return (node, position, size) => holds(Number(a(node, position, size)), Number(b(node, position, size)));
  }
  compiler.values.ordersTexts ||= !isEquality && !types.includes('number');
  const isNumeric = !isEquality || types.includes('number');
  const scan = isNumeric
    ? compareNumbers(compiler, left, operator, right)
    : compareStrings(compiler, left, operator === '=', right);
  const quick = operator === '=' && (sidewaysTest(compiler, left, right) ?? sidewaysTest(compiler, right, left));
  return quick ? (node, position, size) => quick(node, position, size) ?? scan(node, position, size) : scan;
}

/** Looks a value up in a path such as `preceding-sibling::a/b`. The evaluator gives undefined where it cannot tell. */
function sidewaysTest(compiler: Compiler, path: Expr, other: Expr): Evaluator<boolean | undefined> | undefined {
  if (path.type !== 'path' || path.from !== 'context') return undefined;
  const at = path.steps.findIndex(({ axis }) => isSideways(axis));
  const [step, ...rest] = path.steps.slice(at);
  if (at < 0 || step.predicates.some(isPositional)) return undefined;
  const type = typeOf(other) === 'number' ? 'number' : 'string';
  const wanted = compiler.each(other, type);
  const keysAt = compiler.each({ ...path, steps: [{ ...step, axis: 'self' }, ...rest] }, type);
  const keys = (node: NodeId): unknown[] => keysAt(node, 1, 1);
  const origins = compiler.nodes({ ...path, steps: path.steps.slice(0, at) }).all;
  const ranges = axisRangesFor(compiler.tree, step.axis, compiler.names(step.test, Kind.Element));
  const search = axisSearch(ranges, membership(IDENTITY, keys), () => true);
  return (node, position, size) => {
    const reached = origins(node, position, size);
    return reached.length === 1 ? search(reached[0], () => wanted(node, position, size)) : undefined;
  };
}

function compareNumbers(compiler: Compiler, left: Expr, operator: ComparisonOperator, right: Expr): Evaluator<boolean> {
  const { values } = compiler;
  const holds = HOLDS[operator];
  const bound = typeOf(right) === 'nodes' ? extreme(compiler, right, operator) : compiler.number(right);
  if (typeOf(left) !== 'nodes' || (compiler.steadiness(left) > 0 && operator !== '=' && operator !== '!=')) {
    const value = typeOf(left) === 'nodes' ? extreme(compiler, left, MIRRORED[operator]) : compiler.number(left);
    return (node, position, size) => holds(value(node, position, size), bound(node, position, size));
  }
  if (operator === '=' && compiler.steadiness(left) > compiler.steadiness(right)) {
    const numbers = distinct(compiler, left, (node) => values.number(node));
    return (node, position, size) => {
      const wanted = bound(node, position, size);
      return !Number.isNaN(wanted) && numbers(node, position, size).has(wanted);
    };
  }
  return anyNode(compiler, left, bound, (node, other) => holds(values.number(node), other));
}

function compareStrings(compiler: Compiler, left: Expr, equal: boolean, right: Expr): Evaluator<boolean> {
  const { values } = compiler;
  const isAmong = (text: string, others: Set<string>): boolean =>
    equal ? others.has(text) : others.size > (others.has(text) ? 1 : 0);
  if (typeOf(right) === 'nodes') {
    const others = distinct(compiler, right, (node) => values.string(node));
    return anyNode(compiler, left, others, (node, texts) => isAmong(values.string(node), texts));
  }
  const other = compiler.string(right);
  if (typeOf(left) !== 'nodes') {
    const text = compiler.string(left);
    return (node, position, size) => (text(node, position, size) === other(node, position, size)) === equal;
  }
  if (compiler.steadiness(left) > compiler.steadiness(right)) {
    const texts = distinct(compiler, left, (node) => values.string(node));
    return (node, position, size) => isAmong(other(node, position, size), texts(node, position, size));
  }
  return anyNode(compiler, left, other, (node, text) => values.equals(node, text) === equal);
}

function anyNode<T>(compiler: Compiler, nodes: Expr, value: Evaluator<T>, holds: Test<NodeId, T>): Evaluator<boolean> {
  let other: T;
  const some = compiler.nodes(nodes).some((node) => holds(node, other));
  return (node, position, size) => {
    other = value(node, position, size);
    return some(node, position, size);
  };
}

/** The values of a node set. A set that never varies is read once, which makes a join linear. */
function distinct<T>(compiler: Compiler, nodes: Expr, valueOf: (node: number) => T): Evaluator<Set<T>> {
  const add = (found: Set<T>, node: NodeId): Set<T> => found.add(valueOf(node));
  const gather = folded(compiler.nodes(nodes), () => new Set<T>(), add);
  return compiler.hoisted(nodes, gather);
}

/** The largest number in a node set for `<` and `<=`, and else the smallest: if any value passes, this one does. */
function extreme(compiler: Compiler, nodes: Expr, operator: ComparisonOperator): Evaluator<number> {
  const beats = HOLDS[operator[0] === '<' ? '>' : '<'];
  const better = (best: number, node: NodeId): number => {
    const value = compiler.values.number(node);
    return Number.isNaN(best) || beats(value, best) ? value : best;
  };
  const find = folded(compiler.nodes(nodes), () => NaN, better);
  return compiler.hoisted(nodes, find);
}
