// Operators and paths.
import { Kind } from '../../../tree/node';
import { axisNamed, foreignTokenError } from '../../xpath/parser';
import type { Axis } from '../../xpath/ast';
import { principalKind } from '../../xpath/axes';
import { errorAt } from '../model/errors';
import type { KindTest } from '../model/sequence-types';
import type { AxisStep, Expr } from './ast';
import { PrimaryParser } from './primary-parser';
import { LOCAL_NAME, NAME, NAME_TEST } from './reader';

interface Level {
  type: Expr['type'];
  symbols?: RegExp;
  words?: string[];
  /** `a = b = c` is an error. */
  isBinary?: boolean;
}

const COMPARING_WORDS = ['eq', 'ne', 'lt', 'le', 'gt', 'ge', 'is'];

/** From the loosest to the tightest. */
const LEVELS: Level[] = [
  { type: 'or', words: ['or'] },
  { type: 'and', words: ['and'] },
  { type: 'comparison', symbols: /<<|>>|[<>!]=|[<>]|=(?![>=])/y, words: COMPARING_WORDS, isBinary: true },
  { type: 'concatenation', symbols: /\|\|/y },
  { type: 'range', words: ['to'], isBinary: true },
  { type: 'arithmetic', symbols: /[+-]/y },
  { type: 'arithmetic', symbols: /\*/y, words: ['div', 'idiv', 'mod'] },
  { type: 'set', symbols: /\|(?!\|)/y, words: ['union'] },
  { type: 'set', words: ['intersect', 'except'] },
];
const MAPPING: Level = { type: 'mapping', symbols: /!(?!=)/y };

