import { DOCUMENT, NONE } from '../../tree/node';
import { complete } from '../assist/complete';
import { explainEmpty } from '../assist/explain';
import type { Notation } from '../assist/probe';
import { finish } from '../assist/unfinished';
import { attempt, QueryError, type Engine, type Query } from '../engine';
import { evaluate } from '../xpath/evaluate';
import { ownText } from '../xpath/node-values';
import { dotPathName, isDotPath } from './notation';
import { parseXenPath, type XenPath } from './parser';

export const xenEngine: Engine = {
  check: (expression, variables) => void parseXenPath(expression, variables),
  run(query) {
    const parsed = parseXenPath(query.expression, query.variables ?? {});
    const rooted = startingAtRoot(query, parsed);
    if (!rooted) return { matches: [], hints: [], corrections: [] };
    const { matches } = evaluate(parsed.path, rooted);
    if (query.explains === false || matches.length > 0) return { matches, hints: [], corrections: [] };
    return { matches, ...explainEmpty(parsed.path, rooted, notationOf(parsed)) };
  },
  textOf: (tree, node) => ownText(tree, node),
  complete(query, cursor) {
    const unfinished = finish(query.expression, cursor, isDotPath(`${query.expression.slice(0, cursor)}x`));
    const parsed = attempt(() => parseXenPath(unfinished.finished, query.variables));
    if (parsed instanceof QueryError) return [];
    const rooted = startingAtRoot(query, parsed);
    return rooted ? complete(parsed.path, unfinished, rooted, notationOf(parsed)) : [];
  },
};

/** Undefined for a document without an element. */
function startingAtRoot(query: Query, { isAbsolute }: XenPath): Query | undefined {
  const { context = DOCUMENT, tree } = query;
  const start = isAbsolute || context === DOCUMENT ? tree.rootElement : context;
  return start === NONE ? undefined : { ...query, context: start };
}

function notationOf({ usesDots }: XenPath): Notation {
  return { isXen: true, usesDots, writeName: usesDots ? dotPathName : (name) => name };
}
