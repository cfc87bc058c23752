// XGen paths: div#main/ul.nav{lang=en}/li[3]
import { QueryError } from '../query/engine';
import { ExpressionReader } from '../query/expression-reader';
import { formatCount } from '../shared/text';
import { isQualifiedName, matchAt, reportForbidden, sticky } from '../tree/characters';
import { getOrInsert } from '../tree/collections';
import { escapeAttribute } from './escape';
import { type NewContent, readFragmentFor } from './fragment';
import { checkLength } from './text-edits';

const MAX_ELEMENTS = 100_000;
/** Marks a tab stop. XML forbids this character, so no value holds it. */
const BLANK = '\uFFFF';

const QUOTED = sticky(`'(?:[^']|'')*'|"(?:[^"]|"")*"`);
const BARE_WORD = sticky(`[^\\s/#.{}[\\]'"=,]+`);
const BARE_KEY = sticky(`[^\\s{}'"=,]+`);
const BARE_VALUE = sticky('[^,}]*');
const DIGITS = sticky('[0-9]+');
const SPACES = sticky('\\s*');

interface XGenStep {
  name: string;
  attributes: Map<string, string>;
  repeats: number;
}

/** The path's elements, given the quote to put around their attributes. */
export function xgenContent(path: string, isHtml = false): (quote: string) => NewContent {
  const steps = new XGenParser(path).path();
  const contents = new Map<string, NewContent>();
  return (quote) => getOrInsert(contents, quote, () => readFragmentFor(isHtml, write(steps, quote), 'pretty'));
}

/** The path's elements as XML on one line. */
export function xgenXml(path: string): string {
  return write(new XGenParser(path).path(), '"');
}

/** In LSP's snippet syntax, with a tab stop in each empty attribute and each innermost element. */
export function xgenSnippet(path: string): string {
  let stops = 0;
  return write(new XGenParser(path).path(), '"', true)
    .replace(/[\\$}]/g, '\\$&')
    .replaceAll(BLANK, () => `\${${++stops}}`);
}

function write(steps: XGenStep[], quote: string, isSnippet = false): string {
  const blank = isSnippet ? BLANK : '';
  const lineBreak = (depth: number): string => (isSnippet ? `\n${'\t'.repeat(depth)}` : '');
  return steps.reduceRight((inner, { name, attributes, repeats }, depth) => {
    let element = `<${name}`;
    for (const [key, value] of attributes)
      element += ` ${key}=${quote}${escapeAttribute(value, quote) || blank}${quote}`;
    const content = inner ? lineBreak(depth + 1) + inner + lineBreak(depth) : blank;
    element += content ? `>${content}</${name}>` : '/>';
    checkLength((element.length + lineBreak(depth).length) * repeats);
    return element + (lineBreak(depth) + element).repeat(repeats - 1);
  }, '');
}

/** Throws a QueryError with offsets into the path. */
class XGenParser extends ExpressionReader {
  get next(): number {
    return this.at + matchAt(SPACES, this.text, this.at)![0].length;
  }

  path(): XGenStep[] {
    reportForbidden(this.text, 0, (message, offset) => this.reject(message, (this.at = offset)));
    const steps: XGenStep[] = [];
    let [onLevel, total] = [1, 0];
    do {
      const start = this.at;
      const step = this.step();
      onLevel *= step.repeats;
      total += onLevel;
      if (total > MAX_ELEMENTS) {
        this.reject(`The path makes more elements than the limit of ${formatCount(MAX_ELEMENTS)}.`, start);
      }
      steps.push(step);
    } while (this.take('/'));
    if (this.next < this.text.length) this.reject('Expected "/", "#id", ".class", "{name=value}" or "[count]".');
    return steps;
  }

  private step(): XGenStep {
    const step: XGenStep = { name: this.name(BARE_WORD, 'an element name'), attributes: new Map(), repeats: 1 };
    const { attributes } = step;
    for (let start = this.next; ; start = this.next) {
      if (this.take('#')) this.set(attributes, 'id', this.word(BARE_WORD, 'an id'), start);
      else if (this.take('.')) this.set(attributes, 'class', this.word(BARE_WORD, 'a class'), start);
      else if (this.take('{')) this.attributeList(attributes);
      else if (this.take('[')) step.repeats *= this.count();
      else return step;
    }
  }

  private attributeList(attributes: Map<string, string>): void {
    if (this.take('}')) return;
    do {
      const start = this.at;
      const name = this.name(BARE_KEY, 'an attribute name');
      const value = this.take('=') ? (this.quoted() ?? this.take(BARE_VALUE)!.trim()) : '';
      this.set(attributes, name, value, start);
    } while (this.take(','));
    if (!this.take('}')) this.reject('Expected "," or "}".');
  }

  /** Classes add up. */
  private set(attributes: Map<string, string>, name: string, value: string, start: number): void {
    const earlier = attributes.get(name);
    if (earlier !== undefined && name !== 'class') this.reject(`The attribute ${name} is given twice.`, start);
    attributes.set(name, earlier ? `${earlier} ${value}` : value);
  }

  private count(): number {
    const start = this.next;
    const count = Number(this.take(DIGITS) ?? 0);
    if (count < 1) this.reject('Expected a count of 1 or more, as in li[3].', start);
    if (!this.take(']')) this.reject('Expected "]".');
    return count;
  }

  private name(bare: RegExp, expected: string): string {
    const start = this.next;
    const name = this.word(bare, expected);
    return isQualifiedName(name) ? name : this.reject(`"${name}" is not a valid XML name.`, start);
  }

  private word(bare: RegExp, expected: string): string {
    return this.quoted() ?? this.take(bare) ?? this.reject(`Expected ${expected}.`);
  }

  /** A doubled quote stands for one. */
  private quoted(): string | undefined {
    const quote = this.text[this.next];
    if (quote !== "'" && quote !== '"') return undefined;
    const written = this.take(QUOTED) ?? this.reject(`This ${quote} is not closed.`);
    return written.slice(1, -1).replaceAll(quote + quote, quote);
  }

  private reject(message: string, start = this.next): never {
    throw new QueryError(message, start, Math.min(Math.max(this.at, start + 1), this.text.length));
  }
}
