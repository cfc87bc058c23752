// The words that a document must hold for a query to find anything in it.
import { attempt, QueryError } from './engine';
import type { DialectQuery } from './run-query';
import { isDotPath } from './xen/notation';
import { parseXenPath } from './xen/parser';
import { ordersStrings } from './xpath/analysis';
import type { Expr, Step } from './xpath/ast';
import { readXPath } from './xpath/evaluate';

/** A plain document has only one way to write these, and writes them in the same bytes as ASCII does. */
const SPELLED_ONE_WAY = /^[\w./:+-]+$/;

/** Empty if nothing is known. A document that lacks one answers as any other document that lacks it. */
export function needlesOf({
  expression,
  dialect = 'auto',
  variables = {},
}: Pick<DialectQuery, 'expression' | 'dialect' | 'variables'>): string[] {
  const isXen = dialect === 'xen' || (dialect === 'auto' && isDotPath(expression));
  // A dotted name without a slash may be GPath, whose first word is a variable.
  const isXPath = dialect === 'xpath' || (dialect === 'auto' && /^\s*(?:count\(\s*)?\//.test(expression));
  if (!isXen && !isXPath) return [];
  const expr = attempt(() => (isXen ? parseXenPath(expression, variables).path : readXPath(expression, variables)));
  if (expr instanceof QueryError || ordersStrings(expr)) return [];
  // A prefix is an error in a document that does not know it, so no other document can answer for this one.
  if (!isXen && /[^:]:[^:]/.test(expression.replace(/"[^"]*"|'[^']*'/g, ''))) return [];
  const path = expr.type === 'call' && expr.name === 'count' ? expr.args[0] : expr;
  return path.type === 'path' ? needed(path).filter((word) => SPELLED_ONE_WAY.test(word)) : [];
}

/** For a node-set not to be empty, or for a condition to hold. */
function needed(expr: Expr): string[] {
  if (expr.type === 'path') return expr.steps.flatMap(neededByStep);
  if (expr.type === 'and') return expr.operands.flatMap(needed);
  if (expr.type === 'ownText') return needed(expr.subject);
  if (expr.type !== 'comparison' || expr.left.type !== 'path') return [];
  const { left, operator, right } = expr;
  if (right.type !== 'string' && right.type !== 'number') return [];
  // An element's text may come in pieces, but an attribute's value is one.
  const isWhole = operator === '=' && right.type === 'string' && left.steps.at(-1)?.axis === 'attribute';
  return isWhole ? [...needed(left), right.value] : needed(left);
}

function neededByStep({ axis, test, predicates }: Step): string[] {
  const name = test.type === 'written' ? test.name : test.type === 'name' && axis !== 'namespace' ? test.local : '';
  return [name, ...predicates.flatMap(({ condition }) => needed(condition))];
}
