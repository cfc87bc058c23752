import { matchAt, NAME, NAME_HERE, reportForbidden, SPACE, sticky } from '../characters';
import { TagEnd, type AttributeToken, type TokenSink } from './tokens';

const SPACES = sticky(`${SPACE}*`);
const EQUALS = sticky(`${SPACE}*=${SPACE}*`);
const CLOSER = sticky('/?>');
const BARE_VALUE = sticky('(?:[^ \\t\\r\\n<>/]|/(?!>))*');
const UNCLOSED_VALUE = sticky('(?:[^\\r\\n<>/]|/(?!>))*');
const AFTER_VALUE = sticky(`${SPACE}*/?>|${SPACE}+${NAME}${SPACE}*=`);

/** Reads the faulty start tag at `start`, reports its first fault, and returns its end. */
export function recoverStartTag(text: string, start: number, sink: TokenSink): number {
  return new StartTagReader(text, start, sink).read();
}

class StartTagReader {
  private readonly attributes: AttributeToken[] = [];
  private at: number;
  private reported = false;

  constructor(
    private readonly text: string,
    private readonly start: number,
    private readonly sink: TokenSink,
  ) {
    this.at = start + 1;
  }

  read(): number {
    const name = this.take(NAME_HERE);
    let how: TagEnd | undefined;
    while (how === undefined) {
      const spaced = this.take(SPACES) !== '';
      const closer = this.take(CLOSER);
      if (closer) how = closer === '>' ? TagEnd.Open : TagEnd.SelfClosing;
      else if (this.at >= this.text.length || this.text[this.at] === '<') how = TagEnd.Missing;
      else this.attribute(spaced);
    }
    this.report(`The tag <${name}> lacks its ">".`, this.start, this.start + 1 + name.length);
    this.sink.startTag(name, this.attributes, this.start, this.at, how, true);
    return this.at;
  }

  private attribute(spaced: boolean): void {
    const start = this.at;
    const name = this.take(NAME_HERE);
    if (!name) return this.unexpectedCharacter();
    if (!spaced) this.report(`Expected a space before the attribute ${name}.`, start, this.at);
    if (!this.take(EQUALS)) return this.report(`The attribute ${name} needs a value: ${name}="".`, start, this.at);
    const quote = this.text[this.at];
    if (quote === '"' || quote === "'") {
      this.quotedValue(name, quote);
    } else {
      this.take(BARE_VALUE);
      this.report(`The value of ${name} needs quotes.`, start, this.at);
    }
    this.attributes.push({ name, start, end: this.at, encoded: true });
  }

  private quotedValue(name: string, quote: string): void {
    const { text } = this;
    const open = this.at++;
    const close = text.indexOf(quote, this.at);
    const value = close < 0 ? '' : text.slice(this.at, close);
    const lessThan = value.indexOf('<');
    const fitsHere = matchAt(AFTER_VALUE, text, close + 1) !== null;
    const opensAnotherValue = value.endsWith('=') && (lessThan >= 0 || (!fitsHere && value.includes(' ')));
    if (close < 0 || opensAnotherValue || (lessThan >= 0 && (!fitsHere || value.lastIndexOf('>', lessThan) >= 0))) {
      // In `a="1 b="2"` the value stops before the next attribute.
      if (opensAnotherValue && lessThan < 0) this.at += value.lastIndexOf(' ');
      else this.take(UNCLOSED_VALUE);
      return this.report(`The value of ${name} lacks its closing ${quote}.`, open, this.at);
    }
    if (lessThan >= 0) this.reportCharacter('An attribute value cannot hold "<". Write "&lt;".', this.at + lessThan);
    reportForbidden(value, this.at, (message, at) => this.reportCharacter(message, at));
    this.at = close + 1;
  }

  private unexpectedCharacter(): void {
    const character = String.fromCodePoint(this.text.codePointAt(this.at)!);
    reportForbidden(character, this.at, (message, at) => this.reportCharacter(message, at));
    const unexpected = `Unexpected ${character === '"' ? 'quote' : `"${character}"`} in a tag.`;
    this.report(character === '/' ? 'Expected ">" after "/".' : unexpected, this.at, this.at + character.length);
    this.at += character.length;
  }

  private take(pattern: RegExp): string {
    const taken = matchAt(pattern, this.text, this.at)?.[0] ?? '';
    this.at += taken.length;
    return taken;
  }

  private reportCharacter(message: string, offset: number): void {
    this.report(message, offset, offset + 1);
  }

  /** Later faults in a tag mostly follow from the first. */
  private report(message: string, start: number, end: number): void {
    if (!this.reported) this.sink.error('syntax', message, start, end);
    this.reported = true;
  }
}
