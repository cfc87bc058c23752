// An expression of several lines, for a box that has only one.
import { attempt, QueryError } from './engine';
import { applyReplacements, type Replacement } from './gpath/notes';
import type { Expression } from './gpath/syntax/ast';
import { withoutPreamble } from './gpath/syntax/pasted';
import { ScriptParser } from './gpath/syntax/script';

const COMMENT_OR_STRING_OR_SPACE = /\(:[^]*?:\)|(?:'[^']*')+|(?:"[^"]*")+|\s+/g;
const LINE_END = /[\r\n]/;

export function onOneLine(expression: string, isGroovy: boolean): string {
  if (isGroovy) {
    const joined = attempt(() => new LineJoiner(withoutPreamble(expression).replace(/\r\n?/g, '\n'), []).joined());
    if (!(joined instanceof QueryError)) return joined;
  }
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

/** Removes a script's line ends and comments. Only the parser knows which line ends separate statements. */
class LineJoiner extends ScriptParser {
  private readonly replacements: Replacement[] = [];

  joined(): string {
    this.script();
    return applyReplacements(this.text, this.replacements).replace(/\n\s*/g, ' ').trim();
  }

  override take(token: string | RegExp): string | undefined {
    const { at: start, next: end } = this;
    const taken = super.take(token);
    if (taken !== undefined && /[\n/]/.test(this.text.slice(start, end)))
      this.replacements.push({ start, end, text: ' ' });
    return taken;
  }

  protected override goesOn(previous: Expression): boolean {
    const { at } = this;
    const isPartedByLine = this.isOnNewLine && !this.peek(';');
    const goesOn = super.goesOn(previous);
    if (goesOn && isPartedByLine) this.replacements.push({ start: at, end: at, text: ';' });
    return goesOn;
  }

  protected override string(): Expression {
    const string = super.string();
    const written = this.text.slice(string.start, string.end);
    for (const { 0: found, index } of written.matchAll(/\\[^]|\n/g)) {
      const start = string.start + index;
      const isReplaced = (): boolean =>
        this.replacements.some((replacement) => replacement.start <= start && start < replacement.end);
      if (found.endsWith('\n') && !isReplaced())
        this.replacements.push({ start, end: start + found.length, text: found === '\n' ? '\\n' : '' });
    }
    return string;
  }
}
