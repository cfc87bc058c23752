import { gpathName } from '../../../languages/gpath';
import { attempt, QueryError, replaceSpan } from '../../engine';
import { ExpressionReader } from '../../expression-reader';
import type { Replacement } from '../notes';
import type { Block, Chain, Expression, Link, Operand } from './ast';
import { QUOTE, readNumber, readString } from './literals';
import { hidesCode, LOST_LINE_END, mayBeNodes, withoutPreamble, withQuotedRoot } from './pasted';

export const IDENTIFIER = /[\p{L}_$][\p{L}\p{M}\p{Nd}_$]*/uy;
const SPACE = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;

/** From the loosest to the tightest. */
const OPERATORS = [
  /\|\|/y,
  /&&/y,
  /==~|=~|==|!=|<=>/y,
  /<=(?!>)|>=|<(?![=.])|>|(?:!?in|as)\b/y,
  /<?\.\.<?|<</y,
  /\+(?!=)|-(?![>=])/y,
  /\*(?![*.=])|\/(?!=)|%/y,
  /\*\*/y,
];
const POWER = OPERATORS.length - 1;
const DOT = /[?*]?\.(?!\.)/y;
const DESCENDANTS = /\.\.(?=[\p{L}_@*'"])/uy;
const KEY = /[\p{L}_$][\p{L}\p{Nd}_$]*(?=\s*:)/uy;
const PARAMETERS = /[\p{L}\p{Nd}_$\s,]*->/uy;
/** As in `add(1)(2)`. Each nests the syntax deeper. */
const MAX_CALLS_IN_A_ROW = 10;
const CONSTANTS = new Map(Object.entries({ true: true, false: false, null: null }));
/** What people who know other languages write for an operator. */
const FOREIGN_OPERATORS = new Map(Object.entries({ '=': '==', and: '&&', or: '||', '&': '&&', '|': '||' }));

type Declaration = { name: string; isParameter: boolean; mayBeNodes: boolean; isUsed?: boolean };

/** Reads expressions. What a name or `..` means depends on the names that are declared. */
export abstract class Parser extends ExpressionReader {
  protected readonly declared: Declaration[];
  protected readonly groovyFixes: Replacement[] = [];
  private layout: 'lines' | 'brackets' = 'lines';

  constructor(text: string, given: string[]) {
    super(text);
    this.declared = given.map((name) => ({ name, isParameter: true, mayBeNodes: false }));
  }

  protected abstract block(): Block;

  protected declarationOf(name: string): Declaration | undefined {
    return this.declared.findLast((declaration) => declaration.name === name);
  }

  protected isDeclared(name: string): boolean {
    return this.declarationOf(name) !== undefined;
  }

  /** A line end can end a statement, but not between brackets. */
  protected get isOnNewLine(): boolean {
    return this.layout === 'lines' && this.text.slice(this.at, this.next).includes('\n');
  }

  protected expressionInBrackets(): Expression {
    return this.withLayout('brackets', () => this.expression());
  }

  protected withLayout<T>(layout: Parser['layout'], read: () => T): T {
    const outer = this.layout;
    this.layout = layout;
    const result = read();
    this.layout = outer;
    return result;
  }

  get next(): number {
    SPACE.lastIndex = this.at;
    SPACE.test(this.text);
    return SPACE.lastIndex;
  }

  override fail(expected: string, correction?: string): never {
    if (this.next === this.text.length && hidesCode(this.text.slice(this.at)))
      throw new QueryError(`Expected ${expected}. ${LOST_LINE_END}`, this.text.indexOf('//', this.at), this.next);
    const written = this.peek(/[&|]=|[=&|]|\w+/y) ?? '';
    const meant = /[})]'$|end$/.test(expected) && FOREIGN_OPERATORS.get(written);
    if (meant) this.refuse(`Expected '${meant}', which is how Groovy writes '${written}'.`, written, meant);
    return super.fail(expected, correction);
  }

  /** Throws an error at the text that comes next, with a correction that replaces it. */
  protected refuse(message: string, written: string, replacement?: string): never {
    const span = { start: this.next, end: this.next + written.length };
    throw new QueryError(message, span.start, span.end, replacement && replaceSpan(this.text, span, replacement));
  }

  protected expression(): Expression {
    return this.nested(() => {
      const test = this.operation(0);
      if (!this.take('?')) return test;
      const then = this.peek(':') ? undefined : this.expression();
      if (!this.take(':')) throw attempt(() => this.fail("':'")).ofKind('missing-colon');
      return { type: 'choice', test, then, otherwise: this.expression(), start: test.start, end: this.at };
    });
  }

  /** With the operators from this level on. Nesting costs one call here, not one for each level. */
  private operation(loosest: number): Expression {
    const isSigned = loosest <= POWER && this.peek(/[+-]/y) && !this.isAtIncrement;
    let first = isSigned ? this.prefixed(() => this.operation(POWER)) : this.unary();
    for (let level = POWER; level >= loosest; level--) {
      const rest: Operand[] = [];
      for (let operator; (operator = this.operator(level));) {
        const span = { start: this.at - operator.length, end: this.at };
        const operand = operator === 'as' ? this.word(IDENTIFIER, 'a type') : this.operation(level + 1);
        rest.push({ type: 'operand', operator, operand, ...span });
      }
      if (rest.length > 0) first = { type: 'operation', first, rest, start: first.start, end: this.at };
    }
    return first;
  }

  private operator(level: number): string | undefined {
    const found = this.peek(OPERATORS[level]);
    const startsStatement = (found === '+' || found === '-') && this.isOnNewLine;
    return found && !startsStatement ? this.take(found) : undefined;
  }

  private get isAtIncrement(): boolean {
    return this.isDeclared(this.peek(/(?:\+\+|--)[\p{L}\p{Nd}_]+/uy)?.slice('++'.length) ?? '');
  }

  private unary(): Expression {
    const start = this.next;
    const before = this.isAtIncrement ? this.take(/../y) : undefined;
    if (this.peek(/[!~+-]/y)) return this.prefixed(() => this.unary());
    const chain: Chain = { type: 'chain', head: this.primary(), links: [], start, end: start };
    for (let link; (link = this.descendants(chain) ?? this.link());) chain.links.push(link);
    const { head, links } = chain;
    const target = links.length === 0 ? head : withQuotedRoot({ ...chain, end: this.at });
    const canChange = head.type === 'variable' && this.isDeclared(head.name) && this.next === this.at;
    const increment = before ?? (canChange ? this.take(/\+\+|--/y) : undefined);
    if (!increment) return target;
    const span = { start, end: this.at };
    const value: Expression = { type: 'literal', value: 1, ...span };
    return { type: 'assignment', target, operator: increment[0], value, givesOld: !before, ...span };
  }

  private descendants(chain: Chain): Link | undefined {
    if (!this.peek(DESCENDANTS) || this.next !== this.at || this.isRangeFrom(chain)) return undefined;
    const start = (this.at += '..'.length);
    const at = this.take('@') ?? '';
    const stars = at ? undefined : this.take('*');
    const written = stars ? undefined : this.peek(QUOTE) ? this.string() : this.name(at);
    if (written && written.type !== 'literal') throw new QueryError('Expected a plain name after ..', start, this.at);
    return { type: 'descendants', dot: '.', name: at + String(written?.value ?? stars), start, end: this.at };
  }

  /** Whether the `..` between this chain and a name makes a range, and not a step to descendants. */
  private isRangeFrom(chain: Chain): boolean {
    const { head, links } = chain;
    const [after] = /^(?:[\p{L}\p{Nd}_]+|'.'|".")?/u.exec(this.text.slice(this.at + '..'.length))!;
    if (head.type === 'literal' && links.length === 0) return typeof head.value !== 'string' || head.value.length === 1;
    if (!mayBeNodes(withQuotedRoot(chain))) return true;
    const from = head.type === 'variable' && this.declarationOf(head.name);
    return Boolean(from && (!from.mayBeNodes || this.isDeclared(after) || /^['"]/.test(after)));
  }

  private prefixed(readOperand: () => Expression): Expression {
    const start = this.next;
    const operator = this.expect(/./y);
    return { type: 'unary', operator, operand: this.nested(readOperand), start, end: this.at };
  }

  private link(): Link | undefined {
    let start = this.next;
    if (this.peek('[') && !this.isOnNewLine) {
      this.take('[');
      if (this.peek('@')) this.refusePredicate(start);
      const { members } = this.members(']');
      if (members.length === 0) throw new QueryError('Expected an index between the brackets.', start, this.at);
      const index: Expression = members.length > 1 ? { type: 'list', members, start, end: this.at } : members[0];
      return { type: 'subscript', dot: '.', index, start, end: this.at };
    }
    const dot = this.take(DOT) as Link['dot'] | undefined;
    if (!dot) return undefined;
    start = this.next;
    const at = this.take('@') ?? '';
    const written = this.peek(QUOTE) ? this.string() : this.name(at);
    if (written.type === 'template') written.parts.unshift({ type: 'literal', value: at, start, end: start });
    if (written.type !== 'literal') return { type: 'subscript', dot, index: written, start, end: this.at };
    const name = at + String(written.value);
    if (at || !this.isAtArguments) return { type: 'property', dot, name, start, end: this.at };
    return { type: 'call', dot, name, args: this.arguments(), start, end: this.at };
  }

  private refusePredicate(start: number): never {
    this.at = start;
    const [written = '[', name, value] = /^\[\s*@([\w:.-]+)\s*(?:==?([^\]]+))?\]/.exec(this.text.slice(start)) ?? [];
    const filter = name && `.findAll { it.${gpathName(`@${name}`)}${value ? ` == ${value.trim()}` : '.size()'} }`;
    this.refuse('Expected an index. GPath filters with findAll { }, not with brackets.', written, filter);
  }

  private name(at: string): Expression {
    const stars = this.peek(/\*\*?/y);
    if (stars && !at) this.refuse(`Expected quotes around ${stars}.`, stars, `'${stars}'`);
    return this.word(IDENTIFIER, at ? "an attribute's name" : 'a name, @name or a method');
  }

  private get isAtArguments(): boolean {
    return this.peek('{') !== undefined || (this.peek('(') !== undefined && !this.isOnNewLine);
  }

  private arguments(): Expression[] {
    const args: Expression[] = [];
    const start = this.next;
    if (this.take('(')) {
      const { members, entries } = this.members(')');
      if (entries.length > 0) args.push({ type: 'map', entries, start, end: this.at });
      args.push(...members);
    }
    if (this.peek('{')) args.push(this.closure());
    return args;
  }

  /** Values and `key: value` pairs, up to and with the closing bracket. */
  private members(closer: string): { members: Expression[]; entries: [Expression, Expression][] } {
    const members: Expression[] = [];
    const entries: [Expression, Expression][] = [];
    do {
      if (this.peek(closer)) break;
      const first = this.peek(KEY) ? this.word(KEY, 'a key') : this.expressionInBrackets();
      if (this.take(':')) entries.push([first, this.expressionInBrackets()]);
      else members.push(first);
      if (closer === ']' && members.length > 0 && entries.length > 0) {
        throw new QueryError('Expected values or key: value pairs, but found both.', first.start, this.at);
      }
    } while (this.take(','));
    this.close(closer, `',' or '${closer}'`);
    return { members, entries };
  }

  private closure(): Expression {
    const start = this.next;
    this.expect('{');
    // A parameter's type, if it has one, is the word before its name.
    const written = this.take(PARAMETERS);
    const parameters = written === undefined ? ['it'] : (written.match(/[^\s,]+?(?=\s*(,|->))/g) ?? []);
    this.declared.push(...parameters.map((name) => ({ name, isParameter: true, mayBeNodes: true })));
    const body = this.block();
    this.declared.length -= parameters.length;
    this.close('}');
    return { type: 'closure', parameters, body, start, end: this.at };
  }

  private primary(): Expression {
    const start = this.next;
    if (this.peek(QUOTE) || this.peek('/')) return this.string();
    if (this.peek(/\.[^.\d]|\.$/y)) return { type: 'variable', name: '', start, end: start };
    if (this.take(/\*\*(?=\.)/y)) {
      // REST Assured needs no quotes here.
      this.groovyFixes.push({ start, end: this.at, text: "'**'" });
      return { type: 'literal', value: '**', start, end: this.at };
    }
    if (this.peek('{')) return this.called(this.closure());
    if (this.take('(')) {
      const inner = this.expressionInBrackets();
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
    if (value !== undefined) return { type: 'literal', value, ...span };
    const declaration = this.declarationOf(name);
    if (declaration) {
      declaration.isUsed = true;
      return this.called({ type: 'variable', name, ...span });
    }
    if ((name === 'println' || name === 'print') && this.peek('(')) return this.print(name, start);
    if (name === 'new' && this.peek(IDENTIFIER)) this.refuseClass(start);
    return { type: 'variable', name, ...span };
  }

  protected refuseClass(start: number): never {
    const message = 'There are no classes here. The document is parsed already: any name stands for its root element.';
    const correction = withoutPreamble(this.text);
    const end = this.next + (this.peek(/[\w.]+/y)?.length ?? 0);
    throw new QueryError(message, start, end, correction === this.text ? undefined : correction);
  }

  private called(closure: Expression): Expression {
    let callee = closure;
    for (let calls = 0; calls < MAX_CALLS_IN_A_ROW && this.isAtArguments && !this.isOnNewLine; calls++) {
      callee = { type: 'invocation', callee, args: this.arguments(), start: closure.start, end: this.at };
    }
    return callee;
  }

  protected print(name: string, start: number): Expression {
    const args = this.arguments();
    if (args.length > 1)
      throw new QueryError(`${name} takes one value. Put several in a "\${template}".`, start, this.at);
    return { type: 'print', endsLine: name === 'println', value: args.at(0), start, end: this.at };
  }

  protected string(): Expression {
    return readString(this, () => this.expressionInBrackets());
  }

  /** A bare word that stands for a string. */
  private word(pattern: RegExp, expected: string): Expression {
    const start = this.next;
    return { type: 'literal', value: this.expect(pattern, expected), start, end: this.at };
  }
}
