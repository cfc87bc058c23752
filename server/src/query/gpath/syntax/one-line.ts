import { attempt, QueryError } from '../../engine';
import { applyReplacements, type Replacement } from '../notes';
import type { Expression } from './ast';
import { withoutPreamble } from './pasted';
import { ScriptParser } from './script';

/** The same script without line ends and comments. Undefined if it cannot be read. */
export function scriptOnOneLine(script: string): string | undefined {
  const joined = attempt(() => new LineJoiner(withoutPreamble(script).replace(/\r\n?/g, '\n'), []).joined());
  return joined instanceof QueryError ? undefined : joined;
}

/** Only the parser knows which line ends separate statements, and which lie in strings. */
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
