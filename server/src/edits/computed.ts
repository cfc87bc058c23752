// Values that an expression works out from each match.
import { chooseDialect } from '../query/choose-dialect';
import type { Query } from '../query/engine';
import { ENGINES } from '../query/engines';
import { checkQuery, runQuery, textOf } from '../query/run-query';
import type { NodeId } from '../tree/node';
import { parse } from '../tree/parse';
import { XenError } from '../tree/xen-error';
import { checkCharacters } from './escape';
import { lineOf } from './targets';

/** `query` gives the namespaces and variables. Throws unless each node gets exactly one value. */
export function computeValues(expression: string, nodes: NodeId[], query: Query): string[] {
  const { tree } = query;
  const asked = { ...query, expression, explains: false, within: undefined };
  const dialect = chooseDialect({ ...asked, context: nodes[0] });
  return nodes.map((context, at) => {
    const { matches, error } = runQuery({
      ...asked,
      dialect,
      context,
      focus: { position: at + 1, size: nodes.length },
    });
    const refuse = (reason: string): never => {
      throw new XenError(`For the match on line ${lineOf(tree, context)}, ${expression} ${reason}`);
    };
    if (error) refuse(`fails: ${error.message}`);
    if (matches.length !== 1) refuse(`gives ${matches.length === 0 ? 'no value' : `${matches.length} values`}.`);
    const [match] = Array.from(matches);
    const value = textOf(tree, dialect, match);
    const isNumber = typeof match === 'object' && match.kind === 'number';
    if (isNumber && dialect === 'xpath' && /^-?\d+$/.test(value) && !Number.isSafeInteger(Number(value)))
      refuse(`gives about ${value}, which is too large to be exact.`);
    return isNumber && /NaN|INF|Infinity/.test(value) ? refuse(`gives ${value}.`) : checkCharacters(value);
  });
}

/** Throws a QueryError for bad syntax. The variables are not known yet. */
export function checkComputation(expression: string): void {
  const query = { tree: parse('<_/>'), expression, context: 1 };
  checkQuery(query);
  ENGINES[chooseDialect(query)].check(expression);
}
