// Hints and completion are those of XPath 1.0. They work on an outline of the expression in its syntax tree: the paths,
// with what 1.0 lacks as opaque parts that this evaluator runs.
import type { Completion } from '../../protocol';
import { getOrInsert } from '../../tree/collections';
import { DOCUMENT, type NodeId, type Span } from '../../tree/node';
import { complete, finish, narrow, type Offer } from '../assist/complete';
import { explainEmpty, type Explanation } from '../assist/explain';
import { Probe } from '../assist/probe';
import { attempt, QueryError, type Query } from '../engine';
import { JoinedFiles } from '../joined-files';
import { isContextFree, isPositional, typeOf } from '../xpath/analysis';
import * as One from '../xpath/ast';
import { planPredicate } from './compile/predicates';
import { DEFINITIONS } from './functions';
import { REFUSED } from './functions/context';
import { type Language, prefixesOf, withCodes } from './prepare';
import type { AxisStep, Binding, Clause, Expr, Predicate, Program, Syntax, Variable } from './syntax/ast';

/** Where relative paths start. Undefined if that is not known to be nodes of the document. */
type PathStart = One.Path['from'] | undefined;

/** Functions that give all the nodes in their first argument. */
const KEEPING = ['sort', 'reverse', 'exactly-one'];
/** Functions that give some of the nodes in their first argument. */
const SELECTING = ['head', 'tail', 'subsequence', 'filter', 'innermost', 'outermost'];

const READING_XML = ['doc', 'collection'];
/** A collection is copied into one tree to be explained, which is not worth the memory beyond this length. */
const MAX_JOINED_LENGTH = 32 * 1024 * 1024;

const OFFERED = DEFINITIONS.filter((each) => !REFUSED.includes(each));
const FUNCTION_OFFERS = OFFERED.map(({ label, synopsis, arities }): Offer => {
  return { kind: 'function', label: `${label}()`, text: arities.at(-1) ? `${label}(` : `${label}()`, detail: synopsis };
});

export function explainEmptyXPath31(language: Language, program: Program, query: Query, isEmpty: boolean): Explanation {
  let first: Explanation | undefined;
  for (const outliner of outlinersOf(language, program, query)) {
    const explanation = attempt(() => explainEmpty(...outliner.whole(), isEmpty));
    if (explanation instanceof QueryError) continue;
    if (explanation.corrections.length > 0) return explanation;
    if (!first?.hasRunOut) first = explanation;
  }
  return first ?? { hints: [], corrections: [] };
}

/** An outline is of the paths in one tree. So each file that the query names gets its own, after the queried document. */
function* outlinersOf(language: Language, program: Program, query: Query): Generator<Outliner> {
  const main = new Outliner(language, program, query);
  yield main;
  for (const [written, call] of main.fileCalls) {
    const compiler = language.compilerFor(program, query);
    const nodes = attempt(() => withCodes('', () => compiler.program(call)(DOCUMENT, 1, 1)));
    if (nodes instanceof QueryError) continue;
    const { forest } = compiler.run;
    const files = nodes.map((node) => forest.fileOf(node as NodeId) ?? { uri: '', name: '', tree: query.tree });
    const length = files.reduce((sum, { tree }) => sum + tree.source.length, 0);
    if (files.length === 0 || (files.length > 1 && length > MAX_JOINED_LENGTH)) continue;
    const { tree } = files.length > 1 ? new JoinedFiles(files) : files[0];
    yield new Outliner(language, program, { ...query, tree, context: undefined, joined: undefined }, written);
  }
}

