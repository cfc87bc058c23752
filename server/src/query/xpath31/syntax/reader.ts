// Tokens and names.
import { NC_NAME, sticky } from '../../../tree/characters';
import { getOrInsert } from '../../../tree/collections';
import { type Span, XMLNS_NAMESPACE } from '../../../tree/node';
import { QueryError, unclosedString } from '../../engine';
import { ExpressionReader } from '../../expression-reader';
import { normalizeSpace } from '../../xpath/strings';
import { QName, STANDARD_PREFIXES } from '../model/atomics';
import { errorAt } from '../model/errors';

const BRACED_URI = 'Q\\{[^{}]*\\}';
export const LOCAL_NAME = sticky(NC_NAME);
export const NAME = sticky(`(?:${BRACED_URI}|${NC_NAME}:)?${NC_NAME}`);
export const NAME_TEST = sticky(`(?:${BRACED_URI}|${NC_NAME}:)(?:${NC_NAME}|\\*)|\\*:${NC_NAME}|${NC_NAME}|\\*`);

/** A name as it is written. `uri` is that of `Q{uri}local`. */
export interface WrittenName extends Span {
  prefix: string;
  local: string;
  uri?: string;
}

/** Gives the URI of a prefix that stands at `start`, or throws. */
export type PrefixResolver = (prefix: string, start: number) => string;

export abstract class Reader extends ExpressionReader {
  /** What the prolog has declared. */
  namespaces = new Map<string, string>();
  private readonly tokenStarts = new Map<number, number>();

  constructor(
    text: string,
    protected readonly resolvePrefix: PrefixResolver,
  ) {
    super(text);
  }

  get next(): number {
    return getOrInsert(this.tokenStarts, this.at, () => this.afterSpace(this.at));
  }

  /** Whether these tokens come next. A word must be whole. */
  protected sees(...tokens: (string | RegExp)[]): boolean {
    const { at } = this;
    const isThere = this.takes(...tokens);
    this.at = at;
    return isThere;
  }

  /** Takes all of them, or none. */
  protected takes(...tokens: (string | RegExp)[]): boolean {
    const { at } = this;
    const isWord = (token: string | RegExp): boolean => typeof token === 'string' && /^[a-z]/.test(token);
    const isThere = tokens.every((it) => (isWord(it) ? this.take(LOCAL_NAME) === it : this.take(it) !== undefined));
    if (!isThere) this.at = at;
    return isThere;
  }

  protected word(word: string): void {
    if (!this.takes(word)) this.fail(`'${word}'`);
  }

  /** The error spans what has been taken since `start`. */
  protected reject(start: number, code: string, message: string): never {
    throw errorAt(this.spanFrom(start), code, message);
  }

  /** Items between commas, up to a closing bracket. */
  protected listUpTo<T>(bracket: string, read: () => T): T[] {
    if (this.take(bracket)) return [];
    const items = this.list(read);
    this.close(bracket, `',' or '${bracket}'`);
    return items;
  }

  protected list<T>(read: () => T, separator = ','): T[] {
    const items = [read()];
    while (this.take(separator)) items.push(read());
    return items;
  }

  protected string(): string {
    const quote = this.peek(/["']/y) ?? this.fail('a string');
    const start = this.next;
    let end = start;
    do end = this.text.indexOf(quote, end + 1) + 1;
    while (end > 0 && this.text[end] === quote);
    if (end === 0) throw unclosedString(this.text, start, quote);
    this.at = end;
    return this.text.slice(start + 1, end - 1).replaceAll(quote + quote, quote);
  }

  protected name(expected: string, pattern = NAME): WrittenName {
    const start = this.next;
    const [, uri, prefix = '', local] = /^(?:Q\{([^}]*)\}|([^:]*):)?(.*)$/s.exec(this.expect(pattern, expected))!;
    const name = { prefix, local, uri: uri && normalizeSpace(uri), ...this.spanFrom(start) };
    if (name.uri === XMLNS_NAMESPACE) throw errorAt(name, 'XQST0070', 'No node has a name in this namespace.');
    return name;
  }

  /** Of a function, a type or a variable. For these the standard prefixes mean what they always do. */
  protected resolved({ prefix, local, uri, start }: WrittenName, defaultUri = ''): QName {
    if (!prefix) return new QName(uri ?? defaultUri, local);
    const bound = this.namespaces.get(prefix) ?? STANDARD_PREFIXES.get(prefix) ?? this.resolvePrefix(prefix, start);
    return new QName(bound, local, prefix);
  }

  protected written({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  /** Comments nest. */
  private afterSpace(from: number): number {
    const { text } = this;
    let [at, depth, opening] = [from, 0, from];
    while (at < text.length) {
      if (text.startsWith('(:', at)) [opening, at] = [depth++ === 0 ? at : opening, at + 2];
      else if (depth > 0 && text.startsWith(':)', at)) [depth, at] = [depth - 1, at + 2];
      else if (depth > 0 || ' \t\r\n'.includes(text[at])) at++;
      else break;
    }
    if (depth > 0) throw new QueryError('This comment lacks its closing :).', opening, text.length);
    return at;
  }
}
