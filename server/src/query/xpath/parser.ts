import { LIMITS } from '../../tree/limits';
import type { Span } from '../../tree/node';
import { QueryError, replaceSpan, type Variables } from '../engine';
import { TOO_DEEP } from '../expression-reader';
import { nearest } from '../nearest';
import { keepingRecent } from '../recent-parses';
import { requireVariable } from '../variables';
import {
  anyDepthStep,
  type ArithmeticOperator,
  AXES,
  type Axis,
  type Chain,
  type ComparisonOperator,
  type Expr,
  NODE_TYPES,
  type NodeTest,
  type Predicate,
  type Step,
} from './ast';
import { readToken, type Token } from './lexer';

const FOREIGN_OPERATORS = new Map(
  Object.entries({
    '==': '=',
    '===': '=',
    '!==': '!=',
    '<>': '!=',
    '&&': 'and',
    '||': 'or',
    '%': 'mod',
    AND: 'and',
    OR: 'or',
  }),
);

/** A variable becomes a string with its value. */
export const parseXPath = keepingRecent((expression, variables): Expr => new Parser(expression, variables).parse());

/** Throws unless an axis is named at this place. */
export function axisNamed(expression: string, span: Span): Axis {
  const name = expression.slice(span.start, span.end);
  if (isOneOf(AXES, name)) return name;
  const near = nearest(name, AXES);
  const message = `There is no axis ${name}.${near ? ` Did you mean ${near}?` : ''}`;
  throw new QueryError(message, span.start, span.end, near && replaceSpan(expression, span, near));
}

/** The error for a token that comes from another language or from a word processor. */
export function foreignTokenError(expression: string, span: Span): QueryError | undefined {
  const { start, end } = span;
  const token = expression.slice(start, end);
  if (/^[‘’“”]/.test(token)) {
    const straightened = expression.replace(/[‘’]/g, "'").replace(/[“”]/g, '"');
    return new QueryError('Quotes must be straight.', start, end, straightened);
  }
  const operator = FOREIGN_OPERATORS.get(token);
  if (!operator) return undefined;
  const spaced = expression[start - 1] === ' ' || operator.endsWith('=') ? operator : ` ${operator} `;
  return new QueryError(
    `XPath writes "${operator}" for "${token}".`,
    start,
    end,
    replaceSpan(expression, span, spaced),
  );
}

/** Recursive descent; the methods are named after the productions of XPath 1.0. */
class Parser {
  private token: Token;
  private previousEnd = 0;
  private depth = -1;

  constructor(
    private readonly expression: string,
    private readonly variables: Variables | undefined,
  ) {
    this.token = readToken(expression, 0);
  }

  parse(): Expr {
    const expr = this.expr();
    return this.token.kind === 'end' ? expr : this.unexpected('an operator or the end');
  }

  private expr(): Expr {
    const outer = this.depth;
    this.deepen();
    const expr = this.chain('or', 'or', () => this.chain('and', 'and', () => this.equalityExpr()));
    this.depth = outer;
    return expr;
  }

  private equalityExpr(): Expr {
    return this.comparisons(['=', '!='], () => this.comparisons(['<', '<=', '>', '>='], () => this.additiveExpr()));
  }

  private additiveExpr(): Expr {
    return this.arithmetic(['+', '-'], () => this.arithmetic(['*', 'div', 'mod'], () => this.unaryExpr()));
  }

  private unaryExpr(): Expr {
    const { start } = this.token;
    if (!this.take('-')) return this.chain('union', '|', () => this.pathExpr());
    this.deepen();
    const operand = this.unaryExpr();
    this.depth--;
    return { type: 'negation', operand, ...this.spanFrom(start) };
  }

  private pathExpr(): Expr {
    const { start, kind, text } = this.token;
    if (text === '/' || text === '//')
      return { type: 'path', from: 'document', steps: this.absoluteSteps(), ...this.spanFrom(start) };
    const isCall = kind === 'name' && this.peek() === '(' && !isOneOf(NODE_TYPES, text);
    if (!isCall && this.seesStep())
      return { type: 'path', from: 'context', steps: this.steps([this.step()]), ...this.spanFrom(start) };
    let nodes = this.primaryExpr();
    const predicates = this.predicates();
    if (predicates.length > 0) nodes = { type: 'filter', nodes, predicates, ...this.spanFrom(start) };
    const steps = this.steps([]);
    return steps.length > 0 ? { type: 'path', from: nodes, steps, ...this.spanFrom(start) } : nodes;
  }

  private absoluteSteps(): Step[] {
    if (!this.take('/')) return this.steps([]);
    return this.seesStep() ? this.steps([this.step()]) : [];
  }

  private steps(steps: Step[]): Step[] {
    while (this.token.text === '/' || this.token.text === '//') {
      const slash = this.advance();
      if (slash.text === '//') steps.push(anyDepthStep(slash));
      steps.push(this.step());
    }
    return steps;
  }

  private seesStep(): boolean {
    return this.token.kind === 'name' || ['*', '@', '.', '..'].includes(this.token.text);
  }

