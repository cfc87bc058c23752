import { DOCUMENT, Kind } from '../../tree/node';
import { lowerBound } from '../../tree/sorted';
import { attempt, type Match, type Query, QueryError } from '../engine';
import { defaultNamespaceHint, NamespaceRules } from '../namespaces';
import { keepingRecent } from '../recent-parses';
import { positionHint } from '../variables';
import { checkTypes, typeOf, variableAsPredicate } from './analysis';
import { containsExpr, type Expr } from './ast';
import { TreeCompiler } from './compiler';
import { withNamespaceNodes } from './namespace-nodes';
import type { NodeValues } from './node-values';
import { parseXPath } from './parser';

export interface Evaluation {
  matches: ArrayLike<Match>;
  /** About namespaces and numbers. */
  hints: string[];
}

/** Throws a QueryError unless the expression is valid XPath 1.0. */
export const readXPath = keepingRecent((expression, variables): Expr => {
  const expr = parseXPath(expression, variables);
  checkTypes(expr, expression);
  return expr;
});

/** Runs an expression once, and gives the rules under which it looked names up. */
type Evaluate = (query: Query) => { matches: ArrayLike<Match>; rules: NamespaceRules };

export function evaluate(expr: Expr, asked: Query): Evaluation {
  let misread: string | undefined;
  const { matches, hints } = evaluateWith(asked, usesNamespaceAxis(expr), (query) => {
    const compiler = new TreeCompiler(query);
    const found = matchesOf(expr, compiler, query);
    misread ??= misreadingHint(compiler.values);
    return { matches: found, rules: compiler.rules };
  });
  if (misread) hints.unshift(misread);
  const variable = variableAsPredicate(expr, asked.expression);
  if (variable) hints.push(positionHint(asked.expression, variable));
  return { matches, hints };
}

function misreadingHint({ misreadNumber, misreadDate }: NodeValues): string | undefined {
  if (misreadNumber) return `XPath 1.0 reads ${misreadNumber} as NaN. XPath 3.1 reads it as a number.`;
  return misreadDate && `XPath 1.0 orders only numbers, and reads ${misreadDate} as NaN. XPath 3.1 also orders dates.`;
}

/** Sees to namespaces for either XPath: their nodes, and the hints about them. */
export function evaluateWith(query: Query, needsNamespaceNodes: boolean, run: Evaluate): Evaluation {
  return needsNamespaceNodes ? evaluateWithNamespaceNodes(run, query) : evaluateWithHints(run, query);
}

export function usesNamespaceAxis(expr: Expr): boolean {
  return containsExpr(expr, (part) => part.type === 'path' && part.steps.some(({ axis }) => axis === 'namespace'));
}

function evaluateWithHints(run: Evaluate, query: Query): Evaluation {
  const { matches, rules } = run(query);
  const hints = [...rules.hints];
  if (rules.lenientNamespace !== undefined) {
    const strict = attempt(() => run({ ...query, strictNamespaces: true }).matches);
    if (strict instanceof QueryError || !areSame(matches, strict))
      hints.push(defaultNamespaceHint(rules.lenientNamespace));
  }
  return { matches, hints };
}

function matchesOf(expr: Expr, compiler: TreeCompiler, { context = DOCUMENT, focus }: Query): ArrayLike<Match> {
  const { position = 1, size = 1 } = focus ?? {};
  const kind = typeOf(expr);
  if (kind === 'nodes') return compiler.nodes(expr).all(context, position, size);
  return [{ kind, text: compiler.string(expr)(context, position, size) }];
}

export function areSame(a: ArrayLike<Match>, b: ArrayLike<Match>): boolean {
  const key = (match: Match): number | string => (typeof match === 'number' ? match : match.text);
  if (a.length !== b.length) return false;
  for (let n = 0; n < a.length; n++) if (key(a[n]) !== key(b[n])) return false;
  return true;
}

function evaluateWithNamespaceNodes(run: Evaluate, query: Query): Evaluation {
  const { tree, twins } = withNamespaceNodes(query.tree);
  const { matches, hints } = evaluateWithHints(run, { ...query, tree, context: twins[query.context ?? DOCUMENT] });
  const toPlain = (match: Match): Match => {
    if (typeof match !== 'number') return match;
    return tree.kind(match) === Kind.Namespace
      ? { kind: 'namespace', text: tree.value(match) }
      : lowerBound(twins, match);
  };
  return { matches: Array.from(matches, toPlain), hints };
}
