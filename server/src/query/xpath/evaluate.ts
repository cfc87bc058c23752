import { lowerBound } from '../../tree/collections';
import { DOCUMENT, Kind, type NodeId, NONE } from '../../tree/node';
import { attempt, type Hint, type Match, type Query, QueryError, reused } from '../engine';
import { NamespaceRules } from '../namespaces';
import { holdsNaN, notANumber } from '../not-a-number';
import { keepingRecent } from '../recent-parses';
import { positionHint } from '../variables';
import { checkTypes, typeOf, variableAsPredicate } from './analysis';
import { containsExpr, type Expr } from './ast';
import { TreeCompiler } from './compiler';
import { withNamespaceNodes } from './namespace-nodes';
import type { NodeValues } from './node-values';
import { parseXPath } from './parser';

export interface XPathResult {
  matches: ArrayLike<Match>;
  /** About namespaces and numbers. */
  hints: Hint[];
}

/** Throws a QueryError unless the expression is valid XPath 1.0. */
export const readXPath = keepingRecent((expression, variables): Expr => {
  const expr = parseXPath(expression, variables);
  checkTypes(expr, expression);
  return expr;
});

/** Runs an expression once, and gives the rules under which it looked names up. */
type Evaluate = (query: Query) => { matches: ArrayLike<Match>; rules: NamespaceRules };

export function evaluate(expr: Expr, asked: Query): XPathResult {
  let misread: string | undefined;
  let cause: Hint | undefined;
  const { matches, hints } = evaluateWith(asked, usesNamespaceAxis(expr), (query) => {
    const compiler = reused(query, 'compiler', () => new TreeCompiler(query));
    const found = matchesOf(expr, compiler, query);
    misread ??= misreadingHint(compiler.values);
    if (typeOf(expr) !== 'nodes' && holdsNaN(found)) cause ??= causeOfNaN(expr, compiler, query);
    return { matches: found, rules: compiler.rules };
  });
  if (misread) hints.unshift({ code: 'pitfall', text: misread });
  if (cause) hints.unshift(cause);
  const variable = variableAsPredicate(expr, asked.expression);
  if (variable) hints.push(positionHint(asked.expression, variable));
  return { matches, hints };
}

/** Follows NaN down to the value that it came from. Undefined if it has none, as when a path finds nothing. */
function causeOfNaN(expr: Expr, compiler: TreeCompiler, query: Query, isNumber = false): Hint | undefined {
  const { tree, values } = compiler;
  const { context = DOCUMENT, focus: { position, size } = { position: 1, size: 1 } } = query;
  const blame = (node: NodeId | undefined): Hint | undefined =>
    node === undefined || node === NONE ? undefined : notANumber(tree, values.string(node), node);
  const within = (parts: Expr[], areNumbers: boolean): Hint | undefined =>
    parts.reduce<Hint | undefined>((cause, part) => cause ?? causeOfNaN(part, compiler, query, areNumbers), undefined);
  const type = typeOf(expr);
  if (!isNumber && type !== 'number') return expr.type === 'call' ? within(expr.args, false) : undefined;
  if (!Number.isNaN(compiler.number(expr)(context, position, size))) return undefined;
  if (type === 'nodes') return blame(compiler.firstNode(expr)(context, position, size));
  if (type === 'string') {
    const text = compiler.string(expr)(context, position, size);
    return (expr.type === 'call' ? within(expr.args.slice(0, 1), true) : undefined) ?? notANumber(tree, text, NONE);
  }
  if (expr.type === 'arithmetic') return within(expr.operands, true);
  if (expr.type === 'negation') return within([expr.operand], true);
  if (expr.type !== 'call') return undefined;
  if (expr.name !== 'sum') return within(expr.args, true);
  const nodes = Array.from(compiler.nodes(expr.args[0]).all(context, position, size));
  return blame(nodes.find((node) => Number.isNaN(values.number(node))));
}

function misreadingHint({ misreadNumber, misreadDate }: NodeValues): string | undefined {
  if (misreadNumber) return `XPath 1.0 reads ${misreadNumber} as NaN. XPath 3.1 reads it as a number.`;
  return misreadDate && `XPath 1.0 orders only numbers, and reads ${misreadDate} as NaN. XPath 3.1 also orders dates.`;
}

/** Runs XPath 1.0 or 3.1, adding namespace nodes if they are needed, and the hints about namespaces. */
export function evaluateWith(query: Query, needsNamespaceNodes: boolean, run: Evaluate): XPathResult {
  if (!needsNamespaceNodes) return evaluateWithHints(run, query);
  const { tree, twins } = reused(query, 'twins', () => withNamespaceNodes(query.tree));
  const { matches, hints } = evaluateWithHints(run, { ...query, tree, context: twins[query.context ?? DOCUMENT] });
  const toPlain = (match: Match): Match => {
    if (typeof match !== 'number') return match;
    if (tree.kind(match) === Kind.Namespace) return { kind: 'namespace', text: tree.value(match) };
    return lowerBound(twins, match);
  };
  return { matches: Array.from(matches, toPlain), hints };
}

export function usesNamespaceAxis(expr: Expr): boolean {
  return containsExpr(expr, (part) => part.type === 'path' && part.steps.some(({ axis }) => axis === 'namespace'));
}

function evaluateWithHints(run: Evaluate, query: Query): XPathResult {
  const { matches, rules } = run(query);
  const hints = Array.from(rules.hints, (text): Hint => ({ code: 'ambiguous-prefix', text }));
  if (rules.lenientNamespace !== undefined && !query.reuse) {
    const strict = attempt(() => run({ ...query, strictNamespaces: true }).matches);
    const text = `Other XPath tools need a prefix for the default namespace ${rules.lenientNamespace}.`;
    if (strict instanceof QueryError || !areSame(matches, strict)) hints.push({ code: 'default-namespace', text });
  }
  return { matches, hints };
}

function matchesOf(expr: Expr, compiler: TreeCompiler, query: Query): ArrayLike<Match> {
  const { context = DOCUMENT, focus: { position, size } = { position: 1, size: 1 } } = query;
  const kind = typeOf(expr);
  if (kind === 'nodes') return reused(query, 'code', () => compiler.nodes(expr).all)(context, position, size);
  return [{ kind, text: reused(query, 'code', () => compiler.string(expr))(context, position, size) }];
}

export function areSame(a: ArrayLike<Match>, b: ArrayLike<Match>): boolean {
  const key = (match: Match): number | string => (typeof match === 'number' ? match : match.text);
  if (a.length !== b.length) return false;
  for (let n = 0; n < a.length; n++) if (key(a[n]) !== key(b[n])) return false;
  return true;
}
