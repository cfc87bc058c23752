// XPath 3.1: paths run on the XPath 1.0 evaluator, and fontoxpath supplies what the language adds.
import { attempt, QueryError, type Answer, type Engine, type Match, type Query } from '../engine';
import { defaultNamespaceHint } from '../namespaces';
import { completeXPath, xpathEngine } from '../xpath';
import { evaluate } from './evaluate';
import { explainEmpty } from './explain';
import { fontoxpath } from './fontoxpath';
import { functionOffers } from './functions/catalogue';
import { parseXPath31 } from './syntax/parser';

export const xpath31Engine: Engine = {
  check: (expression) => void parseXPath31(expression),
  run,
  textOf: xpathEngine.textOf,
  complete: (query, cursor) => completeXPath(query, cursor, functionOffers()),
};

/** Call it before running a query under a time limit. */
export function prepareXPath31(): void {
  fontoxpath();
}

function run(query: Query): Answer {
  const expression = parseXPath31(query.expression);
  const { matches, compiler } = evaluate(expression, query);
  const { hints, corrections } = looksEmpty(matches) ? explainEmpty(expression, query) : { hints: [], corrections: [] };
  const answer = { matches, hints: [...hints, ...compiler.rules.hints], corrections };
  if (compiler.lenientNamespace !== undefined) {
    const strict = attempt(() => evaluate(expression, { ...query, strictNamespaces: true }).matches);
    if (strict instanceof QueryError || !areSame(matches, strict))
      answer.hints.push(defaultNamespaceHint(compiler.lenientNamespace));
  }
  return answer;
}

const keyOf = (match: Match): number | string => (typeof match === 'number' ? match : match.text);

function looksEmpty(matches: ArrayLike<Match>): boolean {
  return matches.length === 0 || ['', '0', 'NaN', 'false'].includes(keyOf(matches[0]) as string);
}

function areSame(a: ArrayLike<Match>, b: ArrayLike<Match>): boolean {
  return a.length === b.length && Array.from(a).every((match, at) => keyOf(match) === keyOf(b[at]));
}
