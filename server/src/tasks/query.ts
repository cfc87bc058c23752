import type { CompleteParams, CompleteResult, QueryParams, QueryResult, RangesResult } from '../protocol';
import { likeliestFirst } from '../query/assist/complete';
import { completeQuery } from '../query/complete-query';
import { isNode, type Match } from '../query/engine';
import { runWithRounding } from '../query/rounding';
import { runQuery } from '../query/run-query';
import { limitingElements } from '../query/within';
import { looksEmpty } from '../query/xpath';
import { hintsOf, itemMaker, queryOf } from './questions';
import { newTask } from './task';

const DEFAULT_LIMIT = 1000;

export const queryTask = newTask<QueryParams, Omit<QueryResult, 'version'>>('query', (tree, params) => {
  const query = queryOf(tree, params);
  const { matches, hints, ...rest } = runWithRounding(query);
  const items = pageOf(matches, params, DEFAULT_LIMIT).map(itemMaker(tree, rest.dialect, params));
  const limitedTo = limitingElements(query).length;
  return {
    ...rest,
    ...hintsOf(hints),
    total: matches.length,
    items,
    ...(matches.length === 1 && looksEmpty(matches) && { looksEmpty: true }),
    wellFormed: tree.wellFormed,
    ...(tree.readAs === 'html' && { html: true }),
    ...(tree.errors.length > 0 && !tree.wellFormednessError() && { hasOnlySlips: true }),
    ...(limitedTo > 0 && { limitedTo }),
  };
});

export const rangesTask = newTask<QueryParams, Omit<RangesResult, 'version'>>('ranges', (tree, params) => {
  const { matches, error } = runQuery({ ...queryOf(tree, params), explains: false });
  const ranges: number[] = [];
  for (const node of pageOf(matches, params, Infinity).filter(isNode)) {
    const { start, end } = tree.lines.rangeOf(tree.span(node));
    ranges.push(start.line, start.character, end.line, end.character);
  }
  return { ranges, total: matches.length, error };
});

export const completeTask = newTask<Omit<CompleteParams, 'uri'>, CompleteResult>('complete', (tree, params) => {
  const { length } = params.expression;
  const cursor = Math.max(0, Math.min(params.cursor ?? length, length));
  const { dialect, items } = completeQuery(queryOf(tree, params), cursor);
  // The offers may come from several dialects, each in an order of its own.
  const typed = params.expression.slice(items[0]?.start ?? cursor, cursor).replace(/^['"]/, '');
  return { dialect, items: likeliestFirst(items, typed) };
});

function pageOf(matches: ArrayLike<Match>, { offset, limit }: QueryParams, defaultLimit: number): Match[] {
  const first = Math.max(Math.floor(offset ?? 0), 0);
  const length = Math.max(Math.min(limit ?? defaultLimit, matches.length - first), 0);
  return Array.from({ length }, (_, n) => matches[first + n]);
}
