// Xen's dot and slash paths, parsed into XPath's syntax tree. They start at the context, which is the root element.
import { isName, matchAt, NAME, NAME_HERE, NC_NAME, SPACE, sticky, trimSpace } from '../../tree/characters';
import { unlessThrown } from '../../tree/errors';
import { QueryError, replaceSpan, type Variables } from '../engine';
import { ExpressionReader, keepingRecent } from '../expression-reader';
import { anchored, javaPattern, reasonOf } from '../java-patterns';
import { requireVariable } from '../variables';
import { anyDepthStep } from '../xpath/ast';
import type { Axis, Expr, Literal, NodeTest, Path, Predicate, Step } from '../xpath/ast';

/** A dot and then a name, a quote, `@` or `*`. */
const DOT_PATH = new RegExp(`^\\s*\\.(?:['"@*]|${NAME})`, 'u');
const SPACES = sticky(`${SPACE}*`);
const QUOTED = sticky(`'[^']*'|"[^"]*"`);
/** A quote ends a value only before the bracket, so a value may hold either kind. */
const QUOTED_VALUE = sticky(`(?:'[^]*?'|"[^]*?")(?=${SPACE}*\\])`);
/** `[@a='1' and @b='2']` is XPath's, not a test for one long value. */
const CONNECTIVE_HERE = /\s*(?:and\b|or\b|&&|\|\|)/iy;
const CONNECTIVE_IN_BARE_VALUE = /\s(?:(?:and|or)\s+(?:[@.]|[\w:-]+\s*[=(<>])|&&|\|\|)/i;
const VARIABLE = sticky(`\\$${NC_NAME}(?=${SPACE}*\\])`);
const INTEGER = sticky('-?[0-9]+');
const DIGITS = sticky('[0-9]+');
const SELF = sticky('\\.|text\\(\\)');

export interface XenPath {
  path: Path;
  /** It starts at the root element even when there is a context. */
  isAbsolute: boolean;
  usesDots: boolean;
}

export function isDotPath(expression: string): boolean {
  return DOT_PATH.test(expression);
}

/** A name as a step of a dot path, where a dot in it would start another step. */
export function dotPathName(name: string): string {
  return name.includes('.') || !isName(name) ? `'${name}'` : name;
}

export const parseXenPath = keepingRecent((text, variables): XenPath => new Parser(text, variables).parse());

class Parser extends ExpressionReader {
  private readonly usesDots = isDotPath(this.text);

  constructor(
    expression: string,
    private readonly variables: Variables | undefined,
  ) {
    super(expression);
  }

  /** Spaces count, except where the parser takes them. */
  get next(): number {
    return this.at;
  }

  parse(): XenPath {
    const { usesDots } = this;
    this.take(SPACES);
    const start = this.at;
    const isAbsolute = this.peek('/') !== undefined;
    const steps = usesDots ? this.dotSteps() : this.slashSteps();
    const path: Path = { type: 'path', from: 'context', steps, ...this.spanFrom(start) };
    this.take(SPACES);
    if (this.at < this.text.length) this.fail(`'${usesDots ? '.' : '/'}', '[' or the end`);
    const attribute = steps.slice(0, -1).find(({ axis }) => axis === 'attribute');
    if (attribute) throw new QueryError('An attribute can only be the last step.', attribute.start, attribute.end);
    return { path, isAbsolute, usesDots };
  }

  private dotSteps(): Step[] {
    const steps: Step[] = [];
    while (this.take('.')) {
      const start = this.at;
      if (!this.take('**')) steps.push(this.namedStep());
      else if (this.peek('.')) steps.push(anyDepthStep(this.spanFrom(start)));
      else steps.push(this.stepFrom(start, 'descendant-or-self', this.anyName(start)));
    }
    return steps;
  }

  private slashSteps(): Step[] {
    const steps: Step[] = [];
    const start = this.at;
    if (trimSpace(this.text) === '/') return [this.stepFrom(this.at++, 'self', this.anyName(start))];
    if (!this.peek('/')) steps.push(this.slashStep());
    while (this.take('/')) {
      if (this.take('/')) steps.push(anyDepthStep(this.spanFrom(this.at - '//'.length)));
      steps.push(this.slashStep());
    }
    return steps;
  }

  private slashStep(): Step {
    const start = this.at;
    if (this.take('..')) return this.stepFrom(start, 'parent', this.anyName(start));
    if (this.take('.')) return this.stepFrom(start, 'self', { type: 'node', ...this.spanFrom(start) });
    return this.namedStep();
  }

  private namedStep(): Step {
    const start = this.at;
    const axis = this.take('@') ? 'attribute' : 'child';
    return this.stepFrom(start, axis, this.nameTest(this.usesDots));
  }

  private stepFrom(start: number, axis: Axis, test: NodeTest): Step {
    const predicates: Predicate[] = [];
    while (this.peek('[')) predicates.push(this.predicate());
    return { axis, test, predicates, ...this.spanFrom(start) };
  }

  private nameTest(stopsAtDot: boolean): NodeTest {
    const start = this.at;
    if (this.take('*')) return this.anyName(start);
    const quoted = this.take(QUOTED);
    if (quoted && matchAt(NAME_HERE, quoted, 1)?.[0] !== quoted.slice(1, -1))
      this.reject(`${quoted} is not an XML name.`, start, this.at);
    if (quoted) return { type: 'written', name: quoted.slice(1, -1), ...this.spanFrom(start) };
    if (this.peek("'") || this.peek('"')) this.reject('This name lacks its closing quote.', start, this.text.length);
    let name = this.expect(NAME_HERE, "a name, '*' or '@'");
    if (stopsAtDot) [name] = name.split('.', 1);
    this.at = start + name.length;
    // Two colons make an XPath axis, and no name with a namespace has them.
    if (name.includes('::')) this.reject('Xen paths have no axes.', start, start + name.indexOf('::'));
    return { type: 'written', name, ...this.spanFrom(start) };
  }

  private anyName(start: number): NodeTest {
    return { type: 'name', prefix: '', local: '*', ...this.spanFrom(start) };
  }

  private predicate(): Predicate {
    const start = this.at++;
    this.take(SPACES);
    const condition = this.position() ?? this.test();
    this.take(SPACES);
    this.expect(']');
    return { condition, ...this.spanFrom(start) };
  }

  private position(): Expr | undefined {
    const start = this.at;
    const number = (value: number): Expr => ({ type: 'number', value, ...this.spanFrom(start) });
    const beforeLast = (distance: number): Expr => {
      const last: Expr = { type: 'call', name: 'last', args: [], ...this.spanFrom(start) };
      return { type: 'arithmetic', operands: [last, number(distance)], operators: ['-'], ...this.spanFrom(start) };
    };
    if (this.take('last()')) {
      this.take(SPACES);
      if (!this.take('-')) return beforeLast(0);
      this.take(SPACES);
      return beforeLast(Number(this.expect(DIGITS, 'a number')));
    }
    const written = this.take(INTEGER) ?? this.givenIndex();
    if (!written) return undefined;
    const index = Number(written);
    if (index < 0) return beforeLast(this.usesDots ? -index - 1 : -index);
    if (this.usesDots) return number(index + 1);
    return index > 0 ? number(index) : this.reject('With slashes, positions count from 1.', start, this.at, '1');
  }

  /** Only with dots, since with slashes `[$n]` is XPath's. */
  private givenIndex(): string | undefined {
    const start = this.at;
    const variable = this.usesDots ? this.take(VARIABLE) : undefined;
    if (!variable) return undefined;
    if (!this.variables) return '0';
    const value = trimSpace(requireVariable(this.variables, variable.slice(1), this.text, this.spanFrom(start)));
    if (matchAt(INTEGER, value, 0)?.[0] === value) return value;
    return this.reject(`An index is an integer, but ${variable} is '${value}'.`, start, this.at);
  }

  private test(): Expr {
    const start = this.at;
    const isSelf = this.take(SELF) !== undefined;
    const axis = isSelf ? 'self' : this.take('@') ? 'attribute' : 'child';
    const test: NodeTest = isSelf ? { type: 'node', ...this.spanFrom(start) } : this.nameTest(false);
    const span = this.spanFrom(start);
    const subject: Path = { type: 'path', from: 'context', steps: [{ axis, test, predicates: [], ...span }], ...span };
    this.take(SPACES);
    const operator = this.take('=') || this.take('~');
    if (!operator) return isSelf || !this.peek(']') ? this.fail(isSelf ? "'=' or '~'" : "'=', '~' or ']'") : subject;
    if (operator === '=' && this.peek('='))
      this.reject('A Xen path writes "=" for "==".', this.at - 1, this.at + 1, '=');
    this.take(SPACES);
    const expected = this.value();
    const pattern = operator === '~' ? this.pattern(expected) : undefined;
    return { type: 'ownText', subject, expected, pattern, ...this.spanFrom(start) };
  }

  private value(): Literal {
    const start = this.at;
    if (this.peek("'") || this.peek('"')) {
      const plain = matchAt(QUOTED, this.text, start)?.[0];
      if (plain && matchAt(CONNECTIVE_HERE, this.text, start + plain.length))
        this.failAtConnective(start + plain.length);
      const quoted = this.take(QUOTED_VALUE) || this.take(QUOTED);
      if (quoted) return { type: 'string', value: quoted.slice(1, -1), ...this.spanFrom(start) };
      return this.reject('This value lacks its closing quote.', start, this.text.length);
    }
    const variable = this.take(VARIABLE);
    if (variable) {
      const span = this.spanFrom(start);
      return { type: 'string', value: requireVariable(this.variables, variable.slice(1), this.text, span), ...span };
    }
    // Brackets may nest, as in the pattern [a-z]+.
    for (let depth = 0; this.at < this.text.length && (depth > 0 || !this.peek(']')); this.at++) {
      if (this.peek('[')) depth++;
      else if (this.peek(']')) depth--;
    }
    const connective = this.text.slice(start, this.at).search(CONNECTIVE_IN_BARE_VALUE);
    if (connective >= 0) this.failAtConnective(start + connective);
    if (/^[‘’“”]/.test(this.text[start] ?? '')) this.reject('Quotes must be straight.', start, start + 1);
    return { type: 'string', value: trimSpace(this.text.slice(start, this.at)), ...this.spanFrom(start) };
  }

  private failAtConnective(offset: number): never {
    return this.reject('A Xen path has no "and" or "or". Write one test after another.', offset, offset + 1);
  }

  private pattern({ value, start, end }: Literal): RegExp {
    const strict = javaScriptPattern(value, 'u');
    try {
      return anchored(strict ?? javaPattern(value));
    } catch (error) {
      // Without the `u` flag, an unknown escape such as `\p{Foo}` would silently stand for its letters.
      const lenient = /\\[GNpPX]/.test(value) ? undefined : javaScriptPattern(value, '');
      if (lenient) return anchored(lenient);
      return this.reject(`This is not a regular expression: ${reasonOf(error).toLowerCase()}.`, start, end);
    }
  }

  private reject(message: string, start: number, end: number, replacement?: string): never {
    throw new QueryError(message, start, end, replacement && replaceSpan(this.text, { start, end }, replacement));
  }
}

/** Undefined if JavaScript cannot read it. */
function javaScriptPattern(written: string, flags: string): RegExp | undefined {
  const [, inline = '', source] = /^(?:\(\?([ims]+)\))?([^]*)$/.exec(written)!;
  return unlessThrown(() => new RegExp(source, inline + flags));
}
