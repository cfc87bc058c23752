import { QueryError, unclosedString, replaceSpan } from '../../engine';
import { nearest } from '../../nearest';
import { resolveFunction } from '../functions/catalogue';
import type { Expression, Verbatim } from './ast';
import { NAME, NUMBER, STRING, Tokens, unquote } from './tokens';

type Pieces = Verbatim['pieces'];

const withCommas = (parts: Pieces[]): Pieces => parts.flatMap((part, at) => (at === 0 ? part : [', ', ...part]));

export abstract class PrimaryParser extends Tokens {
  /** In scope. */
  protected readonly variables: string[] = [];

  /** With commas. */
  protected abstract expression(): Expression;
  protected abstract single(): Expression;

  protected verbatim(start: number, pieces: Pieces, isBoolean = false): Verbatim {
    return { type: 'verbatim', pieces, isBoolean, start, end: this.at };
  }

  protected primary(): Expression {
    const start = this.next;
    const written = this.take(STRING) ?? this.take(NUMBER);
    if (written) {
      return {
        type: 'literal',
        value: /^['"]/.test(written) ? unquote(written) : Number(written),
        written,
        start,
        end: this.at,
      };
    }
    const quote = this.peek(/['"]/y);
    if (quote) throw unclosedString(this.text, start, quote);
    if (this.take('.')) return { type: 'context', start, end: this.at };
    if (this.peek('$')) return this.variable();
    if (this.take('(')) return this.enclosed(')');
    if (this.take('[')) return this.verbatim(start, ['[', ...withCommas(this.list(']', () => [this.single()])), ']']);
    if (this.take(/array\s*\{/y)) return this.verbatim(start, ['array {', this.enclosed('}'), '}']);
    if (this.take(/map\s*\{/y)) {
      const entries = this.list('}', () => [this.single(), ` ${this.expect(':')} `, this.single()]);
      return this.verbatim(start, ['map {', ...withCommas(entries), '}']);
    }
    if (this.take(/function\s*\(/y)) return this.inlineFunction(start);
    return this.peek(NAME) ? this.call([]) : this.fail('a path, a value or a function');
  }

  /** `leading` is what an arrow passes in. */
  protected call(leading: Expression[]): Expression {
    const start = this.next;
    const written = this.expect(NAME, "a function's name");
    const nameSpan = { start, end: this.at };
    if (leading.length === 0 && this.take('#')) {
      const arity = Number(this.expect(/\d+/y, 'the number of arguments'));
      return {
        type: 'reference',
        name: resolveFunction(written, arity, nameSpan, this.text),
        arity,
        start,
        end: this.at,
      };
    }
    const args = [...leading, ...this.arguments()];
    return {
      type: 'call',
      name: resolveFunction(written, args.length, nameSpan, this.text),
      args,
      start,
      end: this.at,
    };
  }

  protected dynamicCall(start: number, target: Expression, leading: Expression[]): Expression {
    const args = [...leading, ...this.arguments()].map((arg) => [arg]);
    return this.verbatim(start, [target, '(', ...withCommas(args), ')']);
  }

  protected variableName(): string {
    this.expect('$');
    return this.expect(NAME, "a variable's name");
  }

  private variable(): Expression {
    const start = this.next;
    const name = this.variableName();
    if (this.variables.includes(name)) return this.verbatim(start, [`$${name}`]);
    const near = nearest(name, this.variables);
    const correction = near && replaceSpan(this.text, { start, end: this.at }, `$${near}`);
    throw new QueryError(`XPST0008: The variable $${name} is not defined.`, start, this.at, correction);
  }

  private arguments(): Expression[] {
    this.expect('(');
    return this.list(')', () => (this.take(/\?(?=\s*[,)])/y) ? this.verbatim(this.at - 1, ['?']) : this.single()));
  }

  private inlineFunction(start: number): Expression {
    const outerCount = this.variables.length;
    const parameters = this.list(')', () => {
      this.variables.push(this.variableName());
      return `$${this.variables.at(-1)}${this.typeDeclaration()}`;
    });
    const head = `function(${parameters.join(', ')})${this.typeDeclaration()} ${this.expect('{')}`;
    const body = this.enclosed('}');
    this.variables.length = outerCount;
    return this.verbatim(start, [head, body, '}']);
  }

  /** After its opening bracket, an expression or nothing. */
  private enclosed(closer: string): Expression {
    const start = this.at - 1;
    return { type: 'sequence', members: this.list(closer, () => this.single()), start, end: this.at };
  }

  private list<T>(closer: string, readMember: () => T): T[] {
    const members: T[] = [];
    if (this.take(closer)) return members;
    do members.push(readMember());
    while (this.take(','));
    this.close(closer, `',' or '${closer}'`);
    return members;
  }
}
