import { Kind } from '../../tree/node';
import { complete, finish, narrow, type Offer } from '../assist/complete';
import { explainEmpty, type Explanation } from '../assist/explain';
import { Probe } from '../assist/probe';
import { type Answer, attempt, type Engine, isBuilt, type Match, type Query, QueryError } from '../engine';
import { evaluate, readXPath, type XPathResult } from './evaluate';
import { FUNCTIONS, signatureOf } from './functions';
import { parseXPath } from './parser';

const EMPTY_SCALARS = ['', '0', 'NaN', 'false'];

const FUNCTION_OFFERS = [...FUNCTIONS].map(([name, { takes }]): Offer => {
  const text = takes.length > 0 ? `${name}(` : `${name}()`;
  return { kind: 'function', label: `${name}()`, text, detail: signatureOf(name) };
});

export const xpathEngine: Engine = {
  check: (expression, variables) => void readXPath(expression, variables),
  run(query) {
    const expr = readXPath(query.expression, query.variables ?? {});
    return withExplanation(query, evaluate(expr, query), (isEmpty) => explainEmpty(new Probe(query), expr, isEmpty));
  },
  textOf: (tree, node, atLeast) => tree.value(node, atLeast),
  complete(query, cursor) {
    const unfinished = finish(query.expression, cursor, false);
    const expr = attempt(() => parseXPath(unfinished.finished, query.variables));
    if (expr instanceof QueryError) return unfinished.typed ? narrow(FUNCTION_OFFERS, unfinished) : [];
    return complete(new Probe({ ...query, expression: unfinished.finished }), expr, unfinished, FUNCTION_OFFERS);
  },
};

export function withExplanation(query: Query, result: XPathResult, explain: (isEmpty: boolean) => Explanation): Answer {
  const isEmpty = looksEmpty(result.matches);
  if (query.explains === false || !(isEmpty || query.checksAllParts)) return { ...result, corrections: [] };
  const explanation = explain(isEmpty);
  return { ...explanation, matches: result.matches, hints: [...explanation.hints, ...result.hints] };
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
