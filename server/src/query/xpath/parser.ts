import { isSpace, NC_NAME, sticky } from '../../tree/characters';
import type { Span } from '../../tree/node';
import { QueryError, replaceSpan, unclosedString, type Variables } from '../engine';
import { ExpressionReader, keepingRecent } from '../expression-reader';
import { nearest } from '../nearest';
import { requireVariable } from '../variables';
import { anyDepthStep, AXES, NODE_TYPES } from './ast';
import type { Axis, ComparisonOperator, Expr, NodeTest, Path, Predicate, Step } from './ast';

const NUMBER = /\d+(?:\.\d*)?|\.\d+/y;
const STRING = /"[^"]*"|'[^']*'/y;
const NAME = sticky(`${NC_NAME}(?::(?:${NC_NAME}|\\*))?`);
/** Any other character is a token too, so that the parser can say what it expected there. */
const SYMBOL = /\/\/|::|\.\.|[!=]==|[!<>=]=|<>|&&|\|\||[^"']/;
const TOKEN = sticky([NUMBER, NAME, STRING, SYMBOL].map(({ source }) => source).join('|'));

/** The binary operators that bind less tightly than a minus sign, from the loosest on. */
const LEVELS = [
  { type: 'or', operators: ['or'] },
  { type: 'and', operators: ['and'] },
  { type: 'comparison', operators: ['=', '!='] },
  { type: 'comparison', operators: ['<', '<=', '>', '>='] },
  { type: 'arithmetic', operators: ['+', '-'] },
  { type: 'arithmetic', operators: ['*', 'div', 'mod'] },
];

/** How other languages write each operator. */
const FOREIGN = { '=': ['==', '==='], '!=': ['!==', '<>'], and: ['&&', 'AND'], or: ['||', 'OR'], mod: ['%'] };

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
  const operator = Object.entries(FOREIGN).find(([, spellings]) => spellings.includes(token))?.[0];
  if (!operator) return undefined;
  const spaced = expression[start - 1] === ' ' || operator.endsWith('=') ? operator : ` ${operator} `;
  const message = `XPath writes "${operator}" for "${token}".`;
  return new QueryError(message, start, end, replaceSpan(expression, span, spaced));
}

/** Recursive descent; the methods are named after the productions of XPath 1.0. */
class Parser extends ExpressionReader {
  next = 0;
  /** The one at `next`. Empty at the end. */
  private token = '';

  constructor(
    expression: string,
    private readonly variables: Variables | undefined,
  ) {
    // The path that Xen writes for a deep node may be longer than a query is allowed to be.
    super(expression, Infinity);
    this.readToken();
  }

  parse(): Expr {
    const expr = this.expr();
    return this.token ? this.fail('an operator or the end') : expr;
  }

  /** Only a whole token counts, so `or` is not found in `order`. */
  override peek(token: string | RegExp): string | undefined {
    return (typeof token === 'string' ? token : super.peek(token)) === this.token ? this.token : undefined;
  }

  override take(token: string | RegExp): string | undefined {
    const found = super.take(token);
    if (found) this.readToken();
    return found;
  }

  override fail(expected: string): never {
    const { text, token, next: start } = this;
    const end = start + token.length;
    const found = token ? `, not ${this.peek(STRING) ? 'a string' : `"${token}"`}` : ' at the end';
    throw foreignTokenError(text, { start, end }) ?? new QueryError(`Expected ${expected}${found}.`, start, end);
  }

  private readToken(): void {
    const { text } = this;
    this.next = this.afterSpace(this.at);
    this.token = super.peek(TOKEN) ?? '';
    if (!this.token && this.next < text.length) throw unclosedString(text, this.next, text[this.next]);
  }

  private isFollowedBy(symbol: string): boolean {
    return this.text.startsWith(symbol, this.afterSpace(this.next + this.token.length));
  }

  private afterSpace(at: number): number {
    while (isSpace(this.text.charCodeAt(at))) at++;
    return at;
  }

  private expr(): Expr {
    return this.nested(() => this.operation(0));
  }

  private operation(level: number): Expr {
    if (level === LEVELS.length) return this.unaryExpr();
    const { type, operators } = LEVELS[level];
    const operand = (): Expr => this.operation(level + 1);
    return type === 'comparison' ? this.comparisons(operators, operand) : this.chain(type, operators, operand);
  }

  private chain(type: string, accepted: string[], operand: () => Expr): Expr {
    const start = this.next;
    const [operands, operators]: [Expr[], string[]] = [[operand()], []];
    for (let operator; (operator = this.takeAny(accepted)); operands.push(operand())) operators.push(operator);
    return operands.length === 1 ? operands[0] : ({ type, operands, operators, ...this.spanFrom(start) } as Expr);
  }

