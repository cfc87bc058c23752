import { QueryError, replaceSpan } from '../../engine';
import { nearest } from '../../nearest';
import { AXES, type Axis } from '../../xpath/ast';
import type { AxisStep, Expression, NodeTest, Path, Predicate } from './ast';
import { PrimaryParser } from './primary-parser';
import { LOCAL_NAME, NAME, NAME_TEST } from './tokens';

const AXIS = /[\w-]+(?=\s*::)/y;
const STEP_START = /[\p{L}_*@.$('"[?\d]/uy;
const PRIMARY_START = new RegExp(`(?:map|array)\\s*\\{|(?:${NAME.source})\\s*(?:\\((?!:)|#)`, 'uy');

export abstract class PathParser extends PrimaryParser {
  protected path(): Expression {
    const start = this.next;
    const steps: Path['steps'] = [];
    const separator = (): string | undefined => {
      const slashes = this.take(/\/\/?/y);
      if (slashes === '//') steps.push(this.abbreviation('descendant-or-self'));
      return slashes;
    };
    const lead = separator();
    if (lead !== '/' || this.peek(STEP_START)) {
      do steps.push(this.step());
      while (separator());
    }
    if (!lead && steps.length === 1 && steps[0].type !== 'step') return steps[0];
    return { type: 'path', isAbsolute: lead !== undefined, steps, start, end: this.at };
  }

  /** For the `//` or `..` that has just been taken. */
  private abbreviation(axis: Axis): AxisStep {
    const span = { start: this.at - 2, end: this.at };
    return { type: 'step', axis, test: { kind: 'node', name: '*', ...span }, predicates: [], ...span };
  }

  private step(): AxisStep | Expression {
    const start = this.next;
    if (this.take('..')) return { ...this.abbreviation('parent'), predicates: this.predicates(), end: this.at };
    const axis = this.take('@') ? 'attribute' : this.axis();
    let test = this.kindTest();
    if (!axis && !test && (this.peek(PRIMARY_START) || !this.peek(NAME_TEST))) return this.postfix();
    test ??= this.nameTest();
    const predicates = this.predicates();
    return {
      type: 'step',
      axis: axis ?? (test.kind === 'attribute' ? 'attribute' : 'child'),
      test,
      predicates,
      start,
      end: this.at,
    };
  }

  private axis(): Axis | undefined {
    const start = this.next;
    const name = this.take(AXIS) as Axis | undefined;
    if (name === undefined) return undefined;
    if (name === 'namespace') {
      throw new QueryError('XPST0010: The namespace axis is XPath 1.0 only. Use in-scope-prefixes().', start, this.at);
    }
    if (!AXES.includes(name)) {
      const near = nearest(name, AXES);
      throw new QueryError(
        `There is no axis ${name}.`,
        start,
        this.at,
        near && replaceSpan(this.text, { start, end: this.at }, near),
      );
    }
    this.expect('::');
    return name;
  }

  private nameTest(): NodeTest {
    const start = this.next;
    return { kind: 'name', name: this.expect(NAME_TEST, 'a name or *'), start, end: this.at };
  }

  private predicates(): Predicate[] {
    const predicates: Predicate[] = [];
    for (let start = this.next; this.take('['); start = this.next) {
      const condition = this.expression();
      this.close(']');
      predicates.push({ condition, start, end: this.at });
    }
    return predicates;
  }

  private postfix(): Expression {
    const start = this.next;
    let base = this.peek('?') ? this.verbatim(start, this.lookup()) : this.primary();
    for (;;) {
      if (this.peek('[')) base = { type: 'filter', base, predicates: this.predicates(), start, end: this.at };
      else if (this.peek('(')) base = this.dynamicCall(start, base, []);
      else if (this.peek('?')) base = this.verbatim(start, [base, ...this.lookup()]);
      else return base;
    }
  }

  private lookup(): (string | Expression)[] {
    this.expect('?');
    return ['?', this.peek('(') ? this.primary() : (this.take(/\*|\d+/y) ?? this.expect(LOCAL_NAME, 'a key'))];
  }
}
