// Rewrites an expression so that fontoxpath never walks the tree or sorts nodes: it does both in quadratic time.
import { QueryError } from '../engine';
import { bare, invariantsOf, isPlaceholder, SET_OPERATORS, yieldsNodes } from './analysis';
import { functionText } from './functions/catalogue';
import { HELPERS, internal } from './functions/in-xpath';
import { native, nativeNodes } from './native';
import { pipelineOf, type Pipeline } from './pipelines';
import type { Selection } from './selection';
import type { Call, Expression, Operation, Predicate, Reference } from './syntax/ast';
import { translatePath } from './translate-path';

const ASSOCIATIVE = ['or', 'and', '||'];
const MAX_RUN = 200;

export class Translator {
  readonly selections: Selection[] = [];
  readonly pipelines: Pipeline[] = [];
  readonly functions = new Set<string>();
  private readonly bound = new Map<Expression, string>();

  /** `hasOneTree` is false if the expression may make trees of its own. */
  constructor(readonly hasOneTree: boolean) {}

  /** The text binds as tightly as a postfix expression. */
  translate(expression: Expression): string {
    const variable = this.bound.get(bare(expression));
    const text = variable ?? this.piped(expression);
    if (text) return text;
    switch (expression.type) {
      case 'literal':
        return expression.written;
      case 'context':
        return '(.)';
      case 'sequence':
        return expression.members.length === 1
          ? this.translate(expression.members[0])
          : `(${this.list(expression.members)})`;
      case 'verbatim': {
        const text = expression.pieces
          .map((piece) => (typeof piece === 'string' ? piece : this.translate(piece)))
          .join('');
        return isPlaceholder(expression) || /^\$[^\s(?]+$/.test(text) ? text : `(${text})`;
      }
      case 'path':
        return translatePath(this, expression);
      case 'filter':
        return this.selected(expression) ?? this.filtered(this.translate(expression.base), expression.predicates);
      case 'reference':
        return this.function(expression, expression.arity, true);
      case 'call':
        return this.call(expression);
      case 'operation':
        return this.operation(expression);
    }
  }

  filtered(base: string, predicates: Predicate[]): string {
    const invariants = predicates
      .flatMap(({ condition }) => invariantsOf(condition, this.hasOneTree))
      .filter((part) => !this.bound.has(part));
    const names = invariants.map((_, at) => `$xen.invariant${this.bound.size + at}`);
    const bindings = invariants.map((part, at) => `${names[at]} := $xen.base[1] ! ${this.translate(part)}`);
    const brackets = this.withBound(invariants, names, () =>
      predicates.map(({ condition }) => `[${this.translate(condition)}]`).join(''),
    );
    if (invariants.length === 0) return base + brackets;
    return `(let $xen.base := ${base} return if (empty($xen.base)) then () else let ${bindings.join(', ')} return $xen.base${brackets})`;
  }

  /** While `write` runs, each part is translated as the variable that holds its value. */
  withBound(parts: Expression[], names: string[], write: () => string): string {
    parts.forEach((part, at) => this.bound.set(part, names[at]));
    const text = write();
    for (const part of parts) this.bound.delete(part);
    return text;
  }

  /** The number by which the running query knows the selection. */
  register(selection: Selection): number {
    return this.selections.push(selection) - 1;
  }

  private list(members: Expression[]): string {
    return members.map((member) => this.translate(member)).join(', ');
  }

  /** If the expression runs natively as a whole, a call of the internal function on its nodes. */
  private selected(expression: Expression, name = 'select'): string | undefined {
    const nodes = !this.bound.has(bare(expression)) && yieldsNodes(expression) && nativeNodes(expression);
    return nodes ? `${internal(name)}(., ${this.register([nodes])})` : undefined;
  }

  private piped(expression: Expression): string | undefined {
    const isCandidate = ['call', 'path', 'operation'].includes(expression.type) && !native(expression);
    const pipeline = isCandidate && pipelineOf(expression);
    if (!pipeline) return undefined;
    const { type } = pipeline;
    const items = `${internal(`piped-${type === 'data' ? 'nodes' : type}`)}(., ${this.pipelines.push(pipeline) - 1})`;
    return type === 'data' ? `data(${items})` : items;
  }

  private function({ name, start, end }: Call | Reference, arity: number, asValue: boolean): string {
    this.functions.add(name);
    const text = functionText(name, arity, asValue);
    if (typeof text === 'string') return text;
    throw new QueryError(text.refusal, start, end);
  }

  private call(call: Call): string {
    const count = ['count', 'exists', 'empty'].includes(call.name) && this.selected(call.args[0], 'count');
    if (count) return call.name === 'count' ? count : `(${count} ${call.name === 'exists' ? 'gt' : 'eq'} 0)`;
    return `${this.function(call, call.args.length, false)}(${this.list(call.args)})`;
  }

  private operation(operation: Operation): string {
    const { operators } = operation;
    const [operator] = operators;
    const whole = operator === '|' && this.selected(operation);
    if (whole) return whole;
    const operands = operation.operands.map((operand) => this.translate(operand));
    if (SET_OPERATORS.includes(operator)) {
      return `${internal('combine')}('${operators.join(' ')}', [${operands.map((it) => `array {${it}}`).join(', ')}])`;
    }
    if (operator === '<<' || operator === '>>') {
      return `${internal('precedes')}(${(operator === '<<' ? operands : operands.reverse()).join(', ')})`;
    }
    if (operator === 'to') return `${HELPERS.range}(${operands.join(', ')})`;
    if (ASSOCIATIVE.includes(operator)) return balanced(operands, operator);
    return operator === '!' ? `(${operands.join(' ! ')})` : fromTheLeft(operands, operators);
  }
}

/** fontoxpath recurses once for each operator in a row, so a long row is cut into runs. */
function fromTheLeft([first, ...rest]: string[], operators: string[]): string {
  const terms = rest.map((operand, at) => ` ${operators[at]} ${operand}`);
  if (terms.length <= MAX_RUN) return `(${first}${terms.join('')})`;
  let bindings = `let $xen.left := ${first}`;
  for (let at = 0; at < terms.length; at += MAX_RUN)
    bindings += `, $xen.left := $xen.left${terms.slice(at, at + MAX_RUN).join('')}`;
  return `(${bindings} return $xen.left)`;
}

function balanced(operands: string[], operator: string): string {
  if (operands.length <= MAX_RUN) return `(${operands.join(` ${operator} `)})`;
  const half = operands.length >> 1;
  return `(${balanced(operands.slice(0, half), operator)} ${operator} ${balanced(operands.slice(half), operator)})`;
}
