// Whole expressions: the prolog, FLWOR and the other expressions that start with a keyword.
import type { Hint } from '../../engine';
import { positionHint, valueOfVariable } from '../../variables';
import { foreignTokenError } from '../../xpath/parser';
import { CODEPOINT_URI, type Collation, collationNamed } from '../model/collations';
import { errorAt, orUndefined } from '../model/errors';
import type { Binding, Clause, Expr, OrderKey, Program, Variable } from './ast';
import { OperatorParser } from './operator-parser';
import { LOCAL_NAME } from './reader';

export class Parser extends OperatorParser {
  protected readonly hints: Hint[] = [];
  protected isEmptyGreatest = false;
  protected defaultCollation = CODEPOINT_URI;

  /** Throws a QueryError unless the syntax is right, and the functions and types exist. */
  program(): Program {
    const clauses = this.prolog();
    const result = this.expr();
    if (this.next < this.text.length) this.fail('an operator or the end');
    const body: Expr = clauses.length === 0 ? result : { type: 'flwor', clauses, result, start: 0, end: result.end };
    const { namespaces, usesNamespaceAxis, parsesXml, variableAsPredicate, hints } = this;
    if (variableAsPredicate) hints.push(positionHint(this.text, variableAsPredicate));
    return { body, namespaces, usesNamespaceAxis, parsesXml, hints };
  }

  override fail(expected: string, correction?: string): never {
    const found = this.peek(/===?|&&|AND\b|OR\b|[^]/y) ?? '';
    const foreign = foreignTokenError(this.text, { start: this.next, end: this.next + found.length });
    throw foreign ?? super.fail(expected, correction);
  }

  protected expr(): Expr {
    const start = this.next;
    const operands = this.list(() => this.exprSingle());
    return operands.length === 1 ? operands[0] : { type: 'sequence', operands, ...this.spanFrom(start) };
  }

  protected exprSingle(): Expr {
    return this.nested(() => this.keywordExpr() ?? this.operation());
  }

  /** Undefined if none comes next. */
  protected keywordExpr(): Expr | undefined {
    if (this.sees('for', '$') || this.sees('let', '$')) return this.inScope(() => this.flworExpr());
    if (this.sees('some', '$') || this.sees('every', '$')) return this.inScope(() => this.quantifiedExpr());
    return this.sees('if', '(') ? this.ifExpr() : undefined;
  }

