// The expressions that XQuery adds: constructors, switch, typeswitch, try, windows, annotations and pragmas.
import type { Axis } from '../../xpath/ast';
import { NAMESPACES, type QName } from '../../xpath31/model/atomics';
import { errorAt } from '../../xpath31/model/errors';
import type { ItemType } from '../../xpath31/model/sequence-types';
import type { Catch, Clause, Expr, Syntax, WindowCondition } from '../../xpath31/syntax/ast';
import { UPDATES } from '../../xpath31/syntax/operator-parser';
import { refuseRepeats } from '../../xpath31/syntax/primary-parser';
import { NAME, NAME_TEST } from '../../xpath31/syntax/reader';
import { ConstructorParser } from './constructor-parser';

export const XQUERY_NAMESPACE = 'http://www.w3.org/2012/xquery';
const STANDARD_NAMESPACES = [XQUERY_NAMESPACE, ...Object.values(NAMESPACES)];
/** A query cannot declare a function or an annotation in these. */
export const RESERVED_NAMESPACES = STANDARD_NAMESPACES.filter((uri) => uri !== NAMESPACES.err);

const ERROR_VARIABLES = ['code', 'description', 'value', 'module', 'line-number', 'column-number', 'additional'];

/** What Xen lacks, with its code and its first tokens. */
const UNSUPPORTED: [code: string, what: string, ...tokens: (string | RegExp)[]][] = [
  ['XQST0075', 'schemas', 'validate', /\{|(?:lax|strict|type)\b/y],
  ['XQST0009', 'schemas', 'import', 'schema'],
  ['XQST0016', 'modules', 'import', 'module'],
  ['XQST0016', 'modules', 'module', 'namespace'],
  ...UPDATES.map((update): [string, ...typeof update] => ['XPST0003', ...update]),
];

export abstract class ExpressionParser extends ConstructorParser {
  protected override refuseXQuery(): void {
    const [code, what] = UNSUPPORTED.find(([, , ...tokens]) => this.sees(...tokens)) ?? [];
    if (code) throw errorAt({ start: this.next, end: this.text.length }, code, `XQuery's ${what} are not supported.`);
  }

  protected override axis(): Axis | undefined {
    const start = this.next;
    const axis = super.axis();
    if (axis !== 'namespace') return axis;
    this.reject(start, 'XPST0003', 'XQuery has no namespace axis. Use in-scope-prefixes().');
  }

  protected override keywordExpr(): Expr | undefined {
    if (this.seesWindow()) return this.inScope(() => this.flworExpr());
    if (this.sees('switch', '(')) return this.switchExpr();
    if (this.sees('typeswitch', '(')) return this.typeswitchExpr();
    return this.sees('try', '{') ? this.tryExpr() : super.keywordExpr();
  }

  protected override seesStep(): boolean {
    return super.seesStep() || this.sees(/[<`%]/y);
  }

  protected override seesNamedPrimary(): boolean {
    return super.seesNamedPrimary() || this.computedKind() !== undefined || this.sees(/(?:un)?ordered/y, '{');
  }

  protected override primaryExpr(): Expr {
    const start = this.next;
    if (this.peek('<')) return ((this.at = start), this.directConstructor());
    if (this.peek('``[')) return this.stringConstructor();
    const kind = this.computedKind();
    if (kind !== undefined) return this.computedConstructor(kind);
    if (this.sees(/(?:un)?ordered/y, '{') && this.take(NAME)) return this.enclosed('{', '}');
    if (this.peek('(#')) return this.extensionExpr();
    if (!this.peek('%')) return super.primaryExpr();
    if (this.annotations().length > 0) this.reject(start, 'XQST0125', 'Only a declaration is public or private.');
    if (!this.takes('function', '(')) this.fail("'function'");
    return this.inlineFunction(start);
  }

  protected override itemType(): ItemType {
    if (this.peek('%') && (this.annotations(), !this.sees('function', '('))) this.fail("'function'");
    return super.itemType();
  }

  protected override inlineFunction(start: number): Syntax<'function'> {
    const syntax = super.inlineFunction(start);
    markTailCalls(syntax.body);
    return syntax;
  }

  /** Gives those that are `%public` or `%private`. No annotation has an effect. */
  protected annotations(): QName[] {
    const visibilities: QName[] = [];
    while (this.take('%')) {
      const written = this.name('an annotation');
      const name = this.resolved(written, XQUERY_NAMESPACE);
      if (name.uri === XQUERY_NAMESPACE && ['public', 'private'].includes(name.local)) visibilities.push(name);
      else if (RESERVED_NAMESPACES.includes(name.uri))
        throw errorAt(written, 'XQST0045', `There is no annotation %${name}.`);
      if (!this.take('(')) continue;
      this.list(() => (this.peek(/["']|\.?\d/y) ? this.primaryExpr() : this.fail('a string or a number')));
      this.close(')');
    }
    return visibilities;
  }

  protected override clauses(outerCount: number): Clause[] | undefined {
    return this.seesWindow() ? this.windowClause() : super.clauses(outerCount);
  }

  /** It becomes a `for` over arrays, and a `let` for each of their members. */
  private windowClause(): Clause[] {
    const start = this.next;
    const isSliding = (this.word('for'), this.take(NAME)) === 'sliding';
    this.word('window');
    const each = this.newVariable('');
    const [window, operand] = [this.declaration(), this.after('in')];
    const { length } = this.variables;
    const opens = this.windowCondition('start');
    const mustClose = this.takes('only');
    const closes = isSliding || mustClose || this.sees('end') ? this.windowCondition('end') : undefined;
    const bound = [window, ...this.variables.slice(length)];
    if (!this.isSkimming) refuseRepeats(bound, 'XQST0103', 'Two variables of the window have this name.');
    this.variables.push(window);
    const span = this.spanFrom(start);
    const array: Expr = { type: 'variable', variable: each, ...span };
    const members = bound.map((variable, at): Clause => {
      const key = this.literal(BigInt(at + 1), start);
      return { type: 'let', variable, value: { type: 'lookup', operand: array, key, ...span } };
    });
    const value: Expr = { type: 'windows', operand, isSliding, opens, closes, mustClose, ...span };
    return [{ type: 'for', variable: each, value }, ...members];
  }

  private seesWindow(): boolean {
    return this.sees('for', 'tumbling') || this.sees('for', 'sliding');
  }

  private windowCondition(word: string): WindowCondition {
    this.word(word);
    const variables: WindowCondition['variables'] = {};
    for (const role of ['current', 'at', 'previous', 'next'] as const) {
      if (role === 'current' ? this.peek('$') : this.takes(role))
        this.variables.push((variables[role] = this.untypedVariable()));
    }
    return { variables, when: this.after('when') };
  }

  /** The keyword, and the value in brackets after it. */
  private switchOperand(): Expr {
    this.takes(NAME, '(');
    const operand = this.expr();
    this.close(')');
    if (!this.sees('case') && !this.isUnfinished) this.fail("'case'");
    return operand;
  }

  private switchExpr(): Expr {
    const start = this.next;
    const operands = [this.switchOperand()];
    const cases: Expr[][] = [];
    while (this.sees('case')) {
      const values: Expr[] = [];
      while (this.takes('case')) values.push(this.exprSingle());
      cases.push(values);
      operands.push(this.after('return'));
    }
    if (!this.takes('default') && !this.isUnfinished) this.fail("'case' or 'default'");
    operands.push(this.after('return'));
    return { type: 'switch', operands, cases, ...this.spanFrom(start) };
  }

  /** It becomes a `let` for the value, and an `if` for each case. */
  private typeswitchExpr(): Expr {
    const start = this.next;
    const [variable, value] = [this.newVariable(''), this.switchOperand()];
    const result = this.typeCases({ type: 'variable', variable, start: value.start, end: value.end });
    return { type: 'flwor', clauses: [{ type: 'let', variable, value }], result, ...this.spanFrom(start) };
  }

  private typeCases(value: Expr): Expr {
    const start = this.next;
    const isDefault = !this.takes('case');
    if (isDefault && !this.takes('default') && !this.isUnfinished) this.fail("'case' or 'default'");
    const variable = this.peek('$') ? this.untypedVariable() : undefined;
    if (variable && !isDefault) this.word('as');
    const types = isDefault ? [] : this.list(() => this.sequenceType(), '|');
    const span = this.spanFrom(start);
    const branch = this.inScope((): Expr => {
      const clauses: Clause[] = variable ? [{ type: 'let', ...this.bind(variable, value) }] : [];
      return { type: 'flwor', clauses, result: this.after('return'), ...this.spanFrom(start) };
    });
    if (isDefault) return branch;
    const tests = types.map((of): Expr => ({ type: 'instance', operand: value, of, ...span }));
    const matches: Expr = { type: 'or', operands: tests, ...span };
    return { type: 'if', operands: [matches, branch, this.typeCases(value)], ...this.spanFrom(start) };
  }

  private tryExpr(): Expr {
    const start = this.next;
    this.word('try');
    const operands = [this.enclosed('{', '}')];
    const catches: Catch[] = [];
    if (!this.sees('catch') && !this.isUnfinished) this.fail("'catch'");
    while (this.takes('catch')) {
      const names = this.list(() => this.errorName(), '|');
      const entries = ERROR_VARIABLES.map((local) => [local, this.newVariable(`Q{${NAMESPACES.err}}${local}`)]);
      const variables: Catch['variables'] = Object.fromEntries(entries);
      catches.push({ names, variables });
      operands.push(this.inScope(() => (this.variables.push(...Object.values(variables)), this.enclosed('{', '}'))));
    }
    return { type: 'try', operands, catches, ...this.spanFrom(start) };
  }

  private errorName(): Catch['names'][number] {
    const name = this.name("an error's name or '*'", NAME_TEST);
    const isAnywhere = name.prefix === '*' || this.written(name) === '*';
    const uri = isAnywhere ? undefined : this.resolved(name).uri;
    return { uri, local: name.local === '*' ? undefined : name.local };
  }

  /** Xen knows no pragma, so the expression in braces counts. */
  private extensionExpr(): Expr {
    const start = this.next;
    while (this.take('(#')) {
      this.takeHere(/[ \t\r\n]*/y);
      if (this.next > this.at) this.failHere('a name');
      this.resolved(this.name('a name'));
      if (!this.takeHere(/[ \t\r\n]/y) && !this.peek('#)', this.at)) this.failHere("a space or '#)'");
      this.upTo('#)', start);
    }
    if (this.sees('{', '}')) this.reject(start, 'XQST0079', 'Xen knows no pragma, so the braces need an expression.');
    return this.enclosed('{', '}');
  }
}

/** Takes an expression whose value is that of its function. */
function markTailCalls(expr: Expr): void {
  if (expr.type === 'dynamicCall') expr.isTail = true;
  else if (expr.type === 'sequence' && expr.operands.length === 1) markTailCalls(expr.operands[0]);
  else if (expr.type === 'flwor' && expr.clauses.every(({ type }) => type !== 'for')) markTailCalls(expr.result);
  else if (expr.type === 'if' || expr.type === 'switch') expr.operands.slice(1).forEach(markTailCalls);
}
