// XGen paths: div#main/ul.nav{lang=en}/li[3]
import { QueryError } from '../query/engine';
import { FORBIDDEN_CHARACTER, forbiddenCharacterMessage, isQualifiedName, matchAt, sticky } from '../tree/characters';
import { formatCount, LIMITS } from '../tree/limits';

const MAX_ELEMENTS = 100_000;

const QUOTED = sticky(`'(?:[^']|'')*'|"(?:[^"]|"")*"`);
const BARE_WORD = sticky(`[^\\s/#.{}[\\]'"=,]+`);
const BARE_KEY = sticky(`[^\\s{}'"=,]+`);
const BARE_VALUE = sticky('[^,}]*');
const DIGITS = sticky('[0-9]+');
const SPACES = sticky('\\s*');

export interface XGenStep {
  name: string;
  attributes: Map<string, string>;
  repeats: number;
}

/** Throws a QueryError with offsets into the path. */
export function parseXGen(path: string): XGenStep[] {
  return new XGenParser(path).path();
}

class XGenParser {
  private at = 0;

  constructor(private readonly text: string) {}

  path(): XGenStep[] {
    const { text } = this;
    if (text.length > LIMITS.expressionLength) {
      this.fail(`The path is longer than the limit of ${formatCount(LIMITS.expressionLength)} characters.`);
    }
    const forbidden = FORBIDDEN_CHARACTER.exec(text);
    if (forbidden) this.fail(forbiddenCharacterMessage(forbidden[0].codePointAt(0)!), (this.at = forbidden.index));
    const steps: XGenStep[] = [];
    let [onLevel, total] = [1, 0];
    do {
      const start = this.at;
      const step = this.step();
      onLevel *= step.repeats;
      total += onLevel;
      if (total > MAX_ELEMENTS) {
        this.fail(`The path makes more elements than the limit of ${formatCount(MAX_ELEMENTS)}.`, start);
      }
      steps.push(step);
    } while (this.take('/'));
    if (this.at < text.length) this.fail('Expected "/", "#id", ".class", "{name=value}" or "[count]".');
    return steps;
  }

  private step(): XGenStep {
    const step: XGenStep = { name: this.name(BARE_WORD, 'an element name'), attributes: new Map(), repeats: 1 };
    const { attributes } = step;
    for (let start = this.at; ; start = this.at) {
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
      const value = this.take('=') ? (this.quoted() ?? this.match(BARE_VALUE)!.trim()) : '';
      this.set(attributes, name, value, start);
    } while (this.take(','));
    if (!this.take('}')) this.fail('Expected "," or "}".');
  }

  /** Classes add up. */
  private set(attributes: Map<string, string>, name: string, value: string, start: number): void {
    const earlier = attributes.get(name);
    if (earlier !== undefined && name !== 'class') this.fail(`The attribute ${name} is given twice.`, start);
    attributes.set(name, earlier ? `${earlier} ${value}` : value);
  }

  private count(): number {
    this.match(SPACES);
    const start = this.at;
    const count = Number(this.match(DIGITS) ?? 0);
    if (count < 1) this.fail('Expected a count of 1 or more, as in li[3].', start);
    if (!this.take(']')) this.fail('Expected "]".');
    return count;
  }

  private name(bare: RegExp, expected: string): string {
    this.match(SPACES);
    const start = this.at;
    const name = this.word(bare, expected);
    return isQualifiedName(name) ? name : this.fail(`"${name}" is not a valid XML name.`, start);
  }

  private word(bare: RegExp, expected: string): string {
    return this.quoted() ?? this.match(bare) ?? this.fail(`Expected ${expected}.`);
  }

  /** A doubled quote stands for one. */
  private quoted(): string | undefined {
    this.match(SPACES);
    const quote = this.text[this.at];
    if (quote !== "'" && quote !== '"') return undefined;
    const written = this.match(QUOTED) ?? this.fail(`This ${quote} is not closed.`);
    return written.slice(1, -1).replaceAll(quote + quote, quote);
  }

  private take(token: string): boolean {
    this.match(SPACES);
    if (this.text[this.at] !== token) return false;
    this.at++;
    return true;
  }

  private match(pattern: RegExp): string | undefined {
    const found = matchAt(pattern, this.text, this.at)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  private fail(message: string, start = this.at): never {
    throw new QueryError(message, start, Math.min(Math.max(this.at, start + 1), this.text.length));
  }
}
