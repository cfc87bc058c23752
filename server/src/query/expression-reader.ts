import { formatCount } from '../shared/text';
import { getOrInsert } from '../tree/collections';
import { LIMITS } from '../tree/errors';
import type { Span } from '../tree/node';
import { attempt, QueryError, type Variables } from './engine';

export const TOO_LONG = `The expression is longer than the limit of ${formatCount(LIMITS.expressionLength)} characters.`;
export const TOO_DEEP = `The expression is nested deeper than the limit of ${LIMITS.expressionDepth}.`;

const WORD_OR_CHARACTER = /[\p{L}\p{N}_]+|[^]/uy;

/** Enough for the rules of a few sheets, which take turns on each file. */
const MAX_KEPT = 256;

/** A cursor for languages in which a token's meaning depends on its place, so that the parser says what may come. */
export abstract class ExpressionReader {
  /** The end of what has been taken. */
  at = 0;
  private depth = 0;

  constructor(
    readonly text: string,
    maxLength: number = LIMITS.expressionLength,
  ) {
    if (text.length > maxLength) throw new QueryError(TOO_LONG, maxLength, text.length);
  }

  /** Where the next token starts, after spaces and comments. */
  abstract get next(): number;

  /** The next token, if it is this one. A pattern must be sticky. */
  peek(token: string | RegExp, start = this.next): string | undefined {
    if (typeof token === 'string') return this.text.startsWith(token, start) ? token : undefined;
    token.lastIndex = start;
    return token.exec(this.text)?.[0];
  }

  take(token: string | RegExp): string | undefined {
    const found = this.peek(token);
    if (found !== undefined) this.at = this.next + found.length;
    return found;
  }

  expect(token: string | RegExp, expected = `'${token}'`): string {
    return this.take(token) ?? this.fail(expected);
  }

  /** Takes a closing bracket. If the expression ends first, the correction adds it. */
  close(bracket: string, expected = `'${bracket}'`): void {
    if (!this.take(bracket)) this.fail(expected, this.next === this.text.length ? this.text + bracket : undefined);
  }

  fail(expected: string, correction?: string): never {
    throw unexpected(expected, this.peek(WORD_OR_CHARACTER) ?? '', this.next, correction);
  }

  /** From `start` to the end of what has been taken. */
  spanFrom(start: number): Span {
    return { start, end: this.at };
  }

  nested<T>(read: () => T): T {
    this.checkDepth(this.depth++);
    const result = read();
    this.depth--;
    return result;
  }

  /** Also for a chain such as `a(b)(c)`, in which each link nests the one before it. */
  protected checkDepth(depth: number): void {
    if (depth > LIMITS.expressionDepth) throw new QueryError(TOO_DEEP, this.next);
  }
}

export function unexpected(expected: string, found: string, start: number, correction?: string): QueryError {
  const instead = found ? `found '${found}'` : 'the expression ends';
  return new QueryError(`Expected ${expected}, but ${instead}.`, start, start + found.length, correction);
}

/** Caches a parser, since a search of many files parses the expression again for each. Never change a result. */
export function keepingRecent<Parsed>(
  parse: (expression: string, variables?: Variables) => Parsed,
): (expression: string, variables?: Variables) => Parsed {
  const recent = new Map<string, Parsed | QueryError>();
  return (expression, variables) => {
    if (recent.size > MAX_KEPT) recent.clear();
    const key = `${variables ? JSON.stringify(variables) : ''} ${expression}`;
    const parsed = getOrInsert(recent, key, () => attempt(() => parse(expression, variables)));
    if (parsed instanceof QueryError) throw parsed;
    return parsed;
  };
}