const ANY_NODE: KindTest = { is: 'node' };
const STEP_START = /[*@.$('"[?\d]/y;

type Construct = [what: string, ...tokens: (string | RegExp)[]];

/** How the expressions of the XQuery Update Facility start. */
export const UPDATES: Construct[] = [
  ['updates', /(?:insert|delete|replace|rename)(?=\s)/y, /(?:nodes?|value)\b/y],
  ['updates', 'copy', '$'],
];

/** The first tokens of each part of XQuery that XPath lacks. These get a better message than a syntax error. */
const XQUERY: Construct[] = [
  ['constructors of nodes', /<(?:[\p{L}_]|!--|\?)/uy],
  ['constructors of nodes', /(?:element|attribute|text|comment|document|namespace|processing-instruction)\b/y, '{'],
  ['constructors of nodes', /(?:element|attribute|namespace|processing-instruction)(?=\s)/y, NAME, '{'],
  ['string constructors', '``['],
  ['switch and typeswitch', /(?:type)?switch/y, '('],
  ['try and catch', 'try', '{'],
  ['windows', 'for', /tumbling|sliding/y],
  ['validate, ordered and unordered', /validate|(?:un)?ordered/y, '{'],
  ['annotations and pragmas', /%|\(#/y],
  ['modules', /(?:import|module)(?=\s)/y, /(?:module|schema|namespace)\b/y],
  ...UPDATES,
  ['declarations of functions', 'declare', /function\b|%/y],
  ['declarations of settings', 'declare', /option|default|context|boundary|base|constr|ordering|copy|decimal/y],
];

export abstract class OperatorParser extends PrimaryParser {
  usesNamespaceAxis = false;

  /** With the operators from this level on. Nesting costs one call here, not one for each level. */
  protected operation(loosest = 0): Expr {
    let left = this.instanceofExpr();
    for (let level = LEVELS.length - 1; level >= loosest; level--) {
      left = this.chain(left, LEVELS[level], () => this.operation(level + 1));
    }
    return left;
  }

  protected refuseXQuery(): void {
    const [what] = XQUERY.find(([, ...tokens]) => this.sees(...tokens)) ?? [];
    if (!what) return;
    const rest = { start: this.next, end: this.text.length };
    throw errorAt(rest, 'XPST0003', `XQuery's ${what} are not supported in XPath.`).ofKind('xquery').understood();
  }

  protected seesStep(): boolean {
    return this.sees(STEP_START) || this.sees(NAME_TEST);
  }

  private chain(first: Expr, { type, symbols, words, isBinary }: Level, operand: () => Expr): Expr {
    const operands = [first];
    const operators: string[] = [];
    while (!isBinary || operators.length === 0) {
      const operator = (symbols && this.peek(symbols)) ?? words?.find((word) => word === this.peek(LOCAL_NAME));
      if (!operator) break;
      operators.push(this.take(operator)!);
      operands.push(operand());
    }
    // In `a = 1 || b = 2`, the `||` joins strings, and so the second `=` is an error.
    const last = operands.at(-1)!;
    if (type === 'comparison' && operands.length > 1 && last.type === 'concatenation' && this.peek(symbols!)) {
      const start = this.text.indexOf('||', last.operands[0].end);
      throw foreignTokenError(this.text, { start, end: start + '||'.length });
    }
    return operands.length === 1 ? first : ({ type, operands, operators, ...this.spanFrom(first.start) } as Expr);
  }

  private instanceofExpr(): Expr {
    const start = this.next;
    let operand = this.arrowExpr();
    for (const word of ['cast', 'castable']) {
      if (!this.takes(word, 'as')) continue;
      const cast = { operand, target: this.castTarget(), allowsEmpty: this.takes('?'), onlyTests: word === 'castable' };
      operand = { type: 'cast', ...cast, namespaces: this.namespaces, ...this.spanFrom(start) };
    }
    if (this.takes('treat', 'as'))
      operand = { type: 'treat', operand, of: this.sequenceType(), ...this.spanFrom(start) };
    if (!this.takes('instance', 'of')) return operand;
    return { type: 'instance', operand, of: this.sequenceType(), ...this.spanFrom(start) };
  }

  private arrowExpr(): Expr {
    const start = this.next;
    let argument = this.unaryExpr();
    for (let count = 0; this.take('=>'); count++) {
      this.checkDepth(count);
      if (this.peek(/[$(]/y)) {
        const [operand, args] = [this.primaryExpr(), [argument, ...this.argumentList()]];
        argument = { type: 'dynamicCall', operand, args, ...this.spanFrom(start) };
      } else argument = this.functionCall([argument]);
    }
    return argument;
  }

  private unaryExpr(): Expr {
    const start = this.next;
    const signs: string[] = [];
    while (this.peek(/[+-]/y)) signs.push(this.take(/[+-]/y)!);
    const operand = this.chain(this.pathExpr(), MAPPING, () => this.pathExpr());
    if (signs.length === 0) return operand;
    const negates = signs.filter((sign) => sign === '-').length % 2 === 1;
    return { type: 'sign', operand, negates, ...this.spanFrom(start) };
  }

  private pathExpr(): Expr {
    const start = this.next;
    const steps: (AxisStep | Expr)[] = [];
    const separator = (): string | undefined => {
      const slashes = this.take(/\/\/?/y);
      if (slashes === '//') steps.push(this.axisStep(this.at - slashes.length, 'descendant-or-self', ANY_NODE, false));
      return slashes;
    };
    const lead = separator();
    if (lead !== '/' || this.seesStep()) {
      do steps.push(this.stepExpr());
      while (separator());
    }
    const [first] = steps;
    if (!lead && steps.length === 1 && first.type !== 'step') return first;
    return { type: 'path', isAbsolute: lead !== undefined, steps, ...this.spanFrom(start) };
  }

  private stepExpr(): AxisStep | Expr {
    this.refuseXQuery();
    const start = this.next;
    if (this.take('..')) return this.axisStep(start, 'parent', ANY_NODE);
    const axis = this.axis();
    const kindTest = this.kindTest();
    if (!axis && kindTest?.kind === Kind.Namespace)
      this.reject(start, 'XQST0134', 'Write namespace::* for the namespace nodes.');
    if (kindTest)
      return this.axisStep(start, axis ?? (kindTest.kind === Kind.Attribute ? 'attribute' : 'child'), kindTest);
    if (!axis && (this.seesNamedPrimary() || !this.peek(NAME_TEST))) return this.postfixExpr();
    const kind = principalKind(axis ?? 'child');
    const name = this.nameTest(this.name("a name or '*'", NAME_TEST), kind);
    return this.axisStep(start, axis ?? 'child', { is: 'node', kind, name });
  }

  private axisStep(start: number, axis: Axis, test: KindTest, takesPredicates = true): AxisStep {
    const testEnd = this.at;
    this.usesNamespaceAxis ||= axis === 'namespace';
    const predicates = takesPredicates ? this.predicates() : [];
    return { type: 'step', axis, test, testEnd, predicates, ...this.spanFrom(start) };
  }

  protected axis(): Axis | undefined {
    if (this.take('@')) return 'attribute';
    if (!this.sees(LOCAL_NAME, '::')) return undefined;
    const name = this.name('an axis', LOCAL_NAME);
    this.expect('::');
    return axisNamed(this.text, name);
  }
}
