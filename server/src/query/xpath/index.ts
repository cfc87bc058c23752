import type { Completion } from '../../protocol';
import { complete, narrow, type Offer } from '../assist/complete';
import { explainEmpty } from '../assist/explain';
import type { Notation } from '../assist/probe';
import { finish } from '../assist/unfinished';
import { attempt, QueryError, type Answer, type Engine, type Match, type Query } from '../engine';
import type { Expr } from './ast';
import { evaluate, readXPath, usesNamespaceAxis } from './evaluate';
import { FUNCTIONS, signatureOf } from './functions';
import { parseXPath } from './parser';

const NOTATION: Notation = { isXen: false, usesDots: false, writeName: (name) => name };
const EMPTY_SCALARS = ['', '0', 'NaN', 'false'];
/** Where a path may start inside syntax that XPath 1.0 lacks. */
const PATH_STARTS = /(?<=[\s(,{!])(?=[^\s)])/g;
const MAX_PATH_STARTS = 50;

const FUNCTION_OFFERS = [...FUNCTIONS].map(([name, { takes }]): Offer => {
  return {
    kind: 'function',
    label: `${name}()`,
    text: takes.length > 0 ? `${name}(` : `${name}()`,
    detail: signatureOf(name),
  };
});

export const xpathEngine: Engine = {
  check: (expression) => void readXPath(expression),
  run(query) {
    const expr = readXPath(query.expression);
    const { matches, hints } = evaluate(expr, query);
    if (query.explains === false || !looksEmpty(matches)) return { matches, hints, corrections: [] };
    const explanation = explainEmptyXPath(expr, query);
    return { ...explanation, matches, hints: [...explanation.hints, ...hints] };
  },
  textOf: (tree, node, atLeast) => tree.value(node, atLeast),
  complete: (query, cursor) => completeXPath(query, cursor, FUNCTION_OFFERS),
};

export function explainEmptyXPath(expr: Expr, query: Query): Omit<Answer, 'matches'> {
  return usesNamespaceAxis(expr) ? { hints: [], corrections: [] } : explainEmpty(expr, query, NOTATION);
}

/** Also serves XPath 3.1: what does not parse as 1.0 is completed from the longest ending that does. */
export function completeXPath(query: Query, cursor: number, functions: Offer[]): Completion[] {
  const unfinished = finish(query.expression, cursor, false);
  const before = unfinished.finished.slice(0, unfinished.start + 1);
  const starts = [0, ...Array.from(before.matchAll(PATH_STARTS), ({ index }) => index).slice(-MAX_PATH_STARTS)];
  let items: Completion[] | undefined;
  for (const start of starts) {
    // Blanking the beginning keeps every offset.
    const ending = finish(' '.repeat(start) + query.expression.slice(start), cursor, false);
    const expr = attempt(() => parseXPath(ending.finished));
    if (expr instanceof QueryError) continue;
    items = complete(expr, ending, query, NOTATION, functions);
    // A keyword before a slash, as in `in //a`, parses as a step that leads nowhere.
    if (start === 0 || items.some(({ count }) => count)) break;
  }
  return items ?? (unfinished.typed ? narrow(functions, unfinished) : []);
}

/** `count(//itme)` deserves the same help as `//itme`. */
export function looksEmpty(matches: ArrayLike<Match>): boolean {
  const first = matches[0];
  return first === undefined || (typeof first !== 'number' && EMPTY_SCALARS.includes(first.text));
}
