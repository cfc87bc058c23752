import { lowerBound } from '../../tree/collections';
import { DOCUMENT, Kind, type NodeId, NONE } from '../../tree/node';
import { attempt, type Hint, type Match, type Query, QueryError, reused } from '../engine';
import { keepingRecent } from '../expression-reader';
import { NamespaceRules } from '../namespaces';
import { holdsNaN, notANumber } from '../not-a-number';
import { positionHint } from '../variables';
import { checkTypes, typeOf, usesNamespaceAxis, variableAsPredicate } from './analysis';
import { type Expr, operandsOf } from './ast';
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
type Evaluate = (query: Query) => XPathResult & { rules: NamespaceRules };

type Focus = [node: NodeId, position: number, size: number];

export function focusOf({ context = DOCUMENT, focus }: Query): Focus {
  return [context, focus?.position ?? 1, focus?.size ?? 1];
}

export function evaluate(expr: Expr, asked: Query): XPathResult {
  const result = evaluateWith(asked, usesNamespaceAxis(expr), (query) => {
    const compiler = reused(query, 'compiler', () => new TreeCompiler(query));
    const [kind, focus] = [typeOf(expr), focusOf(query)];
    const matches =
      kind === 'nodes'
        ? reused(query, 'code', () => compiler.nodes(expr).all)(...focus)
        : [{ kind, text: reused(query, 'code', () => compiler.string(expr))(...focus) }];
    const misread = misreadingHint(compiler.values);
    const hints: Hint[] = misread ? [{ code: 'pitfall', text: misread }] : [];
    const cause = kind !== 'nodes' && holdsNaN(matches) && causeOfNaN(expr, compiler, focus);
    return { matches, hints: cause ? [cause, ...hints] : hints, rules: compiler.rules };
  });
  const variable = variableAsPredicate(expr, asked.expression);
  if (variable) result.hints.push(positionHint(asked.expression, variable));
  return result;
}

/** Follows NaN down to the value that it came from. Undefined if it has none, as when a path finds nothing. */
function causeOfNaN(expr: Expr, compiler: TreeCompiler, focus: Focus, isNumber = false): Hint | undefined {
  const { tree, values } = compiler;
  const blame = (node = NONE): Hint | undefined =>
    node === NONE ? undefined : notANumber(tree, values.string(node), node);
  const within = (parts: Expr[], areNumbers: boolean): Hint | undefined =>
    parts.reduce<Hint | undefined>((cause, part) => cause ?? causeOfNaN(part, compiler, focus, areNumbers), undefined);
  const [type, operands] = [typeOf(expr), operandsOf(expr)];
  if (!isNumber && type !== 'number') return expr.type === 'call' ? within(operands, false) : undefined;
  if (!Number.isNaN(compiler.number(expr)(...focus))) return undefined;
  if (type === 'nodes') return blame(compiler.firstNode(expr)(...focus));
  if (type === 'string')
    return within(operands.slice(0, 1), true) ?? notANumber(tree, compiler.string(expr)(...focus), NONE);
  if (expr.type !== 'call' || expr.name !== 'sum') return within(operands, true);
  const terms = compiler.nodes(operands[0]).all(...focus);
  return blame(terms.find((node) => Number.isNaN(values.number(node))));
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

function evaluateWithHints(run: Evaluate, query: Query): XPathResult {
  const { matches, hints, rules } = run(query);
  for (const text of rules.hints) hints.push({ code: 'ambiguous-prefix', text });
  if (rules.lenientNamespace !== undefined && !query.reuse) {
    const strict = attempt(() => run({ ...query, strictNamespaces: true }).matches);
    const text = `Other XPath tools need a prefix for the default namespace ${rules.lenientNamespace}.`;
    if (strict instanceof QueryError || !areSame(matches, strict)) hints.push({ code: 'default-namespace', text });
  }
  return { matches, hints };
}

export function areSame(a: ArrayLike<Match>, b: ArrayLike<Match>): boolean {
  const key = (match: Match): number | string => (typeof match === 'number' ? match : match.text);
  if (a.length !== b.length) return false;
  for (let n = 0; n < a.length; n++) if (key(a[n]) !== key(b[n])) return false;
  return true;
}
