// Hints and completion are those of XPath 1.0. They work on an outline of the expression in its syntax tree: the paths,
// with what 1.0 lacks as opaque parts that this evaluator runs.
import type { Completion } from '../../protocol';
import { Kind, type Span } from '../../tree/node';
import { complete, narrow, type Offer } from '../assist/complete';
import { finish } from '../assist/unfinished';
import { attempt, QueryError, type Answer, type Query } from '../engine';
import { explainEmptyXPath, XPATH_NOTATION } from '../xpath';
import { typeOf } from '../xpath/analysis';
import type * as One from '../xpath/ast';
import type { RunCompiler } from './compile/compiler';
import { planPredicate } from './compile/paths';
import { DEFINITIONS } from './functions';
import { REFUSED } from './functions/context';
import { compilerFor, prefixesOf, withCodes } from './session';
import type { AxisStep, Binding, Expr, Predicate, Program, Syntax, Variable } from './syntax/ast';
import { parseUnfinished } from './syntax/parser';

/** Where relative paths start. Undefined if that is not known to be nodes of the document. */
type Origin = One.Path['from'] | undefined;

const NODE_TYPES = new Map<Kind | undefined, One.NodeType>([
  [undefined, 'node'],
  [Kind.Text, 'text'],
  [Kind.Comment, 'comment'],
  [Kind.ProcessingInstruction, 'processing-instruction'],
]);

/** They give some or all of the nodes in their first argument. */
const SELECTING = ['sort', 'reverse', 'head', 'tail', 'subsequence', 'filter', 'innermost', 'outermost', 'exactly-one'];

const FUNCTION_OFFERS = DEFINITIONS.filter((each) => !REFUSED.includes(each)).map(
  ({ label, synopsis, arities }): Offer => {
    return {
      kind: 'function',
      label: `${label}()`,
      text: arities.at(-1) === 0 ? `${label}()` : `${label}(`,
      detail: synopsis,
    };
  },
);

export function explainEmptyXPath31(program: Program, query: Query): Omit<Answer, 'matches'> {
  const explanation = attempt(() =>
    explainEmptyXPath(new Outliner(program, query).outline(program.body, 'context'), query),
  );
  return explanation instanceof QueryError ? { hints: [], corrections: [] } : explanation;
}

