import type { CompleteResult, Completion, Dialect } from '../protocol';
import { finish } from './assist/complete';
import { chooseDialect } from './choose-dialect';
import { ENGINES } from './engines';
import { checkQuery, type DialectQuery } from './run-query';
import { limited } from './within';
import { isDotPath } from './xen/parser';

/** What could stand at `cursor`. Throws a XenError past a limit. */
export function completeQuery(asked: DialectQuery, cursor: number): CompleteResult {
  checkQuery(asked);
  const { query } = limited(asked);
  const { dialect = 'auto' } = query;
  const dialects = dialect === 'auto' ? likelyDialects(query, cursor) : [dialect];
  const results = dialects.map((each) => ({ dialect: each, items: ENGINES[each].complete(query, cursor) }));
  const offered = new Map<string, Completion>();
  for (const item of results.flatMap(({ items }) => items)) if (!offered.has(item.text)) offered.set(item.text, item);
  // What the document holds comes before the language's own words.
  const items = [...offered.values()].sort((a, b) => Number(b.count !== undefined) - Number(a.count !== undefined));
  return { dialect: (results.find((result) => result.items.length > 0) ?? results[0]).dialect, items };
}

function likelyDialects(query: DialectQuery, cursor: number): Dialect[] {
  const { finished, start, typed } = finish(query.expression, cursor, true);
  // The first word may yet become the root element, one of its children or a function.
  if (/^\s*\/?$/.test(query.expression.slice(0, start))) return ['xpath31', 'xen'];
  const dialect = chooseDialect({ ...query, expression: finished });
  // A dot path turns into GPath as soon as it calls a method.
  if (dialect === 'xen' && isDotPath(finished) && typed && finished[start - 1] === '.') return ['xen', 'gpath'];
  // XPath 3.1 offers all that 1.0 does.
  return [dialect === 'xpath' ? 'xpath31' : dialect];
}