  /** An expression after its keyword. */
  protected after(word: string): Expr {
    const isLeftOut = this.isUnfinished && (this.sees(/[)\]}]/y) || this.next === this.text.length);
    if (isLeftOut) return { type: 'sequence', operands: [], start: this.at, end: this.at };
    this.word(word);
    return this.exprSingle();
  }

  /** Gives the variables as `let` clauses. */
  protected prolog(): Clause[] {
    const clauses: Clause[] = [];
    for (; ; this.expect(';')) {
      if (this.takes('xquery', 'version')) {
        this.string();
        if (this.takes('encoding')) this.string();
      } else if (this.takes('declare', 'default', 'element', 'namespace')) this.namespaces.set('', this.string());
      else if (this.takes('declare', 'namespace')) {
        this.namespaces.set(this.expect(LOCAL_NAME, 'a prefix'), (this.expect('='), this.string()));
      } else if (this.takes('declare', 'variable')) {
        const variable = this.declaration();
        clauses.push({ type: 'let', ...this.bind(variable, this.declaredValue(variable)) });
      } else return clauses;
    }
  }

  /** What follows the name and the type in `declare variable`. */
  protected declaredValue({ name, type: declaredType, start, end }: Variable): Expr {
    if (this.takes('external')) {
      const fallback = this.take(':=') ? this.exprSingle() : undefined;
      return { type: 'external', name, fallback, declaredType, start, end };
    }
    if (valueOfVariable(this.given, name) !== undefined) {
      const text = `The value given for $${name} is not used. For that, write external before := in its declaration.`;
      this.hints.push({ code: 'pitfall', text });
    }
    this.expect(':=');
    return this.exprSingle();
  }

  protected bind(variable: Variable, value: Expr): Binding {
    this.variables.push(variable);
    return { variable, value };
  }

  protected flworExpr(): Expr {
    const start = this.next;
    const outerCount = this.variables.length;
    const clauses: Clause[] = [];
    for (let more; (more = this.clauses(outerCount));) {
      clauses.push(...more);
      this.checkDepth(clauses.length / 10);
    }
    this.refuseXQuery();
    return { type: 'flwor', clauses, result: this.after('return'), ...this.spanFrom(start) };
  }

  /** Those of one keyword. Undefined if none comes next. */
  protected clauses(outerCount: number): Clause[] | undefined {
    if (this.sees('for', '$') && this.takes('for')) return this.list(() => this.forBinding());
    if (this.takes('let')) return this.list(() => this.letBinding(this.declaration()));
    if (this.takes('where')) return [{ type: 'where', condition: this.exprSingle() }];
    if (this.takes('order', 'by') || this.takes('stable', 'order', 'by')) {
      return [{ type: 'order', keys: this.list(() => this.orderSpec()) }];
    }
    if (this.takes('group', 'by')) return this.groupByClause(outerCount);
    if (!this.takes('count')) return undefined;
    const variable = this.untypedVariable();
    this.variables.push(variable);
    return [{ type: 'count', variable }];
  }

  private forBinding(): Clause {
    const variable = this.declaration();
    const allowsEmpty = this.takes('allowing', 'empty');
    const position = this.takes('at') ? this.untypedVariable() : undefined;
    if (position?.name === variable.name) throw errorAt(position, 'XQST0089', 'The position needs a name of its own.');
    const binding = this.bind(variable, this.after('in'));
    if (position) this.variables.push(position);
    return { type: 'for', ...binding, position, allowsEmpty };
  }

  private letBinding(variable: Variable): Clause & Binding {
    this.expect(':=');
    return { type: 'let', ...this.bind(variable, this.exprSingle()) };
  }

  private orderSpec(): OrderKey {
    const key = this.exprSingle();
    const isDescending = !this.takes('ascending') && this.takes('descending');
    const isEmptyGreatest = !this.takes('empty', 'least') && (this.takes('empty', 'greatest') || this.isEmptyGreatest);
    return { key, isDescending, isEmptyGreatest, collation: this.collation() };
  }

  /** A key with a value of its own is bound first, as by `let`. */
  private groupByClause(outerCount: number): Clause[] {
    const bindings: Clause[] = [];
    const specs = this.list(() => {
      const declared = this.declaration();
      if (declared.type || this.peek(':=')) {
        const { variable, value } = this.letBinding(declared);
        // The type is that of the key, which is atomized.
        bindings.push({ type: 'let', variable, value: variable.type ? this.callOf('data', [value], value) : value });
      }
      return { ...declared, collation: this.collation() };
    });
    const keys = specs.map(({ name, collation, start, end }) => {
      const variable = this.variables.slice(outerCount).findLast((each) => each.name === name);
      if (!variable) throw errorAt({ start, end }, 'XQST0094', 'A clause before "group by" must bind this variable.');
      return { key: { type: 'variable' as const, variable, start, end }, collation };
    });
    return [...bindings, { type: 'group', keys }];
  }

  private collation(): Collation {
    return collationNamed(this.takes('collation') ? this.knownCollation('XQST0076') : this.defaultCollation);
  }

  /** Gives its URI. */
  protected knownCollation(codeIfUnknown: string): string {
    const [start, uri] = [this.next, this.collationUri()];
    if (orUndefined(() => collationNamed(uri))) return uri;
    this.reject(start, codeIfUnknown, 'There is no such collation.');
  }

  protected collationUri(): string {
    return this.string();
  }

  private quantifiedExpr(): Expr {
    const start = this.next;
    const isEvery = this.take(LOCAL_NAME) === 'every';
    const bindings = this.list(() => this.bind(this.declaration(), this.after('in')));
    return { type: 'quantified', isEvery, bindings, condition: this.after('satisfies'), ...this.spanFrom(start) };
  }

  private ifExpr(): Expr {
    const start = this.next;
    this.takes('if', '(');
    const condition = this.expr();
    this.close(')');
    return { type: 'if', operands: [condition, this.after('then'), this.after('else')], ...this.spanFrom(start) };
  }
}