export function completeXPath31(language: Language, query: Query, cursor: number): Completion[] {
  const { expression } = query;
  const before = expression.slice(0, cursor);
  const closed = finish((language.withoutText?.(before) ?? before) + expression.slice(cursor), cursor, false);
  const unfinished = { ...closed, finished: expression.slice(0, closed.start) + closed.finished.slice(closed.start) };
  const asked = { ...query, expression: unfinished.finished };
  const items = attempt(() => {
    const program = language.parse(asked.expression, prefixesOf(asked), undefined, true);
    for (const outliner of outlinersOf(language, program, asked)) {
      const offers = complete(...outliner.whole(), unfinished, FUNCTION_OFFERS);
      if (offers.length > 0) return offers;
    }
    return [];
  });
  if (!(items instanceof QueryError) && items.length > 0) return items;
  const couldStartCall = /(?:^|[\s(,{![])$/.test(query.expression.slice(0, unfinished.start));
  return unfinished.typed && couldStartCall && !unfinished.isValue ? narrow(FUNCTION_OFFERS, unfinished) : [];
}

/** Each part of the outline selects at least what it does in the query. So if it is empty, the query's part is too. */
class Outliner {
  /** A part so far may select more nodes than it does in the query. */
  private hasExtraNodes = false;
  /** A part so far may have its nodes in another order, or one at a time. */
  private hasOtherPositions = false;
  private bound = new Map<Variable, One.Expr>();
  private readonly declared = new Map<Variable, One.Expr>();
  /** The calls so far that read XML files by a fixed name, by their text. */
  readonly fileCalls = new Map<string, Expr>();

  constructor(
    private readonly language: Language,
    private readonly program: Program,
    private readonly query: Query,
    /** The text of the call that gives the query's tree, unless that is the queried document. */
    private readonly fileCall?: string,
  ) {}

  whole(): [Probe, One.Expr] {
    const outline = this.outline(this.program.body, this.fileCall ? undefined : 'context');
    return [new Probe(this.query, undefined, !this.hasExtraNodes), outline];
  }

  private outline(expr: Expr, origin: PathStart): One.Expr {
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
        return pathFrom(nodesOf(this.valueOf(expr.variable)), span);
      case 'path':
        return this.path(expr, origin);
      case 'filter': {
        const nodes = this.outline(expr.operand, origin);
        if (!nodesOf(nodes)) return opaque(span, [nodes, ...this.withoutFocus(expr.predicates)]);
        const predicates = expr.predicates.map((each) =>
          this.predicate(each, !this.hasOtherPositions && !this.hasExtraNodes),
        );
        return { type: 'filter', nodes, predicates, ...span };
      }
      case 'mapping': {
        const parts = within(expr.operands.slice(0, 1));
        for (const operand of expr.operands.slice(1)) parts.push(this.outline(operand, this.oneByOne(parts.at(-1)!)));
        return opaque(span, parts);
      }
      case 'sequence':
      case 'set': {
        const operands = within(expr.operands);
        this.hasOtherPositions ||= expr.type === 'sequence' && operands.length > 1;
        const isUnion = expr.type === 'sequence' || ['|', 'union'].includes(expr.operators[0]);
        if (isUnion && operands.length > 0 && operands.every(nodesOf)) return { type: 'union', operands, ...span };
        return opaque(span, operands);
      }
      case 'call': {
        const { label } = expr.definition;
        const operands = within(expr.args);
        if (READING_XML.includes(label) && operands[0]?.type === 'string') {
          const written = this.query.expression.slice(expr.start, expr.end);
          this.fileCalls.set(written, expr);
          this.hasOtherPositions ||= written === this.fileCall && label === 'collection';
          if (written === this.fileCall) return pathFrom('document', span);
        }
        if ([...KEEPING, ...SELECTING].includes(label) && nodesOf(operands[0])) {
          this.hasOtherPositions = true;
          this.hasExtraNodes ||= SELECTING.includes(label);
          return { type: 'union', operands: operands.slice(0, 1), ...span };
        }
        return { ...opaque(span, operands), name: label, isNegation: label === 'not' || label === 'empty' };
      }
      case 'quantified':
        this.hasOtherPositions = true;
        return opaque(span, [...expr.bindings.map((each) => this.bind(each, origin)), ...within([expr.condition])]);
      case 'flwor': {
        const parts = expr.clauses.flatMap((clause) => {
          const outlined = 'value' in clause ? [this.bind(clause, origin)] : within(operandsOf(clause));
          this.hasOtherPositions ||= clause.type === 'for';
          this.hasExtraNodes ||= clause.type === 'where';
          return outlined;
        });
        return opaque(span, [...parts, ...within([expr.result])]);
      }
      case 'dynamicCall':
        return opaque(span, within([expr.operand, ...expr.args]));
      case 'function':
        return opaque(span, [this.outline(expr.body, undefined)]);
      default:
        return opaque(span, within(operandsOf(expr)));
    }
  }

  /** The predicates on another tree's nodes may lead back to this one. */
  private withoutFocus(predicates: Predicate[]): One.Expr[] {
    return predicates.map(({ condition }) => this.outline(condition, undefined));
  }

  /** For what runs with each of these nodes as its context. */
  private oneByOne(nodes: One.Expr): PathStart {
    this.hasOtherPositions = true;
    return nodesOf(nodes);
  }

  /** A variable of XQuery's prolog has its value with it, which may refer to the variable again. */
  private valueOf(variable: Variable): One.Expr | undefined {
    const { value } = variable;
    if (!value) return this.bound.get(variable);
    return getOrInsert(this.declared, variable, () => {
      this.declared.set(variable, opaque(value, []));
      return this.outline(value, this.fileCall ? undefined : 'document');
    });
  }

  private bind({ variable, value }: Binding, origin: PathStart): One.Expr {
    const outlined = this.outline(value, origin);
    this.bound.set(variable, outlined);
    return outlined;
  }

  /** A step that is an expression ends one path, and may start another. */
  private path({ isAbsolute, steps, start, end }: Syntax<'path'>, origin: PathStart): One.Expr {
    const before: One.Expr[] = [];
    let reached = pathFrom(isAbsolute && origin ? 'document' : origin, { start, end: start });
    for (const [at, step] of steps.entries()) {
      const simple = step.type === 'step' ? this.step(step) : undefined;
      if (simple && reached.type === 'path') reached = { ...reached, steps: [...reached.steps, simple], end: step.end };
      else if (simple && nodesOf(reached))
        reached = { type: 'path', from: reached, steps: [simple], start: reached.start, end: step.end };
      else {
        const isFirst = at === 0 && !isAbsolute;
        if (!isFirst) before.push(reached);
        if (step.type === 'step') reached = opaque(step, this.withoutFocus(step.predicates));
        else reached = this.outline(step, isFirst ? origin : this.oneByOne(reached));
      }
    }
    return before.length === 0 ? reached : opaque({ start, end }, [...before, reached]);
  }

  private step({ axis, test, testEnd, predicates, start, end }: AxisStep): One.Step | undefined {
    const type = One.NODE_TYPES.find((each) => One.TYPE_KINDS[each] === test.kind);
    const simple = test.name ?? (type && { type, target: test.target, start, end: testEnd });
    // Hints would quote and correct `element(a)` as if it ended with its name.
    if (!simple || (test.name && test.name.end < testEnd)) return undefined;
    const outlined = predicates.map((each, at) => this.predicate(each, at === 0 || !this.hasExtraNodes));
    return { axis, test: simple, predicates: outlined, start, end };
  }

  /** Where positions are not those of the query, a test of the position lets everything pass. */
  private predicate(predicate: Predicate, hasTruePositions: boolean): One.Predicate {
    const outer = this.bound;
    // A relative path that a variable holds did not start at the predicate's context.
    this.bound = new Map([...outer].filter(([, value]) => isContextFree(value)));
    const outlined = { ...predicate, condition: this.condition(predicate.condition) };
    this.bound = outer;
    if (hasTruePositions || !isPositional(outlined)) return outlined;
    this.hasExtraNodes = true;
    return { ...predicate, condition: opaque(predicate.condition, [outlined.condition]) };
  }

  /** A condition that means the same in XPath 1.0 is translated, since that allows better hints on why it fails. */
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
    const test = this.testOf(expr);
    this.hasExtraNodes ||= !test;
    // Whatever the other side holds, a comparison with nothing fails. That shows the misspelt key of a join.
    const sides = !test && expr.type === 'comparison' ? outlined.operands.filter(nodesOf) : [];
    return sides.length > 0 ? { type: 'and', operands: [...sides, outlined], ...span } : { ...outlined, ...test };
  }

  /** Compiles a condition as a test. One that reads a variable of the expression, or that throws, passes every node. */
  private testOf(condition: Expr): Pick<One.Opaque, 'passes' | 'isPositional'> | undefined {
    const compiler = this.language.compilerFor(this.program, this.query);
    const planned = attempt(() => withCodes('', () => planPredicate(compiler, { ...condition, condition })));
    if (planned instanceof QueryError || compiler.reads.slots.size > 0) return undefined;
    return {
      isPositional: planned.isPositional,
      passes: (...focus) => attempt(() => withCodes('', () => planned.passes(...focus))) !== false,
    };
  }
}

function opaque({ start, end }: Span, operands: One.Expr[]): One.Opaque {
  return { type: 'opaque', operands, passes: () => true, isPositional: false, start, end };
}

function operandsOf(part: Expr | Clause): Expr[] {
  if (part.type === 'where') return [part.condition];
  if (part.type === 'order') return part.keys.map(({ key }) => key);
  return [...('operand' in part && part.operand ? [part.operand] : []), ...('operands' in part ? part.operands : [])];
}

function pathFrom(origin: PathStart, span: Span): One.Expr {
  return origin ? { type: 'path', from: origin, steps: [], ...span } : opaque(span, []);
}

function nodesOf(expr: One.Expr | undefined): One.Expr | undefined {
  return expr && typeOf(expr) === 'nodes' ? expr : undefined;
}
