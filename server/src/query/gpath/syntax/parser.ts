import { gpathName } from '../../../languages/groovy';
import { QueryError, replaceSpan } from '../../engine';
import { Scanner } from '../../scanner';
import type { Block, Call, ClosureLiteral, Dot, Expression, Link, Operand } from './ast';
import { QUOTE, readNumber, readString } from './literals';

const IDENTIFIER = /[\p{L}_$][\p{L}\p{M}\p{Nd}_$]*/uy;
const SPACE = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;

/** From the loosest to the tightest. */
const OPERATORS = [
  /\|\|/y,
  /&&/y,
  /==~|=~|==|!=|<=>/y,
  /<=(?!>)|>=|<(?![=.])|>|(?:!?in|as)\b/y,
  /<?\.\.<?/y,
  /\+|-(?!>)/y,
  /\*(?![*.])|[/%]/y,
  /\*\*/y,
];
const POWER = OPERATORS.length - 1;
const DOT = /[?*]?\.(?!\.)/y;
const KEY = /[\p{L}_$][\p{L}\p{Nd}_$]*(?=\s*:)/uy;
const PARAMETERS = /[\p{L}\p{Nd}_$\s,]*->/uy;
const CONSTANTS = new Map(Object.entries({ true: true, false: false, null: null }));
/** What people who know other languages write for an operator. */
const FOREIGN_OPERATORS = new Map(Object.entries({ '=': '==', and: '&&', or: '||', '&': '&&', '|': '||' }));

export function parseGPath(expression: string): Block {
  const parser = new Parser(expression);
  const block = parser.block();
  parser.expect(/$/y, 'an operator or the end');
  return block;
}

class Parser extends Scanner {
  block(): Block {
    const definitions: Block['definitions'] = [];
    while (this.take(/(?:def|var)(?=\s+\S)/y)) {
      const name = this.expect(IDENTIFIER, 'a name');
      this.expect('=');
      definitions.push({ name, value: this.expression() });
      this.take(';');
    }
    this.take(/return(?=\s)/y);
    const result = this.expression();
    this.take(';');
    return { definitions, result };
  }

  get next(): number {
    SPACE.lastIndex = this.at;
    SPACE.test(this.text);
    return SPACE.lastIndex;
  }

