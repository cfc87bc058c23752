// Predicates, on a step or on any sequence.
import type { PlannedPredicate } from '../../xpath/steps';
import { plain } from '../model/atomics';
import { effectiveBoolean, EMPTY, isAtomic, type Sequence } from '../model/items';
import { compareNumbers, isNumeric, type Numeric, toDouble } from '../model/numbers';
import { XS } from '../model/types';
import type { AxisStep, Expr, Predicate, Syntax } from '../syntax/ast';
import { at, type Compiler, type Evaluator, inTurn, type Stage } from './compiled';
import { type Join, JoinPlanner, NO_FOCUS } from './joins';

type ItemPredicate = PlannedPredicate & { passes: Evaluator<boolean> };

/** The predicates of one step or filter. */
interface Predicates {
  planned: ItemPredicate[];
  /** Of the first that needs positions, or -1. */
  positional: number;
  /** For those before that one. */
  join?: Join;
}

const NEVER_NUMERIC: Expr['type'][] = ['or', 'and', 'comparison', 'quantified', 'instance', 'set'];

export function compileFilter(compiler: Compiler, filter: Syntax<'filter'>): Evaluator {
  const { operand, predicates } = filter;
  const pick = pickIn(compiler, predicates);
  if (pick > 0) {
    const fixed = { ...filter, predicates: predicates.slice(0, pick) };
    return compileFilter(compiler, { ...filter, operand: fixed, predicates: predicates.slice(pick) });
  }
  const { planned, join } = planPredicates(compiler, predicates, true);
  const base = join || pick === 0 ? compiler.kept(operand) : compiler.sequence(operand);
  const [first, ...rest] = predicates.map((predicate) => compileSelection(compiler, predicate));
  const lookUp: Stage = (items) => {
    const found = join?.candidates(items, NO_FOCUS)?.filter((n) => planned[0].passes(items[n], n + 1, items.length));
    return found ? found.map((n) => items[n]) : first(items);
  };
  const proceed = inTurn([lookUp, ...rest]);
  return (item, position, size) => proceed(base(item, position, size));
}

/** Compiles a predicate as a test that takes an item with its position and size. */
export function planPredicate(compiler: Compiler, { condition }: Predicate): ItemPredicate {
  const isTest = isNeverNumeric(condition);
  const [passes, reads] = compiler.withFocus(() =>
    isTest ? compiler.boolean(condition) : truthOf(condition, compiler.sequence(condition)),
  );
  return { passes, isPositional: !isTest || Boolean(reads.position), lastPosition: lastPossiblePosition(condition) };
}

/** In a filter, a position is that in the list, and so can be a key. */
export function planPredicates(compiler: Compiler, predicates: Predicate[], isFilter = false): Predicates {
  const planned = predicates.map((predicate) => planPredicate(compiler, predicate));
  const positional = planned.findIndex((predicate) => predicate.isPositional);
  const leading = predicates.slice(0, positional < 0 ? undefined : Math.max(positional, Number(isFilter)));
  const planner = new JoinPlanner(compiler);
  leading.every(({ condition }) => isNeverNumeric(condition) && planner.addCondition(condition));
  return { planned, positional, join: planner.finish() };
}

/** The index of a predicate such as `[$n]`, if those before it are no join. Else -1. */
export function pickIn(compiler: Compiler, predicates: Predicate[]): number {
  const { positional, join } = planPredicates(compiler, predicates);
  if (positional < 0 || join) return -1;
  const [{ lastPosition }, { slots }] = compiler.tracking(() => planPredicate(compiler, predicates[positional]));
  return slots.size > 0 && lastPosition === Infinity ? positional : -1;
}

function truthOf(condition: Expr, evaluate: Evaluator): Evaluator<boolean> {
  return at(condition, (item, position, size) => {
    const value = evaluate(item, position, size);
    const number = asNumber(value);
    return number === undefined ? effectiveBoolean(value) : compareNumbers(number, BigInt(position)) === 0;
  });
}

function compileSelection(compiler: Compiler, predicate: Predicate): Stage {
  const { condition } = predicate;
  const { passes, lastPosition } = planPredicate(compiler, predicate);
  const filter: Stage = (items) => items.filter((item, n) => n < lastPosition && passes(item, n + 1, items.length));
  if (isNeverNumeric(condition)) return filter;
  const [evaluate, reads] = compiler.withFocus(() => compiler.sequence(condition));
  if (reads.item || reads.position === true || reads.root) return filter;
  // As in `$items[$n]` or `$items[last()]`, which must not take longer for more items.
  return (items) => {
    const value = evaluate(items[0], 1, items.length);
    const number = asNumber(value);
    if (number === undefined) return effectiveBoolean(value) ? items : EMPTY;
    const position = Math.round(toDouble(number));
    const isThere = position >= 1 && position <= items.length && compareNumbers(number, BigInt(position)) === 0;
    return isThere ? [items[position - 1]] : EMPTY;
  };
}

function asNumber(value: Sequence): Numeric | undefined {
  const only = value.length === 1 && isAtomic(value[0]) ? plain(value[0]) : undefined;
  return isNumeric(only) ? only : undefined;
}

function isNeverNumeric(expr: Expr | AxisStep): boolean {
  if (expr.type === 'step' || NEVER_NUMERIC.includes(expr.type)) return true;
  if (expr.type === 'cast') return expr.onlyTests;
  if (expr.type === 'sequence') return expr.operands.every(isNeverNumeric);
  if (expr.type === 'filter') return isNeverNumeric(expr.operand);
  if (expr.type === 'path') return expr.steps.slice(-1).every(isNeverNumeric);
  if (expr.type !== 'call') return false;
  const { item } = expr.definition.signature.returns;
  return item.is === 'node' || (item.is === 'atomic' && (item.type === XS.boolean || item.type === XS.string));
}

/** No position past this one can pass the predicate, so a walk can stop there. */
function lastPossiblePosition(condition: Expr): number {
  if (condition.type === 'literal') return integerIn(condition);
  if (condition.type !== 'comparison') return Infinity;
  const { operands, operators } = condition;
  const isPosition = operands[0].type === 'call' && operands[0].definition.label === 'position';
  return isPosition && ['=', '<', '<=', 'eq', 'lt', 'le'].includes(operators[0]) ? integerIn(operands[1]) : Infinity;
}

function integerIn(expr: Expr): number {
  return expr.type === 'literal' && typeof expr.value === 'bigint' ? Number(expr.value) : Infinity;
}
