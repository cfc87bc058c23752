// Reads a tag that saxes rejected: says in plain words what is wrong, and passes on what was probably meant.
import { matchAt, NAME, NAME_HERE, reportForbidden, SPACE, sticky } from '../characters';
import { Cursor } from '../cursor';
import type { Span } from '../node';
import type { AttributeToken, TagEnd, TokenSink } from './tokens';

const END_TAG = sticky(`</${SPACE}*(${NAME})?[^<>]*(>?)`);
const EQUALS = sticky(`${SPACE}*=${SPACE}*`);
/** It matches nothing where the `>` is missing. */
const TAG_END = sticky('/?>|(?=<|$)');
const BARE_VALUE = sticky('(?:[^ \\t\\r\\n<>/]|/(?!>))*');
const UNCLOSED_VALUE = sticky('(?:[^\\r\\n<>/]|/(?!>))*');
const AFTER_VALUE = sticky(`${SPACE}*/?>|${SPACE}+${NAME}${SPACE}*=`);

/** Takes the offset of a `<`, and returns where sound text resumes. */
export function recoverTag(text: string, start: number, sink: TokenSink): number {
  if (text.slice(start, start + '<!DOCTYPE'.length).toUpperCase() === '<!DOCTYPE') return sink.doctype(start);
  if (text.startsWith('</', start)) return recoverEndTag(text, start, sink);
  if (matchAt(NAME_HERE, text, start + 1)) return new StartTagReader(text, start).read(sink);
  const message = text.startsWith('<!', start)
    ? 'Expected "<!--" or "<![CDATA[".'
    : 'Expected a tag name after "<". For the character itself, write "&lt;".';
  sink.error('syntax', message, start, start + 1);
  sink.text(start, start + 1, 'plain');
  return start + 1;
}

function recoverEndTag(text: string, start: number, sink: TokenSink): number {
  const [tag, name = '', closer] = matchAt(END_TAG, text, start)!;
  let message = `The end tag </${name}> can hold nothing but its name.`;
  if (!name) message = 'Expected an element name after "</".';
  else if (!closer) message = `The end tag </${name}> lacks its ">".`;
  sink.error('syntax', message, start, start + tag.trimEnd().length);
  sink.endTag(name, start, start + tag.length, true);
  return start + tag.length;
}

class StartTagReader extends Cursor {
  private readonly attributes: AttributeToken[] = [];
  private firstFault: (Span & { message: string }) | undefined;

  read(sink: TokenSink): number {
    const start = this.at++;
    const name = this.take(NAME_HERE);
    for (let spaced = this.skipSpace(); !this.sees(TAG_END); spaced = this.skipSpace()) this.attribute(spaced);
    const tagEnd = this.take(TAG_END) as TagEnd;
    this.report(`The tag <${name}> lacks its ">".`, start, start + 1 + name.length);
    const fault = this.firstFault!;
    sink.error('syntax', fault.message, fault.start, fault.end);
    sink.startTag(name, this.attributes, start, this.at, tagEnd, true);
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
    if (lessThan >= 0) this.report('An attribute value cannot hold "<". Write "&lt;".', this.at + lessThan);
    reportForbidden(value, this.at, (message, at) => this.report(message, at));
    this.at = close + 1;
  }

  private unexpectedCharacter(): void {
    const character = String.fromCodePoint(this.text.codePointAt(this.at)!);
    reportForbidden(character, this.at, (message, at) => this.report(message, at));
    const unexpected = `Unexpected ${character === '"' ? 'quote' : `"${character}"`} in a tag.`;
    this.report(character === '/' ? 'Expected ">" after "/".' : unexpected, this.at, this.at + character.length);
    this.at += character.length;
  }

  /** Later faults in a tag mostly follow from the first. */
  private report(message: string, start: number, end = start + 1): void {
    this.firstFault ??= { message, start, end };
  }
}
