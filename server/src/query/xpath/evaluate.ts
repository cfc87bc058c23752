import { DOCUMENT, Kind } from '../../tree/node';
import { lowerBound } from '../../tree/sorted';
import type { Match, Query } from '../engine';
import { defaultNamespaceHint } from '../namespaces';
import { checkTypes, typeOf } from './analysis';
import { containsExpr, type Expr } from './ast';
import { TreeCompiler } from './compiler';
import { withNamespaceNodes } from './namespace-nodes';
import { parseXPath } from './parser';

export interface Evaluation {
  matches: ArrayLike<Match>;
  /** About namespaces. */
  hints: string[];
}

/** Throws a QueryError unless the expression is valid XPath 1.0. */
export function readXPath(expression: string): Expr {
  const expr = parseXPath(expression);
  checkTypes(expr, expression);
  return expr;
}

export function evaluate(expr: Expr, query: Query): Evaluation {
  if (usesNamespaceAxis(expr)) return evaluateWithNamespaceNodes(expr, query);
  return evaluateWithHints(expr, query);
}

export function usesNamespaceAxis(expr: Expr): boolean {
  return containsExpr(expr, (part) => part.type === 'path' && part.steps.some(({ axis }) => axis === 'namespace'));
}

function evaluateWithHints(expr: Expr, query: Query): Evaluation {
  const compiler = new TreeCompiler(query);
  const matches = matchesOf(expr, compiler, query);
  const hints = [...compiler.rules.hints];
  if (compiler.lenientNamespace !== undefined) {
    const strict = matchesOf(expr, new TreeCompiler({ ...query, strictNamespaces: true }), query);
    if (!areSame(matches, strict)) hints.push(defaultNamespaceHint(compiler.lenientNamespace));
  }
  return { matches, hints };
}

function matchesOf(expr: Expr, compiler: TreeCompiler, { context = DOCUMENT }: Query): ArrayLike<Match> {
  const kind = typeOf(expr);
  if (kind === 'nodes') return compiler.nodes(expr).all(context, 1, 1);
  return [{ kind, text: compiler.string(expr)(context, 1, 1) }];
}

export function areSame(a: ArrayLike<Match>, b: ArrayLike<Match>): boolean {
  const key = (match: Match): number | string => (typeof match === 'number' ? match : match.text);
  if (a.length !== b.length) return false;
  for (let n = 0; n < a.length; n++) if (key(a[n]) !== key(b[n])) return false;
  return true;
}

function evaluateWithNamespaceNodes(expr: Expr, query: Query): Evaluation {
  const { tree, twins } = withNamespaceNodes(query.tree);
  const { matches, hints } = evaluateWithHints(expr, { ...query, tree, context: twins[query.context ?? DOCUMENT] });
  const toPlain = (match: Match): Match => {
    if (typeof match !== 'number') return match;
    return tree.kind(match) === Kind.Namespace
      ? { kind: 'namespace', text: tree.value(match) }
      : lowerBound(twins, match);
  };
  return { matches: Array.from(matches, toPlain), hints };
}