  private step(): Step {
    const { start, end, text } = this.token;
    if (this.take('.') || this.take('..')) {
      return { axis: text === '.' ? 'self' : 'parent', test: { type: 'node', start, end }, predicates: [], start, end };
    }
    const axis = this.axisSpecifier();
    return { axis, test: this.nodeTest(), predicates: this.predicates(), ...this.spanFrom(start) };
  }

  private axisSpecifier(): Axis {
    if (this.take('@')) return 'attribute';
    if (this.token.kind !== 'name' || this.peek() !== '::') return 'child';
    const name = this.advance();
    this.advance();
    return axisNamed(this.expression, name);
  }

  private nodeTest(): NodeTest {
    const { kind, text, start, end } = this.token;
    if (kind !== 'name' && text !== '*') return this.unexpected('a name, "*" or "@"');
    this.advance();
    if (isOneOf(NODE_TYPES, text) && this.take('(')) {
      const hasTarget = text === 'processing-instruction' && this.token.kind === 'string';
      const target = hasTarget ? this.advance().text.slice(1, -1) : undefined;
      this.expect(')');
      return { type: text, target, ...this.spanFrom(start) };
    }
    const colon = text.indexOf(':');
    return { type: 'name', prefix: text.slice(0, Math.max(colon, 0)), local: text.slice(colon + 1), start, end };
  }

  private predicates(): Predicate[] {
    const predicates: Predicate[] = [];
    while (this.token.text === '[') {
      const { start } = this.advance();
      const condition = this.expr();
      this.expect(']');
      predicates.push({ condition, ...this.spanFrom(start) });
    }
    return predicates;
  }

  private primaryExpr(): Expr {
    const { kind, text, start, end } = this.token;
    if (text === '$') return this.variableReference();
    if (kind === 'end' || (kind === 'symbol' && text !== '(')) return this.unexpected('a path, a value or a function');
    this.advance();
    if (kind === 'number') return { type: 'number', value: Number(text), start, end };
    if (kind === 'string') return { type: 'string', value: text.slice(1, -1), start, end };
    if (kind === 'name') return this.functionCall(text, start);
    const inner = this.expr();
    this.expect(')');
    return inner;
  }

  private variableReference(): Expr {
    const { start } = this.advance();
    const name = this.token.kind === 'name' ? this.advance().text : this.unexpected("a variable's name");
    const span = this.spanFrom(start);
    return { type: 'string', value: requireVariable(this.variables, name, this.expression, span), ...span };
  }

  private functionCall(name: string, start: number): Expr {
    this.expect('(');
    const args: Expr[] = [];
    if (!this.take(')')) {
      do args.push(this.expr());
      while (this.take(','));
      this.expect(')', '"," or ")"');
    }
    return { type: 'call', name, args, ...this.spanFrom(start) };
  }

  private chain(type: Chain['type'], operator: string, operand: () => Expr): Expr {
    const { start } = this.token;
    const operands = [operand()];
    while (this.take(operator)) operands.push(operand());
    return operands.length === 1 ? operands[0] : { type, operands, ...this.spanFrom(start) };
  }

  private comparisons(accepted: ComparisonOperator[], operand: () => Expr): Expr {
    const { start } = this.token;
    const outer = this.depth;
    let left = operand();
    for (let count = 0; isOneOf(accepted, this.token.text); count++) {
      const operator = this.advance().text as ComparisonOperator;
      // Each further comparison nests the one before it.
      if (count > 0) this.deepen();
      left = { type: 'comparison', operator, left, right: operand(), ...this.spanFrom(start) };
    }
    this.depth = outer;
    return left;
  }

  private arithmetic(accepted: ArithmeticOperator[], operand: () => Expr): Expr {
    const { start } = this.token;
    const operands = [operand()];
    const operators: ArithmeticOperator[] = [];
    while (isOneOf(accepted, this.token.text)) {
      operators.push(this.advance().text as ArithmeticOperator);
      operands.push(operand());
    }
    return operands.length === 1 ? operands[0] : { type: 'arithmetic', operands, operators, ...this.spanFrom(start) };
  }

  private deepen(): void {
    if (++this.depth > LIMITS.expressionDepth) this.fail(TOO_DEEP, this.token);
  }

  private advance(): Token {
    const { token } = this;
    this.previousEnd = token.end;
    this.token = readToken(this.expression, token.end);
    return token;
  }

  private peek(): string {
    return readToken(this.expression, this.token.end).text;
  }

  private take(text: string): boolean {
    if (this.token.text !== text) return false;
    this.advance();
    return true;
  }

  private expect(text: string, description = `"${text}"`): void {
    if (!this.take(text)) this.unexpected(description);
  }

  private spanFrom(start: number): Span {
    return { start, end: this.previousEnd };
  }

  private unexpected(expected: string): never {
    const { token } = this;
    const foreign = foreignTokenError(this.expression, token);
    if (foreign) throw foreign;
    const found = token.kind === 'string' ? 'a string' : `"${token.text}"`;
    return this.fail(
      token.kind === 'end' ? `Expected ${expected} at the end.` : `Expected ${expected}, not ${found}.`,
      token,
    );
  }

  private fail(message: string, span: Span): never {
    throw new QueryError(message, span.start, span.end);
  }
}

function isOneOf<T extends string>(choices: readonly T[], text: string): text is T {
  return (choices as readonly string[]).includes(text);
}
