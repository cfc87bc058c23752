import { formatCount, LIMITS } from '../../../tree/limits';
import { QueryError } from '../../engine';

export const IDENTIFIER = /[\p{L}_$][\p{L}\p{M}\p{Nd}_$]*/uy;
const SPACE = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;

/** A cursor in an expression. Groovy's tokens depend on their place (`/` divides or opens a pattern), so it is asked. */
export class Scanner {
  /** The end of what has been taken. */
  at = 0;
  private depth = 0;

  constructor(readonly text: string) {
    if (text.length <= LIMITS.expressionLength) return;
    const message = `The expression is longer than the limit of ${formatCount(LIMITS.expressionLength)} characters.`;
    throw new QueryError(message, LIMITS.expressionLength, text.length);
  }

  /** Where the next token starts. */
  get next(): number {
    SPACE.lastIndex = this.at;
    SPACE.test(this.text);
    return SPACE.lastIndex;
  }

  /** The next token, if it is this one. A pattern must be sticky. */
  peek(token: string | RegExp): string | undefined {
    if (typeof token === 'string') return this.text.startsWith(token, this.next) ? token : undefined;
    token.lastIndex = this.next;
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

  fail(expected: string): never {
    const found = this.peek(IDENTIFIER) ?? this.peek(/[^]/uy) ?? '';
    const instead = found ? `found '${found}'` : 'the expression ends';
    throw new QueryError(`Expected ${expected}, but ${instead}.`, this.next, this.next + found.length);
  }

  nested<T>(read: () => T): T {
    if (this.depth++ > LIMITS.expressionDepth) {
      throw new QueryError(`The expression is nested deeper than the limit of ${LIMITS.expressionDepth}.`, this.next);
    }
    const result = read();
    this.depth--;
    return result;
  }
}
