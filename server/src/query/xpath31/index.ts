// XPath 3.1: paths run on the XPath 1.0 evaluator, and fontoxpath supplies what the language adds.
import { attempt, QueryError, type Answer, type Engine, type Query } from '../engine';
import { defaultNamespaceHint } from '../namespaces';
import { completeXPath, looksEmpty, xpathEngine } from '../xpath';
import { areSame } from '../xpath/evaluate';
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
  const { hints, corrections } =
    query.explains !== false && looksEmpty(matches) ? explainEmpty(expression, query) : { hints: [], corrections: [] };
  const answer = { matches, hints: [...hints, ...compiler.rules.hints], corrections };
  if (compiler.lenientNamespace !== undefined) {
    const strict = attempt(() => evaluate(expression, { ...query, strictNamespaces: true }).matches);
    if (strict instanceof QueryError || !areSame(matches, strict))
      answer.hints.push(defaultNamespaceHint(compiler.lenientNamespace));
  }
  return answer;
}
