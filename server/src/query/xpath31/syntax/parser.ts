// Whole expressions: the prolog, FLWOR and the other expressions that start with a keyword.
import type { Variables } from '../../engine';
import { foreignTokenError } from '../../xpath/parser';
import { BY_CODEPOINT, type Collation, collationNamed } from '../model/collations';
import { errorAt, orUndefined } from '../model/errors';
import type { Binding, Clause, Expr, OrderKey, Program, Variable } from './ast';
import { OperatorParser } from './operator-parser';
import { LOCAL_NAME, type PrefixResolver } from './reader';

/** Throws a QueryError unless the expression is XPath 3.1 whose functions and types exist. */
export function parseXPath31(expression: string, resolvePrefix: PrefixResolver, variables?: Variables): Program {
  return new Parser(expression, resolvePrefix, variables).program();
}

/** For an expression that is being typed: what its end leaves out is taken to be empty. */
export function parseUnfinished(expression: string, resolvePrefix: PrefixResolver): Program {
  return new LenientParser(expression, resolvePrefix).program();
}

class Parser extends OperatorParser {
  program(): Program {
    const clauses = this.prolog();
    const result = this.expr();
    if (this.next < this.text.length) this.fail('an operator or the end');
    const body: Expr = clauses.length === 0 ? result : { type: 'flwor', clauses, result, start: 0, end: result.end };
    const { namespaces, usesNamespaceAxis, parsesXml, variableAsPredicate } = this;
    return { body, namespaces, usesNamespaceAxis, parsesXml, variableAsPredicate };
  }

  override fail(expected: string, correction?: string): never {
    const found = this.peek(/===?|&&|AND\b|OR\b|[^]/y) ?? '';
    const foreign = foreignTokenError(this.text, { start: this.next, end: this.next + found.length });
    if (foreign) throw foreign;
    return super.fail(expected, correction);
  }

  protected expr(): Expr {
    const start = this.next;
    const operands = this.commaList(() => this.exprSingle());
    return operands.length === 1 ? operands[0] : { type: 'sequence', operands, ...this.spanFrom(start) };
  }

  protected exprSingle(): Expr {
    return this.nested(() => {
      if (this.sees('for', '$') || this.sees('let', '$')) return this.inScope(() => this.flworExpr());
      if (this.sees('some', '$') || this.sees('every', '$')) return this.inScope(() => this.quantifiedExpr());
      return this.sees('if', '(') ? this.ifExpr() : this.operation();
    });
  }

  /** An expression after its keyword. */
  protected after(word: string): Expr {
    this.word(word);
    return this.exprSingle();
  }

  /** Gives the variables as `let` clauses. */
  private prolog(): Clause[] {
    const clauses: Clause[] = [];
    for (; ; this.expect(';')) {
      if (this.takes('xquery', 'version')) this.versionDecl();
      else if (this.takes('declare', 'default', 'element', 'namespace')) this.namespaces.set('', this.string());
      else if (this.takes('declare', 'namespace')) {
        this.namespaces.set(this.expect(LOCAL_NAME, 'a prefix'), (this.expect('='), this.string()));
      } else if (this.takes('declare', 'variable')) clauses.push({ type: 'let', ...this.varDecl() });
      else return clauses;
    }
  }

  private versionDecl(): void {
    this.string();
    if (this.takes('encoding')) this.string();
  }

  private varDecl(): Binding {
    const variable = this.declaration();
    if (!this.takes('external')) return this.bind(variable, (this.expect(':='), this.exprSingle()));
    const fallback = this.take(':=') ? this.exprSingle() : undefined;
    const { name, type: declaredType, start, end } = variable;
    return this.bind(variable, { type: 'external', name, fallback, declaredType, start, end });
  }

  private bind(variable: Variable, value: Expr): Binding {
    this.variables.push(variable);
    return { variable, value };
  }

  private flworExpr(): Expr {
    const start = this.next;
    const outerCount = this.variables.length;
    const clauses: Clause[] = [];
    for (let more; (more = this.clauses(outerCount));) {
      clauses.push(...more);
      this.checkChain(clauses.length / 10);
    }
    this.refuseXQuery();
    return { type: 'flwor', clauses, result: this.after('return'), ...this.spanFrom(start) };
  }

  /** Those of one keyword. Undefined if none comes next. */
  private clauses(outerCount: number): Clause[] | undefined {
    if (this.sees('for', '$') && this.takes('for')) return this.commaList(() => this.forBinding());
    if (this.takes('let')) {
      return this.commaList(() => ({
        type: 'let',
        ...this.bind(this.declaration(), (this.expect(':='), this.exprSingle())),
      }));
    }
    if (this.takes('where')) return [{ type: 'where', condition: this.exprSingle() }];
    if (this.takes('order', 'by') || this.takes('stable', 'order', 'by')) {
      return [{ type: 'order', keys: this.commaList(() => this.orderSpec()) }];
    }
    if (this.takes('group', 'by')) return this.groupByClause(outerCount);
    if (!this.takes('count')) return undefined;
    const variable = this.declaration();
    this.variables.push(variable);
    return [{ type: 'count', variable }];
  }

  private forBinding(): Clause {
    const variable = this.declaration();
    const allowsEmpty = this.takes('allowing', 'empty');
    const position = this.takes('at') ? this.declaration() : undefined;
    if (position?.name === variable.name) throw errorAt(position, 'XQST0089', 'The position needs a name of its own.');
    const binding = this.bind(variable, this.after('in'));
    if (position) this.variables.push(position);
    return { type: 'for', ...binding, position, allowsEmpty };
  }

  private orderSpec(): OrderKey {
    const key = this.exprSingle();
    const isDescending = !this.takes('ascending') && this.takes('descending');
    const isEmptyGreatest = !this.takes('empty', 'least') && this.takes('empty', 'greatest');
    return { key, isDescending, isEmptyGreatest, collation: this.collation() };
  }

  /** A key with a value of its own is bound first, as by `let`. */
  private groupByClause(outerCount: number): Clause[] {
    const bindings: Clause[] = [];
    const keys = this.commaList(() => {
      const { start, end, ...declared } = this.declaration();
      if (this.take(':=')) bindings.push({ type: 'let', ...this.bind({ ...declared, start, end }, this.exprSingle()) });
      const variable = this.variables.slice(outerCount).findLast(({ name }) => name === declared.name);
      if (!variable) throw errorAt({ start, end }, 'XQST0094', 'A clause before "group by" must bind this variable.');
      return { variable, collation: this.collation(), start, end };
    });
    return [...bindings, { type: 'group', keys }];
  }

  private collation(): Collation {
    if (!this.takes('collation')) return BY_CODEPOINT;
    const [start, uri] = [this.next, this.string()];
    const collation = orUndefined(() => collationNamed(uri));
    if (!collation) throw errorAt(this.spanFrom(start), 'XQST0076', 'There is no such collation.');
    return collation;
  }

  private quantifiedExpr(): Expr {
    const start = this.next;
    const isEvery = this.take(LOCAL_NAME) === 'every';
    const bindings = this.commaList(() => this.bind(this.declaration(), this.after('in')));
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

class LenientParser extends Parser {
  protected override readonly checksArity = false;

  protected override after(word: string): Expr {
    if (!this.peek(/[)\]}]|$/y) && this.next < this.text.length) return super.after(word);
    return { type: 'sequence', operands: [], start: this.at, end: this.at };
  }
}
