import { getOrInsert } from '../tree/collections';
import { attempt, QueryError, type Variables } from './engine';

/** Enough for the rules of a few sheets, which take turns on each file. */
const MAX_KEPT = 256;

/** Caches a parser, since a search of many files parses the expression again for each. Never change a result. */
export function keepingRecent<Parsed>(
  parse: (expression: string, variables?: Variables) => Parsed,
): (expression: string, variables?: Variables) => Parsed {
  const recent = new Map<string, Parsed | QueryError>();
  return (expression, variables) => {
    if (recent.size > MAX_KEPT) recent.clear();
    const key = `${variables ? JSON.stringify(variables) : ''} ${expression}`;
    const parsed = getOrInsert(recent, key, () => attempt(() => parse(expression, variables)));
    if (parsed instanceof QueryError) throw parsed;
    return parsed;
  };
}