  override fail(expected: string, correction?: string): never {
    const written = this.peek(/[=&|]|\w+/y) ?? '';
    const meant = /[})]'$|end$/.test(expected) && FOREIGN_OPERATORS.get(written);
    if (!meant) return super.fail(expected, correction);
    const span = { start: this.next, end: this.next + written.length };
    const message = `Expected '${meant}', which is how Groovy writes '${written}'.`;
    throw new QueryError(message, span.start, span.end, replaceSpan(this.text, span, meant));
  }

  private expression(): Expression {
    return this.nested(() => {
      const test = this.operation(0);
      if (!this.take('?')) return test;
      const then = this.peek(':') ? undefined : this.expression();
      this.expect(':');
      return { type: 'choice', test, then, otherwise: this.expression(), start: test.start, end: this.at };
    });
  }

  /** With the operators from this level on. Nesting costs one call here, not one for each level. */
  private operation(loosest: number): Expression {
    const isSigned = loosest <= POWER && this.peek(/[+-]/y);
    let left = isSigned ? this.prefixed(() => this.operation(POWER)) : this.unary();
    for (let level = POWER; level >= loosest; level--) left = this.continued(left, level);
    return left;
  }

  private continued(first: Expression, level: number): Expression {
    const rest: Operand[] = [];
    for (let operator; (operator = this.take(OPERATORS[level]));) {
      const span = { start: this.at - operator.length, end: this.at };
      const operand = operator === 'as' ? this.word(IDENTIFIER, 'a type') : this.operation(level + 1);
      rest.push({ operator, operand, ...span });
    }
    return rest.length === 0 ? first : { type: 'operation', first, rest, start: first.start, end: this.at };
  }

  private unary(): Expression {
    if (this.peek(/[!~+-]/y)) return this.prefixed(() => this.unary());
    const start = this.next;
    const head = this.primary();
    const links: Link[] = [];
    for (let link; (link = this.link());) links.push(link);
    return links.length === 0 ? head : { type: 'chain', head, links, start, end: this.at };
  }

  private prefixed(readOperand: () => Expression): Expression {
    const start = this.next;
    const operator = this.expect(/./y);
    return { type: 'unary', operator, operand: this.nested(readOperand), start, end: this.at };
  }

  private link(): Link | undefined {
    let start = this.next;
    if (this.take('[')) {
      if (this.peek('@')) this.failAsPredicate(start);
      const { members } = this.members(']');
      if (members.length === 0) throw new QueryError('Expected an index between the brackets.', start, this.at);
      const index: Expression = members.length > 1 ? { type: 'list', members, start, end: this.at } : members[0];
      return { type: 'subscript', dot: '.', index, start, end: this.at };
    }
    const dot = this.take(DOT) as Dot | undefined;
    if (!dot) return undefined;
    start = this.next;
    const at = this.take('@') ?? '';
    const written = this.peek(QUOTE) ? this.string() : this.name(at);
    if (written.type === 'template') written.parts.unshift({ type: 'literal', value: at, start, end: start });
    if (written.type !== 'literal') return { type: 'subscript', dot, index: written, start, end: this.at };
    const name = at + String(written.value);
    if (at || !this.peek(/[({]/y)) return { type: 'property', dot, name, start, end: this.at };
    return { type: 'call', dot, name, args: this.arguments(), start, end: this.at };
  }

  private failAsPredicate(start: number): never {
    const [written = '[', name, value] = /^\[\s*@([\w:.-]+)\s*(?:==?([^\]]+))?\]/.exec(this.text.slice(start)) ?? [];
    const span = { start, end: start + written.length };
    const filter = name && `.findAll { it.${gpathName(`@${name}`)}${value ? ` == ${value.trim()}` : '.size()'} }`;
    const message = 'Expected an index. GPath filters with findAll { }, not with brackets.';
    throw new QueryError(message, start, span.end, filter && replaceSpan(this.text, span, filter));
  }

  private name(at: string): Expression {
    const stars = this.peek(/\*\*?/y);
    if (!stars || at) return this.word(IDENTIFIER, at ? "an attribute's name" : 'a name, @name or a method');
    const { text, next } = this;
    const correction = `${text.slice(0, next)}'${stars}'${text.slice(next + stars.length)}`;
    throw new QueryError(`Expected quotes around ${stars}.`, next, next + stars.length, correction);
  }

  private arguments(): Call['args'] {
    const args: Call['args'] = [];
    const start = this.next;
    if (this.take('(')) {
      const { members, entries } = this.members(')', (closure) => args.push(closure));
      args.unshift(...members);
      if (entries.length > 0) args.unshift({ type: 'map', entries, start, end: this.at });
    }
    if (this.peek('{')) args.push(this.closure());
    return args;
  }

  /** Values and `key: value` pairs, up to and with the closing bracket. */
  private members(
    closer: string,
    takeClosure?: (closure: ClosureLiteral) => void,
  ): { members: Expression[]; entries: [Expression, Expression][] } {
    const members: Expression[] = [];
    const entries: [Expression, Expression][] = [];
    do {
      if (this.peek(closer)) break;
      if (takeClosure && this.peek('{')) {
        takeClosure(this.closure());
        break;
      }
      const first = this.peek(KEY) ? this.word(KEY, 'a key') : this.expression();
      if (this.take(':')) entries.push([first, this.expression()]);
      else members.push(first);
      if (!takeClosure && members.length > 0 && entries.length > 0) {
        throw new QueryError('Expected values or key: value pairs, but found both.', first.start, this.at);
      }
    } while (this.take(','));
    this.close(closer, `',' or '${closer}'`);
    return { members, entries };
  }

  private closure(): ClosureLiteral {
    const start = this.next;
    this.expect('{');
    // A parameter's type, if it has one, is the word before its name.
    const parameters = this.take(PARAMETERS)?.match(/[^\s,]+?(?=\s*(,|->))/g) ?? ['it'];
    const body = this.block();
    this.close('}');
    return { type: 'closure', parameters, body, start, end: this.at };
  }

  private primary(): Expression {
    const start = this.next;
    if (this.peek(QUOTE) || this.peek('/')) return this.string();
    if (this.peek(/\.[^.\d]|\.$/y)) return { type: 'variable', name: '', start, end: start };
    if (this.take('(')) {
      const inner = this.expression();
      this.close(')');
      // As a chain it keeps the brackets in its span, which corrections rely on.
      return { type: 'chain', head: inner, links: [], start, end: this.at };
    }
    if (this.take(/\[\s*:\s*\]/y)) return { type: 'map', entries: [], start, end: this.at };
    if (this.take('[')) {
      const { members, entries } = this.members(']');
      const span = { start, end: this.at };
      return entries.length > 0 ? { type: 'map', entries, ...span } : { type: 'list', members, ...span };
    }
    const number = readNumber(this);
    if (number) return number;
    const name = this.expect(IDENTIFIER, 'a name or a value');
    const value = CONSTANTS.get(name);
    const span = { start, end: this.at };
    return value === undefined ? { type: 'variable', name, ...span } : { type: 'literal', value, ...span };
  }

  private string(): Expression {
    return readString(this, () => this.expression());
  }

  /** A bare word that stands for a string. */
  private word(pattern: RegExp, expected: string): Expression {
    const start = this.next;
    return { type: 'literal', value: this.expect(pattern, expected), start, end: this.at };
  }
}
