// An expression of several lines, for a box that has only one.
import { scriptOnOneLine } from './gpath/syntax/one-line';

const COMMENT_OR_STRING_OR_SPACE = /\(:[^]*?:\)|(?:'[^']*')+|(?:"[^"]*")+|\s+/g;
const LINE_END = /[\r\n]/;

export function onOneLine(expression: string, isGroovy: boolean): string {
  const script = isGroovy ? scriptOnOneLine(expression) : undefined;
  if (script !== undefined) return script;
  return expression.trim().replace(COMMENT_OR_STRING_OR_SPACE, (found) => {
    if (!LINE_END.test(found)) return found;
    return /^['"]/.test(found) && !isGroovy ? spelledOut(found) : found.replace(/\s+/g, ' ');
  });
}

/** XPath's strings have no escapes. */
function spelledOut(literal: string): string {
  const [quote] = literal;
  const pieces = literal.slice(1, -1).match(/[\r\n]|[^\r\n]+/g)!;
  const terms = pieces.map((piece) =>
    LINE_END.test(piece) ? `codepoints-to-string(${piece.charCodeAt(0)})` : quote + piece + quote,
  );
  return terms.length === 1 ? terms[0] : `concat(${terms.join(', ')})`;
}
