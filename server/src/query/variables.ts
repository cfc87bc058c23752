// Variables that the caller gives. A value is untyped text, as a node's is.
import { XenError } from '../tree/errors';
import type { Span } from '../tree/node';
import { type Hint, QueryError, replaceSpan, type Variables } from './engine';
import { nearest } from './nearest';

const UNBOUND_VARIABLE = 'XPST0008';

export function valueOfVariable(variables: Variables | undefined, name: string): string | undefined {
  if (!variables || !Object.hasOwn(variables, name)) return undefined;
  // Plain JavaScript and JSON bring numbers, whatever the type says.
  const value: unknown = variables[name];
  if (['string', 'number', 'bigint', 'boolean'].includes(typeof value)) return String(value);
  throw new XenError(`The value of the variable ${name} must be text.`);
}

/** The value of the `$name` at a span of the expression. Without any variables, only the syntax is being checked. */
export function requireVariable(given: Variables | undefined, name: string, expression: string, span: Span): string {
  const value = given ? valueOfVariable(given, name) : '';
  if (value !== undefined) return value;
  const known = Object.keys(given!);
  // A hyphen is part of a name, so `$n-1` subtracts nothing.
  const minuend = known.find((each) => name.startsWith(each) && /^-\d*$/.test(name.slice(each.length)));
  const near = minuend ? `${minuend} ${name.slice(minuend.length)}` : nearest(name, known);
  const message = `The variable $${name} has no value.${near ? ` Did you mean $${near}?` : ''}`;
  const correction = near && replaceSpan(expression, span, `$${near}`);
  throw new QueryError(message, span.start, span.end, correction, UNBOUND_VARIABLE);
}

/** For a predicate that is nothing but the given variable at this span. */
export function positionHint(expression: string, { start, end }: Span): Hint {
  const variable = expression.slice(start, end);
  const text = `${variable} is text, so [${variable}] picks no position. Write [number(${variable})] for that.`;
  return { code: 'pitfall', text };
}
