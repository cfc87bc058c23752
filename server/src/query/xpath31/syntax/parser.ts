// fontoxpath's parser gives no offsets, lists every token as expected, and would have to be loaded to choose a dialect.
import { LIMITS } from '../../../tree/limits';
import { internal } from '../functions/in-xpath';
import type { Expression } from './ast';
import { PathParser } from './path-parser';
import { keyword, NAME } from './tokens';

const orKeyword = (symbols: string, words: string): RegExp => new RegExp(`${symbols}|${keyword(words).source}`, 'uy');

/** From the loosest to the tightest. Comparisons and `to` do not chain. */
const OPERATORS = [
  { pattern: keyword('or'), chains: true },
  { pattern: keyword('and'), chains: true },
  { pattern: orKeyword('<<|>>|[<>!]=|[<>]|=(?!>)', 'eq|ne|lt|le|gt|ge|is'), chains: false },
  { pattern: /\|\|/y, chains: true },
  { pattern: keyword('to'), chains: false },
  { pattern: /[+-]/y, chains: true },
  { pattern: orKeyword('\\*', 'div|idiv|mod'), chains: true },
  { pattern: orKeyword('\\|(?!\\|)', 'union'), chains: true },
  { pattern: keyword('intersect|except'), chains: true },
];
const SIMPLE_MAP = { pattern: /!(?!=)/y, chains: true };
const TYPE_OPERATORS = ['cast\\s+as', 'castable\\s+as', 'treat\\s+as', 'instance\\s+of'].map(keyword);
const BINDER = /(?:for|let|some|every)(?=\s*\$)/y;
const WORDS = Object.fromEntries(['in', 'return', 'satisfies', 'then', 'else'].map((word) => [word, keyword(word)]));

/** Throws a QueryError unless the expression is XPath 3.1 whose functions and variables exist. */
export function parseXPath31(expression: string): Expression {
  const parser = new Parser(expression);
  const parsed = parser.expression();
  parser.expect(/$/y, 'an operator or the end');
  return parsed;
}

/** fontoxpath has no `treat as`. */
function treatAs(operand: Expression, type: string): (string | Expression)[] {
  const failure = `${internal('fail')}('XPDY0050: The value does not have the type that it is treated as.')`;
  return [
    'let $xen.treated := ',
    operand,
    ` return if ($xen.treated instance of ${type}) then $xen.treated else ${failure}`,
  ];
}

class Parser extends PathParser {
  expression(): Expression {
    const start = this.next;
    const members = [this.single()];
    while (this.take(',')) members.push(this.single());
    return members.length === 1 ? members[0] : { type: 'sequence', members, start, end: this.at };
  }

  protected single(): Expression {
    return this.nested(() =>
      this.peek(BINDER) ? this.binding() : this.peek(/if\s*\(/y) ? this.conditional() : this.operation(0),
    );
  }

  private binding(): Expression {
    const start = this.next;
    const binder = this.expect(BINDER);
    const outerCount = this.variables.length;
    const pieces: (string | Expression)[] = [];
    do {
      const name = this.variableName();
      const link = binder === 'let' ? this.expect(':=') : this.word('in');
      pieces.push(`${pieces.length > 0 ? ',' : binder} $${name} ${link} `, this.single());
      this.variables.push(name);
    } while (this.take(','));
    const isBoolean = binder === 'some' || binder === 'every';
    pieces.push(` ${this.word(isBoolean ? 'satisfies' : 'return')} `, this.single());
    this.variables.length = outerCount;
    return this.verbatim(start, pieces, isBoolean);
  }

  private conditional(): Expression {
    const start = this.next;
    this.expect(/if\s*\(/y);
    const test = this.expression();
    this.close(')');
    const branches = [` ${this.word('then')} `, this.single(), ` ${this.word('else')} `, this.single()];
    return this.verbatim(start, ['if (', test, ')', ...branches]);
  }

  private word(word: string): string {
    return this.expect(WORDS[word], `'${word}'`);
  }

  /** With the operators from this level on. Nesting costs one call here, not one for each level. */
  private operation(loosest: number): Expression {
    let left = this.typed();
    for (let level = OPERATORS.length - 1; level >= loosest; level--) {
      if (this.peek(OPERATORS[level].pattern))
        left = this.chain(left, OPERATORS[level], () => this.operation(level + 1));
    }
    return left;
  }

  private chain(
    first: Expression,
    { pattern, chains }: (typeof OPERATORS)[number],
    readOperand: () => Expression,
  ): Expression {
    const operands = [first];
    const operators: string[] = [];
    for (let operator; (chains || operators.length === 0) && (operator = this.take(pattern));) {
      operators.push(operator === 'union' ? '|' : operator);
      operands.push(readOperand());
    }
    return operators.length === 0
      ? first
      : { type: 'operation', operators, operands, start: first.start, end: this.at };
  }

  private typed(): Expression {
    const start = this.next;
    let operand = this.arrows();
    for (const pattern of TYPE_OPERATORS) {
      const operator = this.take(pattern);
      if (!operator) continue;
      const type = operator.startsWith('cast')
        ? this.expect(NAME, 'a type') + (this.take('?') ?? '')
        : this.sequenceType();
      const pieces = operator.startsWith('treat') ? treatAs(operand, type) : [operand, ` ${operator} ${type}`];
      operand = this.verbatim(start, pieces, /^(castable|instance)/.test(operator));
    }
    return operand;
  }

  private arrows(): Expression {
    const start = this.next;
    let operand = this.unary();
    for (let count = 1; this.take('=>'); count++) {
      if (count > LIMITS.expressionDepth) this.fail(`at most ${LIMITS.expressionDepth} arrows in a row`);
      if (this.peek(/[$(]/y)) operand = this.dynamicCall(start, this.primary(), [operand]);
      else operand = { ...this.call([operand]), start };
    }
    return operand;
  }

  private unary(): Expression {
    const start = this.next;
    let sign: string | undefined;
    for (let next; (next = this.take(/[+-]/y));) sign = (next === '-') === (sign === '-') ? '+' : '-';
    const operand = this.chain(this.path(), SIMPLE_MAP, () => this.path());
    return sign ? this.verbatim(start, [sign, operand]) : operand;
  }
}
