// The string at a place in a file of code, with the literals that are joined to it.
import { interpolationsIn, type Literal, readLiteral, type Span, valueOf } from './literals';
import type { StringSyntax } from './string-syntax';

export interface JoinedString extends Span {
  /** Code between two literals stands in it as `{code}`. */
  value: string;
  terms: Term[];
  hasOperands: boolean;
  /** A literal has code inside it, which stays as it is written. */
  hasInterpolation: boolean;
}

/** A literal, or the code between two. */
type Term = Literal | Span;

const MAX_OPERAND_LENGTH = 500;
export const isLiteral = (term: Term): term is Literal => 'kind' in term;

/** The strings that a span touches. With `clips`, a value is only what lies in the span. */
export function* stringsAt(code: string, at: Span, syntax: StringSyntax, clips = false): Generator<JoinedString> {
  const part = clips ? at : undefined;
  const textOf = (term: Term): string =>
    isLiteral(term) ? valueOf(code, term, part) : `{${code.slice(term.start, term.end).trim()}}`;
  for (const terms of new ConcatenationReader(code, syntax).termsAt(at)) {
    const taken = terms.filter(({ start, end }) => !part || (start < part.end && part.start < end));
    yield {
      start: terms[0].start,
      end: terms.at(-1)!.end,
      value: taken.map(textOf).join(''),
      terms,
      hasOperands: !taken.every(isLiteral),
      hasInterpolation: taken.some((term) => isLiteral(term) && interpolationsIn(code, term).length > 0),
    };
  }
}

class ConcatenationReader {
  private readonly opener: RegExp;
  private readonly gap: RegExp;

  constructor(
    private readonly code: string,
    private readonly syntax: StringSyntax,
  ) {
    this.opener = new RegExp(syntax.opener, 'y');
    this.gap = new RegExp(`(?:\\s+|\\\\\\r?\\n|${syntax.comment})*`, 'y');
  }

  /** Reads from the top, since only that tells an opening quote from a closing one. */
  *termsAt({ start, end }: Span): Generator<Term[]> {
    const marks = new RegExp(`(${this.syntax.comment})|${this.syntax.opener}`, 'g');
    for (let mark; (mark = marks.exec(this.code)) && mark.index <= end;) {
      const first = mark[1] === undefined ? this.literalAt(mark.index) : undefined;
      if (!first) continue;
      const terms = this.termsFrom(first);
      marks.lastIndex = terms.at(-1)!.end;
      if (marks.lastIndex >= start) yield terms;
    }
  }

  private termsFrom(first: Literal): Term[] {
    const terms: Term[] = [first];
    for (;;) {
      const { end } = terms.at(-1)!;
      const at = this.skipGap(end);
      const isPlus = this.code[at] === '+' && !'+='.includes(this.code[at + 1]);
      const next = isPlus ? [this.termAt(this.skipGap(at + 1)) ?? []].flat() : this.neighboursAfter(end);
      if (next.length === 0) return terms;
      for (const term of next) terms.push(term);
    }
  }

  /** In the middle of a sum, a literal may only start an operand, as in `", ".join(names)`. */
  private termAt(start: number): Term | undefined {
    const literal = this.literalAt(start);
    if (literal && !'.%[*'.includes(this.code[this.skipGap(literal.end)])) return literal;
    const operand = this.operandAt(start);
    return !literal || (operand && this.code[this.skipGap(operand.end)] === '+') ? operand : literal;
  }

  /** Literals on separate lines are joined only inside brackets, which the character after them gives away. */
  private neighboursAfter(end: number): Literal[] {
    if (!this.syntax.joinsNeighbours) return [];
    const literals: Literal[] = [];
    let at = this.skipGap(end);
    const isOnNewLine = /(?<!\\\r?)\n/.test(this.code.slice(end, at));
    for (let next; (next = this.literalAt(at)); at = this.skipGap(next.end)) literals.push(next);
    return !isOnNewLine || ')]},+%.'.includes(this.code[at]) ? literals : [];
  }

  /** Up to the next plus sign outside brackets, or to where the expression ends. */
  private operandAt(start: number): Span | undefined {
    const { code } = this;
    for (let at = start, depth = 0; at < start + MAX_OPERAND_LENGTH; at++) {
      const character = code[at] ?? ';';
      if (code.startsWith('++', at)) {
        at++;
        continue;
      }
      const after = this.skipGap(at);
      const isGap = /\S|[\r\n]/.test(code.slice(at, after));
      const isEnd = isGap ? code[after] !== '.' : '+,;:?)]}'.includes(character) && !code.startsWith('?.', at);
      if (depth === 0 && isEnd) return at > start ? { start, end: at } : undefined;
      if ('([{'.includes(character)) depth++;
      else if (')]}'.includes(character)) depth--;
      else at = (this.literalAt(at)?.end ?? at + 1) - 1;
    }
    return undefined;
  }

  private literalAt(start: number): Literal | undefined {
    this.opener.lastIndex = start;
    const opener = this.opener.exec(this.code)?.[0];
    return opener ? readLiteral(this.code, start, opener, this.syntax) : undefined;
  }

  private skipGap(at: number): number {
    this.gap.lastIndex = at;
    return at + (this.gap.exec(this.code)?.[0].length ?? 0);
  }
}