export function completeXPath31(query: Query, cursor: number): Completion[] {
  const unfinished = finish(query.expression, cursor, false);
  const asked = { ...query, expression: unfinished.finished };
  const items = attempt(() => {
    const program = parseUnfinished(asked.expression, prefixesOf(asked));
    return complete(
      new Outliner(program, asked).outline(program.body, 'context'),
      unfinished,
      query,
      XPATH_NOTATION,
      FUNCTION_OFFERS,
    );
  });
  if (!(items instanceof QueryError) && items.length > 0) return items;
  const couldStartCall = /(?:^|[\s(,{![])$/.test(query.expression.slice(0, unfinished.start));
  return unfinished.typed && couldStartCall && !unfinished.isValue ? narrow(FUNCTION_OFFERS, unfinished) : [];
}

class Outliner {
  private readonly bound = new Map<Variable, One.Expr>();

  constructor(
    private readonly program: Program,
    private readonly query: Query,
  ) {}

  outline(expr: Expr, origin: Origin): One.Expr {
    const span = { start: expr.start, end: expr.end };
    const within = (parts: (Expr | undefined)[]): One.Expr[] =>
      parts.flatMap((part) => (part ? [this.outline(part, origin)] : []));
    switch (expr.type) {
      case 'literal':
        if (typeof expr.value === 'bigint') return { type: 'number', value: Number(expr.value), ...span };
        return typeof expr.value === 'string' ? { type: 'string', value: expr.value, ...span } : opaque(span, []);
      case 'context':
        return pathFrom(origin, span);
      case 'variable':
        return pathFrom(nodesOf(this.bound.get(expr.variable)), span);
      case 'path':
        return this.path(expr, origin);
      case 'filter': {
        const nodes = this.outline(expr.operand, origin);
        if (!nodesOf(nodes)) return opaque(span, [nodes]);
        return { type: 'filter', nodes, predicates: expr.predicates.map((each) => this.predicate(each)), ...span };
      }
      case 'mapping':
        return opaque(
          span,
          expr.operands.reduce<One.Expr[]>(
            (parts, operand, at) => [...parts, this.outline(operand, at === 0 ? origin : nodesOf(parts[at - 1]))],
            [],
          ),
        );
      case 'sequence':
      case 'set': {
        const operands = within(expr.operands);
        const isUnion = expr.type === 'sequence' || ['|', 'union'].includes(expr.operators[0]);
        return isUnion && operands.length > 0 && operands.every(nodesOf)
          ? { type: 'union', operands, ...span }
          : opaque(span, operands);
      }
      case 'call': {
        const { label } = expr.definition;
        const operands = within(expr.args);
        if (SELECTING.includes(label) && nodesOf(operands[0]))
          return { type: 'union', operands: operands.slice(0, 1), ...span };
        return { ...opaque(span, operands), isNegation: label === 'not' || label === 'empty' };
      }
      case 'quantified':
        return opaque(span, [...expr.bindings.map((each) => this.bind(each, origin)), ...within([expr.condition])]);
      case 'flwor': {
        const parts = expr.clauses.flatMap((clause) => {
          if ('value' in clause) return [this.bind(clause, origin)];
          return within(
            clause.type === 'where'
              ? [clause.condition]
              : clause.type === 'order'
                ? clause.keys.map(({ key }) => key)
                : [],
          );
        });
        return opaque(span, [...parts, ...within([expr.result])]);
      }
      case 'function':
        return opaque(span, [this.outline(expr.body, undefined)]);
      default:
        return opaque(
          span,
          within(['operand' in expr ? expr.operand : undefined, ...('operands' in expr ? expr.operands : [])]),
        );
    }
  }

  private bind({ variable, value }: Binding, origin: Origin): One.Expr {
    const outlined = this.outline(value, origin);
    this.bound.set(variable, outlined);
    return outlined;
  }

  /** A step that is an expression ends one path, and may start another. */
  private path({ isAbsolute, steps, start, end }: Syntax<'path'>, origin: Origin): One.Expr {
    const before: One.Expr[] = [];
    let reached = pathFrom(isAbsolute && origin ? 'document' : origin, { start, end: start });
    for (const [at, step] of steps.entries()) {
      const simple = step.type === 'step' ? this.step(step) : undefined;
      if (simple && reached.type === 'path') reached = { ...reached, steps: [...reached.steps, simple], end: step.end };
      else if (simple && nodesOf(reached))
        reached = { type: 'path', from: reached, steps: [simple], start: reached.start, end: step.end };
      else {
        before.push(reached);
        reached =
          step.type === 'step'
            ? opaque(step, [])
            : this.outline(step, at === 0 && !isAbsolute ? origin : nodesOf(reached));
        if (at === 0 && !isAbsolute) before.pop();
      }
    }
    return before.length === 0 ? reached : opaque({ start, end }, [...before, reached]);
  }

  private step({ axis, test, testEnd, predicates, start, end }: AxisStep): One.Step | undefined {
    const type = NODE_TYPES.get(test.kind);
    const simple = test.name ?? (type && { type, target: test.target, start, end: testEnd });
    return simple && { axis, test: simple, predicates: predicates.map((each) => this.predicate(each)), start, end };
  }

  private predicate(predicate: Predicate): One.Predicate {
    return { ...predicate, condition: this.condition(predicate.condition) };
  }

  /** What means the same in XPath 1.0 is given to it, which can say more about why it fails. */
  private condition(expr: Expr): One.Expr {
    const span = { start: expr.start, end: expr.end };
    if (expr.type === 'and')
      return { type: 'and', operands: expr.operands.map((each) => this.condition(each)), ...span };
    const outlined = this.outline(expr, 'context');
    if (outlined.type !== 'opaque') return outlined;
    const [left, right] = outlined.operands;
    const isEquality = expr.type === 'comparison' && ['=', 'eq'].includes(expr.operators[0]);
    if (isEquality && left.type === 'path' && right.type === 'string')
      return { type: 'comparison', operator: '=', left, right, ...span };
    return { ...outlined, ...this.testOf(expr) };
  }

  /** One that reads a variable of the expression, or that fails, lets everything pass. */
  private testOf(condition: Expr): Pick<One.Opaque, 'passes' | 'isPositional'> | undefined {
    const compiler: RunCompiler = compilerFor(this.program, this.query);
    const planned = attempt(() => withCodes('', () => planPredicate(compiler, { ...condition, condition })));
    if (planned instanceof QueryError || compiler.reads.slots.size > 0) return undefined;
    const { passes, isPositional } = planned;
    return { isPositional, passes: (...focus) => attempt(() => withCodes('', () => passes(...focus))) !== false };
  }
}

function opaque({ start, end }: Span, operands: One.Expr[]): One.Opaque {
  return { type: 'opaque', operands, passes: () => true, isPositional: false, start, end };
}

function pathFrom(origin: Origin, span: Span): One.Expr {
  return origin ? { type: 'path', from: origin, steps: [], ...span } : opaque(span, []);
}

function nodesOf(expr: One.Expr | undefined): One.Expr | undefined {
  return expr && typeOf(expr) === 'nodes' ? expr : undefined;
}
