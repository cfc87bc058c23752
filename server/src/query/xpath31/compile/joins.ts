// A loop that looks items up by a key, as in `for $ref in //@ref return //item[@id = $ref]`, would take quadratic time.
// So the items that are searched again and again get an index.
import { getOrInsert } from '../../../tree/get-or-insert';
import { type Atomic, isText, textOf } from '../model/atomics';
import { CODEPOINT_URI } from '../model/collations';
import { inDocumentOrder } from '../model/forest';
import { isNode, type NodeItem, type Sequence } from '../model/items';
import type { Clause, Expr, Syntax, Variable } from '../syntax/ast';
import type { Compiler, Evaluator, Stage } from './compiled';

/** The sides of an `=`. The key depends only on the item, and what is wanted only on variables. */
interface Join {
  key: Expr;
  wanted: Expr;
}

type Index = Map<string, NodeItem[]>;

/** Fewer items are searched as quickly one by one. */
const WORTH_AN_INDEX = 16;

/** Turns `//a[@id = $id]/b` into `(//a)[@id = $id]/b`, whose first part is the same in each round. */
export function withJoinAsFilter(path: Syntax<'path'>): Syntax<'path'> {
  const { steps, start } = path;
  if (!path.isAbsolute && steps[0].type !== 'variable' && steps[0].type !== 'call') return path;
  for (const [at, step] of steps.entries()) {
    if (step.type !== 'step') continue;
    const last = step.predicates.at(-1);
    if (!last || !joinIn(last.condition)) continue;
    const searched = [...steps.slice(0, at), { ...step, predicates: step.predicates.slice(0, -1) }];
    const operand: Expr = { ...path, steps: searched, end: last.start };
    const filter: Expr = { type: 'filter', operand, predicates: [last], start, end: last.end };
    return { ...path, isAbsolute: false, steps: [filter, ...steps.slice(at + 1)] };
  }
  return path;
}

/** Gives `for $a in //a where $a/@id = $id` the filter `(//a)[@id = $id]`. The `where` stays as it is. */
export function withWhereAsFilter(clause: Clause, at: number, clauses: Clause[]): Clause {
  if (clause.type !== 'for' || clause.position || clause.allowsEmpty || clause.variable.type) return clause;
  const next = clauses.slice(at + 1).find(({ type }) => type !== 'for' && type !== 'let');
  if (next?.type !== 'where') return clause;
  const written = next.condition.type === 'and' ? next.condition.operands[0] : next.condition;
  if (written.type !== 'comparison') return clause;
  const operands = written.operands.map((side): Expr => {
    if (leadingVariable(side) !== clause.variable) return side;
    return side.type === 'path' ? { ...side, steps: side.steps.slice(1) } : { ...side, type: 'context' };
  });
  const condition = { ...written, operands };
  const join = joinIn(condition);
  // The key must come from this variable, and what is wanted from an earlier one.
  if (!join || written.operands.includes(join.key) || leadingVariable(join.wanted)!.slot >= clause.variable.slot)
    return clause;
  const { start, end } = clause.value;
  return {
    ...clause,
    value: { type: 'filter', operand: clause.value, predicates: [{ condition, start, end }], start, end },
  };
}

/** Answers from an index where the condition and the items allow it, and else by `scan`. */
export function withIndex(compiler: Compiler, condition: Expr, scan: Stage): Stage {
  const join = joinIn(condition);
  if (!join || compiler.run.collation !== CODEPOINT_URI) return scan;
  const [[keysOf, wanted]] = compiler.withFocus(() => [compiler.atoms(join.key), compiler.atoms(join.wanted)]);
  let last: Sequence | undefined;
  let index: Index | undefined;
  let rounds = 0;
  return (items) => {
    if (items !== last) [last, index, rounds] = [items, undefined, 0];
    if (++rounds === 2) index = indexOf(items, keysOf);
    const found = index;
    if (!found) return scan(items);
    const values = wanted(undefined, 0, 0);
    // Against a number or a date, a key is cast first.
    return values.every(isText)
      ? inDocumentOrder(values.flatMap((value) => found.get(textOf(value)) ?? []))
      : scan(items);
  };
}

function indexOf(items: Sequence, keysOf: Evaluator<readonly Atomic[]>): Index | undefined {
  if (items.length < WORTH_AN_INDEX || !items.every(isNode) || inDocumentOrder(items) !== items) return undefined;
  const index: Index = new Map();
  for (const node of items) for (const key of keysOf(node, 1, 1)) getOrInsert(index, textOf(key), () => []).push(node);
  return index;
}

function joinIn(condition: Expr): Join | undefined {
  if (condition.type !== 'comparison' || condition.operators[0] !== '=') return undefined;
  const { operands } = condition;
  const key = operands.find((side) => side.type === 'context' || (isRelative(side) && hasPlainSteps(side, 0)));
  const wanted = operands.find((side) => leadingVariable(side) && (side.type !== 'path' || hasPlainSteps(side, 1)));
  return key && wanted && { key, wanted };
}

function isRelative(expr: Expr): expr is Syntax<'path'> {
  return expr.type === 'path' && !expr.isAbsolute;
}

function leadingVariable(expr: Expr): Variable | undefined {
  const first = isRelative(expr) ? expr.steps[0] : expr;
  return first.type === 'variable' ? first.variable : undefined;
}

function hasPlainSteps({ steps }: Syntax<'path'>, from: number): boolean {
  return steps.slice(from).every((step) => step.type === 'step' && step.predicates.length === 0);
}
