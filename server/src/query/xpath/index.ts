import { Kind } from '../../tree/node';
import { complete, narrow, type Offer } from '../assist/complete';
import { explainEmpty } from '../assist/explain';
import type { Notation } from '../assist/probe';
import { finish } from '../assist/unfinished';
import { type Answer, attempt, type Engine, isBuilt, type Match, type Query, QueryError } from '../engine';
import type { Expr } from './ast';
import { evaluate, readXPath, usesNamespaceAxis } from './evaluate';
import { FUNCTIONS, signatureOf } from './functions';
import { parseXPath } from './parser';

export const XPATH_NOTATION: Notation = { isXen: false, usesDots: false, writeName: (name) => name };
const EMPTY_SCALARS = ['', '0', 'NaN', 'false'];

const FUNCTION_OFFERS = [...FUNCTIONS].map(([name, { takes }]): Offer => {
  const text = takes.length > 0 ? `${name}(` : `${name}()`;
  return { kind: 'function', label: `${name}()`, text, detail: signatureOf(name) };
});

export const xpathEngine: Engine = {
  check: (expression, variables) => void readXPath(expression, variables),
  run(query) {
    const expr = readXPath(query.expression, query.variables ?? {});
    const { matches, hints } = evaluate(expr, query);
    if (!wantsExplanation(query, matches)) return { matches, hints, corrections: [] };
    const explanation = explainEmptyXPath(expr, query, looksEmpty(matches));
    return { ...explanation, matches, hints: [...explanation.hints, ...hints] };
  },
  textOf: (tree, node, atLeast) => tree.value(node, atLeast),
  complete(query, cursor) {
    const unfinished = finish(query.expression, cursor, false);
    const expr = attempt(() => parseXPath(unfinished.finished, query.variables));
    if (!(expr instanceof QueryError)) return complete(expr, unfinished, query, XPATH_NOTATION, FUNCTION_OFFERS);
    return unfinished.typed ? narrow(FUNCTION_OFFERS, unfinished) : [];
  },
};

export function explainEmptyXPath(expr: Expr, query: Query, isEmpty: boolean, isExact = true): Omit<Answer, 'matches'> {
  if (usesNamespaceAxis(expr)) return { hints: [], corrections: [] };
  return explainEmpty(expr, query, XPATH_NOTATION, isEmpty, isExact);
}

export function wantsExplanation({ explains, checksAllParts }: Query, matches: ArrayLike<Match>): boolean {
  return explains !== false && (checksAllParts === true || looksEmpty(matches));
}

/** `count(//itme)` deserves the same help as `//itme`. */
export function looksEmpty(matches: ArrayLike<Match>): boolean {
  const first = matches[0];
  if (first === undefined || typeof first === 'number') return first === undefined;
  // `<list>{ //itme }</list>` deserves it too, but a built element with attributes or children is an answer.
  if (!isBuilt(first)) return !first.file && EMPTY_SCALARS.includes(first.text);
  const { tree, node } = first.node;
  return tree.kind(node) === Kind.Element && tree.subtreeEnd(node) === node + 1;
}
