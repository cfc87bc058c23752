import { DOCUMENT } from '../../tree/node';
import { complete } from '../assist/complete';
import { explainEmpty } from '../assist/explain';
import type { Notation } from '../assist/probe';
import { finish } from '../assist/unfinished';
import { attempt, type Engine, type Query, QueryError } from '../engine';
import type { Path, Step } from '../xpath/ast';
import { evaluate } from '../xpath/evaluate';
import { ownText } from '../xpath/node-values';
import { dotPathName, isDotPath } from './notation';
import { parseXenPath, type XenPath } from './parser';

export const xenEngine: Engine = {
  check: (expression, variables) => void parseXenPath(expression, variables),
  run(query) {
    const parsed = parseXenPath(query.expression, query.variables ?? {});
    const rooted = startingAtRoot(query, parsed);
    const { matches } = evaluate(rooted.context === undefined ? fromEveryRoot(parsed.path) : parsed.path, rooted);
    if (query.explains === false || matches.length > 0) return { matches, hints: [], corrections: [] };
    return { matches, ...explainEmpty(parsed.path, rooted, notationOf(parsed)) };
  },
  textOf: (tree, node) => ownText(tree, node),
  complete(query, cursor) {
    const unfinished = finish(query.expression, cursor, isDotPath(`${query.expression.slice(0, cursor)}x`));
    const parsed = attempt(() => parseXenPath(unfinished.finished, query.variables));
    if (parsed instanceof QueryError) return [];
    return complete(parsed.path, unfinished, startingAtRoot(query, parsed), notationOf(parsed));
  },
};

/** Without a context, the path starts at every root. */
export function startingAtRoot(query: Query, { isAbsolute }: XenPath): Query {
  return isAbsolute || query.context === DOCUMENT ? { ...query, context: undefined } : query;
}

function fromEveryRoot(path: Path): Path {
  const nowhere = { start: path.start, end: path.start };
  const test = { type: 'name', prefix: '', local: '*', ...nowhere } as const;
  const steps: Step[] = [{ axis: 'child', test, predicates: [], ...nowhere }, ...path.steps];
  return { ...path, from: 'document', steps };
}

export function notationOf({ usesDots }: XenPath): Notation {
  return { isXen: true, usesDots, writeName: usesDots ? dotPathName : (name) => name };
}
