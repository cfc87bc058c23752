// Literals, variables, calls and constructors, and what can follow them.
import type { Span } from '../../../tree/node';
import { QueryError, type Variables } from '../../engine';
import { requireVariable } from '../../variables';
import { functionNamed } from '../functions';
import { type Atomic, NAMESPACES, QName, UNKNOWN_NAMESPACE } from '../model/atomics';
import { errorAt } from '../model/errors';
import { Decimal, Real } from '../model/numbers';
import type { SequenceType } from '../model/sequence-types';
import type { Argument, Expr, Predicate, Syntax, Variable } from './ast';
import { LOCAL_NAME, NAME, type PrefixResolver, type WrittenName } from './reader';
import { TypeParser } from './type-parser';

const NUMBER = /(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/y;
const INTEGER = /\d+(?![.\d])/y;
const RESERVED_NAMES = new Set(
  `array attribute comment document-node element empty-sequence function if item map namespace-node node
  processing-instruction schema-attribute schema-element switch text typeswitch`.split(/\s+/),
);

export abstract class PrimaryParser extends TypeParser {
  parsesXml = false;
  /** The first given variable that is a whole predicate, as in `item[$n]`. */
  protected variableAsPredicate: Expr | undefined;
  /** Those in scope, the innermost last. */
  protected readonly variables: Variable[] = [];
  protected functionNamespace: string = NAMESPACES.fn;
  protected slotCount = 0;

  constructor(
    text: string,
    resolvePrefix: PrefixResolver,
    protected readonly given?: Variables,
    /** The expression is being typed: what its end leaves out is taken to be empty. */
    protected readonly isUnfinished = false,
  ) {
    super(text, resolvePrefix);
  }

  protected abstract expr(): Expr;
  protected abstract exprSingle(): Expr;

  /** Whether what starts with a name is more than a name test. */
  protected seesNamedPrimary(): boolean {
    return this.sees(NAME, /[(#]/y) || this.sees('map', '{') || this.sees('array', '{');
  }

  protected postfixExpr(): Expr {
    const start = this.next;
    let operand = this.primaryExpr();
    for (let count = 0; this.peek(/[[(?]/y); count++) {
      this.checkDepth(count);
      if (this.peek('[')) operand = { type: 'filter', operand, predicates: this.predicates(), ...this.spanFrom(start) };
      else if (this.peek('('))
        operand = { type: 'dynamicCall', operand, args: this.argumentList(), ...this.spanFrom(start) };
      else operand = this.lookup(operand, start);
    }
    return operand;
  }

  protected predicates(): Predicate[] {
    const predicates: Predicate[] = [];
    for (let start = this.next; this.take('['); start = this.next) {
      const condition = this.expr();
      this.close(']');
      if (condition.type === 'external') this.variableAsPredicate ??= condition;
      predicates.push({ condition, ...this.spanFrom(start) });
    }
    return predicates;
  }

  protected primaryExpr(): Expr {
    const start = this.next;
    if (this.peek(NUMBER)) return this.number();
    if (this.peek(/["']/y)) return this.literal(this.string(), start);
    if (this.peek('$')) return this.varRef();
    if (this.take('.')) return { type: 'context', ...this.spanFrom(start) };
    if (this.peek('(')) return this.enclosed('(', ')');
    if (this.peek('?')) return this.lookup({ type: 'context', start, end: start + 1 }, start);
    if (this.take('[')) {
      const operands = this.listUpTo(']', () => this.exprSingle());
      return { type: 'array', operands, hasBraces: false, ...this.spanFrom(start) };
    }
    if (this.sees('array', '{') && this.takes('array')) {
      return { type: 'array', operands: [this.enclosed('{', '}')], hasBraces: true, ...this.spanFrom(start) };
    }
    if (this.takes('map', '{')) {
      const entries = this.listUpTo('}', () => [this.exprSingle(), (this.expect(':'), this.exprSingle())]);
      return { type: 'map', operands: entries.flat(), ...this.spanFrom(start) };
    }
    if (this.takes('function', '(')) return this.inlineFunction(start);
    return this.peek(NAME) ? this.functionCall([]) : this.fail('a path, a value or a function');
  }

  /** `leading` is the argument before an arrow. */
  protected functionCall(leading: Expr[]): Expr {
    const name = this.functionName();
    const isReference = leading.length === 0 && this.take('#');
    const args = isReference ? [] : [...leading, ...this.argumentList()];
    const arity = isReference ? Number(this.expect(INTEGER, 'the number of arguments')) : args.length;
    this.parsesXml ||= /^(parse-xml|function-lookup|doc$|collection$)/.test(name.local);
    const resolved = this.resolved(name, this.functionNamespace);
    const use = this.functionUse(resolved, name, arity, isReference ? undefined : args);
    return { ...use, ...this.spanFrom(leading[0]?.start ?? name.start) };
  }

  protected functionName(): WrittenName {
    const name = this.name('a function');
    const written = this.written(name);
    if (RESERVED_NAMES.has(written)) throw new QueryError(`No function can be named ${written}.`, name.start, name.end);
    return name;
  }

  /** A call, or without `args` a reference. */
  protected functionUse(name: QName, { start, end }: Span, arity: number, args?: Argument[]): Expr {
    if (name.uri === UNKNOWN_NAMESPACE) return { type: 'sequence', operands: [], start, end };
    const definition = functionNamed(name, this.isUnfinished ? undefined : arity, { start, end }, this.text);
    if (!args) return { type: 'reference', definition, arity, start, end };
    return { type: 'call', definition, args, namespaces: this.namespaces, start, end };
  }

  /** For syntax that stands for a call of a standard function. */
  protected callOf(local: string, args: Expr[], span: Span): Expr {
    return this.functionUse(new QName(NAMESPACES.fn, local), span, args.length, args);
  }

  protected argumentList(): Argument[] {
    this.expect('(');
    return this.listUpTo(')', () => (this.sees('?', /[,)]/y) ? void this.take('?') : this.exprSingle()));
  }

  /** Reads `$name` and its type. The variable is not in scope yet. */
  protected declaration(): Variable {
    return { ...this.untypedVariable(), type: this.typeDeclaration() };
  }

  protected untypedVariable(): Variable {
    const start = this.next;
    return this.newVariable(this.variableName(), start);
  }

  protected newVariable(name: string, start = this.at): Variable {
    return { name, slot: this.slotCount++, ...this.spanFrom(start) };
  }

  /** The variables that `read` brings into scope leave it afterwards. */
  protected inScope<T>(read: () => T): T {
    const { length } = this.variables;
    const result = read();
    this.variables.length = length;
    return result;
  }

  protected varRef(): Expr {
    const start = this.next;
    const name = this.variableName();
    const variable = this.variables.findLast((each) => each.name === name);
    const span = this.spanFrom(start);
    return variable ? { type: 'variable', variable, ...span } : this.unboundVariable(name, span);
  }

  protected unboundVariable(name: string, span: Span): Expr {
    // The variables in scope are also suggested for a misspelt name.
    const known = this.given && { ...Object.fromEntries(this.variables.map((each) => [each.name, ''])), ...this.given };
    requireVariable(known, name, this.text, span);
    return { type: 'external', name, ...span };
  }

  /** What stands between the brackets may be nothing. */
  protected enclosed(open: string, close: string): Expr {
    const start = this.next;
    this.expect(open);
    // A sequence of one keeps `(//a)[1]` apart from `//a[1]`, and the brackets within the span.
    const operands = this.peek(close) ? [] : [this.expr()];
    this.close(close);
    return { type: 'sequence', operands, ...this.spanFrom(start) };
  }

  protected typeDeclaration(): SequenceType | undefined {
    return this.takes('as') ? this.sequenceType() : undefined;
  }

  protected variableName(): string {
    this.expect('$');
    const name = this.resolved(this.name("a variable's name"));
    return name.uri ? name.expanded : name.local;
  }

  private number(): Expr {
    const start = this.next;
    const digits = this.take(NUMBER)!;
    if (this.next === this.at && this.peek(LOCAL_NAME)) this.fail('a space after the number');
    if (/e/i.test(digits)) return this.literal(new Real(Number(digits)), start);
    return this.literal(digits.includes('.') ? new Decimal(digits) : BigInt(digits), start);
  }

  protected literal(value: Atomic, start: number): Expr {
    return { type: 'literal', value, ...this.spanFrom(start) };
  }

  private lookup(operand: Expr, start: number): Expr {
    this.expect('?');
    const keyStart = this.next;
    let key: Expr | undefined;
    if (this.peek('(')) key = this.enclosed('(', ')');
    else if (!this.take('*')) {
      const value = this.take(LOCAL_NAME) ?? BigInt(this.expect(INTEGER, "a name, a position, '*' or '('"));
      key = this.literal(value, keyStart);
    }
    return { type: 'lookup', operand, key, ...this.spanFrom(start) };
  }

  /** From after the opening bracket. */
  protected inlineFunction(start: number): Syntax<'function'> {
    const parameters = this.listUpTo(')', () => this.declaration());
    refuseRepeats(parameters, 'XQST0039', 'Two parameters have this name.');
    const returns = this.typeDeclaration();
    const body = this.inScope(() => (this.variables.push(...parameters), this.enclosed('{', '}')));
    return { type: 'function', parameters, returns, body, ...this.spanFrom(start) };
  }
}

export function refuseRepeats(variables: Variable[], code: string, message: string): void {
  const repeated = variables.find(({ name }, at) => variables.findIndex((each) => each.name === name) < at);
  if (repeated) throw errorAt(repeated, code, message);
}