  private comparisons(accepted: string[], operand: () => Expr): Expr {
    const start = this.next;
    let left = operand();
    for (let count = 0, operator; (operator = this.takeAny(accepted) as ComparisonOperator); count++) {
      this.checkDepth(count);
      left = { type: 'comparison', operator, left, right: operand(), ...this.spanFrom(start) };
    }
    return left;
  }

  private unaryExpr(): Expr {
    const start = this.next;
    if (!this.take('-')) return this.chain('union', ['|'], () => this.pathExpr());
    return { type: 'negation', operand: this.nested(() => this.unaryExpr()), ...this.spanFrom(start) };
  }

  private pathExpr(): Expr {
    const start = this.next;
    const path = (from: Path['from'], steps: Step[]): Expr => ({ type: 'path', from, steps, ...this.spanFrom(start) });
    if (this.peek('//')) return path('document', this.steps([]));
    if (this.take('/')) return path('document', this.seesStep() ? this.steps([this.step()]) : []);
    const isCall = this.isFollowedBy('(') && this.peek(NAME) && !isOneOf(NODE_TYPES, this.token);
    if (!isCall && this.seesStep()) return path('context', this.steps([this.step()]));
    let nodes = this.primaryExpr();
    const predicates = this.predicates();
    if (predicates.length > 0) nodes = { type: 'filter', nodes, predicates, ...this.spanFrom(start) };
    const steps = this.steps([]);
    return steps.length > 0 ? path(nodes, steps) : nodes;
  }

  private steps(steps: Step[]): Step[] {
    for (let slashes; (slashes = this.takeAny(['/', '//'])); steps.push(this.step())) {
      if (slashes === '//') steps.push(anyDepthStep(this.spanFrom(this.at - slashes.length)));
    }
    return steps;
  }

  private seesStep(): boolean {
    return ['*', '@', '.', '..'].includes(this.token) || this.peek(NAME) !== undefined;
  }

  private step(): Step {
    const start = this.next;
    const dots = this.takeAny(['.', '..']);
    const span = this.spanFrom(start);
    if (dots)
      return { axis: dots === '.' ? 'self' : 'parent', test: { type: 'node', ...span }, predicates: [], ...span };
    const axis = this.axisSpecifier();
    return { axis, test: this.nodeTest(), predicates: this.predicates(), ...this.spanFrom(start) };
  }

  private axisSpecifier(): Axis {
    const start = this.next;
    if (!this.isFollowedBy('::') || !this.take(NAME)) return this.take('@') ? 'attribute' : 'child';
    const name = this.spanFrom(start);
    this.take('::');
    return axisNamed(this.text, name);
  }

  private nodeTest(): NodeTest {
    const start = this.next;
    const name = this.take('*') ?? this.expect(NAME, 'a name, "*" or "@"');
    if (isOneOf(NODE_TYPES, name) && this.take('(')) {
      const target = name === 'processing-instruction' ? this.take(STRING)?.slice(1, -1) : undefined;
      this.expect(')', '")"');
      return { type: name, target, ...this.spanFrom(start) };
    }
    const [local, prefix = ''] = name.split(':').reverse();
    return { type: 'name', prefix, local, ...this.spanFrom(start) };
  }

  private predicates(): Predicate[] {
    const predicates: Predicate[] = [];
    for (let start = this.next; this.take('['); start = this.next) {
      const condition = this.expr();
      this.expect(']', '"]"');
      predicates.push({ condition, ...this.spanFrom(start) });
    }
    return predicates;
  }

  private primaryExpr(): Expr {
    const start = this.next;
    if (this.peek(NUMBER)) return { type: 'number', value: Number(this.take(NUMBER)), ...this.spanFrom(start) };
    if (this.peek(STRING)) return { type: 'string', value: this.take(STRING)!.slice(1, -1), ...this.spanFrom(start) };
    if (this.take('$')) {
      const [name, span] = [this.expect(NAME, "a variable's name"), this.spanFrom(start)];
      return { type: 'string', value: requireVariable(this.variables, name, this.text, span), ...span };
    }
    const name = this.take(NAME);
    this.expect('(', 'a path, a value or a function');
    if (name) return { type: 'call', name, args: this.argumentList(), ...this.spanFrom(start) };
    const inner = this.expr();
    this.expect(')', '")"');
    return inner;
  }

  /** From after the opening bracket. */
  private argumentList(): Expr[] {
    const args = this.peek(')') ? [] : [this.expr()];
    while (this.take(',')) args.push(this.expr());
    this.expect(')', '"," or ")"');
    return args;
  }

  private takeAny(tokens: string[]): string | undefined {
    return tokens.includes(this.token) ? this.take(this.token) : undefined;
  }
}

function isOneOf<T extends string>(choices: readonly T[], text: string): text is T {
  return (choices as readonly string[]).includes(text);
}
