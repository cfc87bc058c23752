// A query over many documents must tell a wrong expression from one that only does not suit some document.
import type { Failure } from '../protocol';
import { parse } from '../tree/parse';
import { attempt } from './engine';
import { ENGINES } from './engines';
import { blamingEscapes } from './escaped-expression';
import { checkQuery, checkSyntax, failureOf, type DialectQuery } from './run-query';

/** The error that the expression would have with any document. It runs nothing, so it is always quick. */
export function errorInExpression(
  asked: Pick<DialectQuery, 'expression' | 'dialect' | 'variables'>,
): Failure | undefined {
  const { expression, dialect = 'auto', variables = {} } = asked;
  const query = { tree: parse('<_/>'), expression, dialect, variables };
  try {
    checkQuery(query);
    // A dotted name is GPath only if no element has that name.
    if (dialect === 'auto' && !attempt(() => ENGINES.xpath.check(expression, variables))) return undefined;
    checkSyntax(query);
    return undefined;
  } catch (error) {
    return failureOf(blamingEscapes(error, expression, (other) => checkSyntax({ ...query, expression: other })));
  }
}
