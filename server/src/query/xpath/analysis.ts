// What can be known of an expression without a document. Every XPath 1.0 expression has a static type.
import { QueryError, replaceSpan } from '../engine';
import { nearest } from '../nearest';
import { stepsToAnchor } from './anchors';
import { conditionsOf, containsExpr, operandsOf } from './ast';
import type { Call, Expr, Path, Predicate, ValueType } from './ast';
import { FUNCTIONS, signatureOf } from './functions';
import { parseNumber } from './numbers';

export function typeOf(expr: Expr): ValueType {
  const { type } = expr;
  if (type === 'call') return FUNCTIONS.get(expr.name)!.returns;
  if (type === 'path' || type === 'filter' || type === 'union') return 'nodes';
  if (type === 'number' || type === 'arithmetic' || type === 'negation') return 'number';
  return type === 'string' ? 'string' : 'boolean';
}

/** Throws a QueryError for an unknown function, a wrong number of arguments, or a value where nodes are needed. */
export function checkTypes(expr: Expr, expression: string): void {
  const each = (check: (part: Expr) => void): boolean => containsExpr(expr, (part) => (check(part), false));
  each((part) => part.type === 'call' && checkCall(part, expression));
  each((part) => {
    const needsNodes = part.type === 'call' ? FUNCTIONS.get(part.name)!.takes[0] === 'nodes' : typeOf(part) === 'nodes';
    const wrong = needsNodes && operandsOf(part).find((operand) => typeOf(operand) !== 'nodes');
    if (wrong) throw new QueryError(`Expected nodes here, not a ${typeOf(wrong)}.`, wrong.start, wrong.end);
  });
}

function checkCall({ name, args, start, end }: Call, expression: string): void {
  const definition = FUNCTIONS.get(name);
  if (!definition) {
    const near = nearest(name, FUNCTIONS.keys());
    const span = { start, end: start + name.length };
    const message = `There is no function ${name}().${near ? ` Did you mean ${near}()?` : ''}`;
    throw new QueryError(message, span.start, span.end, near && replaceSpan(expression, span, near));
  }
  const { takes, last } = definition;
  const fewest = takes.length - (last === 'optional' || last === 'context' ? 1 : 0);
  if (args.length < fewest || (args.length > takes.length && last !== 'repeated')) {
    throw new QueryError(`Wrong number of arguments: expected ${signatureOf(name)}.`, start, end).understood();
  }
}

function calls(expr: Expr, name: string): boolean {
  return (expr.type === 'call' && expr.name === name) || operandsOf(expr).some((operand) => calls(operand, name));
}

/** Whether the value is the same for every context. */
export function isContextFree(expr: Expr): boolean {
  return contextReaders(expr).length === 0;
}

/** The path that climbs from the context, if the value depends on nothing but where that leads. */
export function anchorOf(expr: Expr, expression: string): Path | undefined {
  const anchors = contextReaders(expr).map((part) => {
    const count = part.type === 'path' ? stepsToAnchor(part.steps.map(({ axis }) => axis)) : 0;
    return count === 0 ? undefined : { ...(part as Path), steps: (part as Path).steps.slice(0, count) };
  });
  const written = anchors.map((anchor) => anchor && expression.slice(anchor.start, anchor.steps.at(-1)!.end));
  return new Set(written).size === 1 ? anchors[0] : undefined;
}

function contextReaders(expr: Expr): Expr[] {
  if (expr.type === 'opaque' || (expr.type === 'path' && expr.from === 'context')) return [expr];
  if (expr.type === 'call') {
    const { last, readsContext } = FUNCTIONS.get(expr.name)!;
    if (readsContext || (last === 'context' && expr.args.length === 0)) return [expr];
  }
  return operandsOf(expr).flatMap(contextReaders);
}

export function isPositional({ condition }: Predicate): boolean {
  if (containsExpr(condition, (part) => part.type === 'opaque' && part.isPositional)) return true;
  return typeOf(condition) === 'number' || calls(condition, 'position') || calls(condition, 'last');
}

/** No position past this one can pass the predicate, so a walk can stop there. */
export function lastPossiblePosition(condition: Expr): number {
  if (calls(condition, 'last')) return Infinity;
  return condition.type === 'number' ? condition.value : positionBound(condition);
}

function positionBound(condition: Expr): number {
  if (condition.type === 'and')
    return condition.operands.reduce((bound, each) => Math.min(bound, positionBound(each)), Infinity);
  if (condition.type !== 'comparison') return Infinity;
  const { left, operator, right } = condition;
  const isBounded = left.type === 'call' && left.name === 'position' && ['=', '<', '<='].includes(operator);
  return isBounded && right.type === 'number' ? right.value : Infinity;
}

/** Whether it has a comparison such as `date > '2024-01-01'`, which is always false in XPath 1.0. */
export function ordersStrings(expr: Expr): boolean {
  const isWord = (side: Expr): boolean => side.type === 'string' && Number.isNaN(parseNumber(side.value));
  const orders = (part: Expr): boolean => part.type === 'comparison' && /[<>]/.test(part.operator);
  return containsExpr(expr, (part) => orders(part) && operandsOf(part).some(isWord));
}

/** The first given variable that is a whole predicate, as in `item[$n]`. The parser has put its text in its place. */
export function variableAsPredicate(expr: Expr, expression: string): Expr | undefined {
  const isVariable = ({ type, start }: Expr): boolean => type === 'string' && expression[start] === '$';
  let found: Expr | undefined;
  containsExpr(expr, (part) => (found = conditionsOf(part).find(isVariable)) !== undefined);
  return found;
}

export function usesNamespaceAxis(expr: Expr): boolean {
  return containsExpr(expr, (part) => part.type === 'path' && part.steps.some(({ axis }) => axis === 'namespace'));
}
