// An expression that was copied out of XSLT or other XML, references and all.
import { attempt, QueryError } from './engine';

const REFERENCE = /&(?:(lt|gt|amp|quot|apos)|#(\d{1,7})|#x([\da-fA-F]{1,6}));/g;
export const PREDEFINED: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const LAST_CODE_POINT = 0x10ffff;
/** XML inside XML is escaped twice. */
const MAX_LAYERS = 3;

function unescaped(expression: string): string {
  return expression.replace(REFERENCE, (whole, name?: string, decimal?: string, hex?: string) => {
    if (name) return PREDEFINED[name];
    const code = decimal ? Number(decimal) : parseInt(hex!, 16);
    return code > LAST_CODE_POINT ? whole : String.fromCodePoint(code);
  });
}

/** The expression with one layer of escaping less, then with two, and so on. Empty if it has no reference. */
export function unescapings(expression: string, layers = MAX_LAYERS): string[] {
  const next = unescaped(expression);
  return layers === 0 || next === expression ? [] : [next, ...unescapings(next, layers - 1)];
}

export function escapingHint(expression: string): string {
  const [reference] = expression.match(REFERENCE)!;
  return `The expression is escaped as in XML, where ${reference} stands for ${unescaped(reference)}.`;
}

/** Gives a clearer error if XML escaping caused the syntax error. `check` throws a QueryError for bad syntax. */
export function blamingEscapes(error: unknown, expression: string, check: (expression: string) => void): unknown {
  const layers = unescapings(expression);
  const isValid = (candidate: string): boolean => !attempt(() => check(candidate));
  if (!(error instanceof QueryError) || layers.length === 0 || isValid(expression)) return error;
  const references = [...expression.matchAll(REFERENCE)];
  const atError = references.find(({ 0: text, index }) => index <= error.start && error.start < index + text.length);
  const correction = layers.find(isValid) ?? (atError && layers[0]);
  if (correction === undefined) return error;
  const { 0: text, index } = atError ?? references[0];
  return new QueryError(escapingHint(text), index, index + text.length, correction, error.code);
}
