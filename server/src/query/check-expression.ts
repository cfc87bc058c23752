// Among many documents, an error may be the expression's, or only say that the expression is not meant for this one.
import type { Failure } from '../protocol';
import { parse } from '../tree/parse';
import { attempt } from './engine';
import { ENGINES } from './engines';
import { blamingEscapes } from './escaped-expression';
import { checkQuery, checkSyntax, failureOf, type DialectQuery } from './run-query';

/** The fault that the expression has whatever the document. It runs nothing, so it is always quick. */
export function errorInExpression({
  expression,
  dialect = 'auto',
  variables = {},
}: Pick<DialectQuery, 'expression' | 'dialect' | 'variables'>): Failure | undefined {
  const query = { tree: parse('<_/>'), expression, dialect, variables };
  try {
    checkQuery(query);
    // A dotted name is GPath only where no element bears it.
    if (dialect === 'auto' && !attempt(() => ENGINES.xpath.check(expression, variables))) return undefined;
    checkSyntax(query);
    return undefined;
  } catch (error) {
    return failureOf(blamingEscapes(error, expression, (other) => checkSyntax({ ...query, expression: other })));
  }
}
