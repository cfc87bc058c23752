// FLWOR and the quantifiers. A clause sets its variables' slots and calls the next clause once for each tuple.
import { getOrInsert } from '../../../tree/get-or-insert';
import type { Atomic } from '../model/atomics';
import { checked } from '../model/coercion';
import { compareForSorting } from '../model/comparison';
import { located } from '../model/errors';
import { EMPTY, type Item, type Sequence } from '../model/items';
import { equalityKeys, type Key } from '../model/keys';
import { isNotANumber } from '../model/numbers';
import type { Focus, DynamicContext } from '../model/dynamic-context';
import type { Binding, Clause, Expr, OrderKey, Syntax, Variable } from '../syntax/ast';
import { atMostOne, optionalAtom, type Compiler, type Evaluator } from './compiled';
import { type Join, JoinPlanner } from './joins';

interface Sink {
  /** The slots hold a tuple. */
  take(): void;
  end(): void;
}

type ClauseStage = (focus: Focus, next: Sink) => Sink;
type ClauseOf<Type> = Extract<Clause, { type: Type }>;

/** A clause with its code. A `for` may get a join once the clauses after it are compiled. */
interface CompiledClause {
  clause: Clause;
  stage: ClauseStage;
  join?: Join;
}

export function compileFlwor(compiler: Compiler, { clauses, result }: Syntax<'flwor'>): Evaluator {
  const { run } = compiler;
  const slots: number[] = [];
  let innermost: Variable | undefined;
  const inLoop = <T>(compile: () => T): T => (innermost ? compiler.repeated(innermost, compile) : compile());
  const compiled: CompiledClause[] = [];
  for (const clause of clauses) {
    const stage = inLoop(() => compileClause(compiler, clause, [...slots], () => each.join));
    const each: CompiledClause = { clause, stage };
    compiled.splice(placeOf(compiler, clause, compiled), 0, each);
    slots.push(...variablesOf(clause).map(({ slot }) => slot));
    if (clause.type === 'for') innermost = clause.variable;
  }
  const evaluate = inLoop(() => compiler.sequence(result));
  for (const slot of slots) compiler.reads.slots.delete(slot);
  const filter = conditionOfResult(result);
  compiled.forEach((each, at) => {
    if (each.clause.type === 'for') each.join = joinOf(compiler, each.clause, compiled.slice(at + 1), filter, true);
  });
  const stages = compiled.map(({ stage }) => stage);

  const forEachTuple = (focus: Focus, take: Sink['take']): void => {
    const first = stages.reduceRight<Sink>((next, stage) => stage(focus, next), { take, end() {} });
    first.take();
    first.end();
  };
  if (!innermost) {
    // There is at most one tuple. Its result is passed on as it is, since it may be a tail call.
    return (item, position, size) => {
      let hasTuple = false;
      forEachTuple({ item, position, size }, () => (hasTuple = true));
      return hasTuple ? evaluate(item, position, size) : EMPTY;
    };
  }
  return (item, position, size) => {
    const items: Item[] = [];
    forEachTuple({ item, position, size }, () => run.append(items, evaluate(item, position, size)));
    return items;
  };
}

export function compileQuantified(
  compiler: Compiler,
  { isEvery, bindings, condition }: Syntax<'quantified'>,
): Evaluator<boolean> {
  const { run } = compiler;
  const from = ([binding, ...rest]: Binding[]): Evaluator<boolean> => {
    if (!binding) return compiler.boolean(condition);
    const values = compiler.sequence(binding.value);
    const assign = assigner(run, binding.variable);
    const holds = compiler.repeated(binding.variable, () => from(rest));
    const later = rest
      .map(asLoop)
      .map((clause) => ({ clause, stage: compiler.tracking(() => forClause(compiler, clause))[0] }));
    const join = joinOf(compiler, asLoop(binding), later, condition, !isEvery);
    compiler.reads.slots.delete(binding.variable.slot);
    return (item, position, size) => {
      const items = values(item, position, size);
      const found = join?.candidates(items, { item, position, size });
      for (let n = 0; n < (found ?? items).length; n++) {
        assign([items[found ? found[n] : n]]);
        if (holds(item, position, size) !== isEvery) return !isEvery;
      }
      return isEvery;
    };
  };
  return from(bindings);
}

function asLoop(binding: Binding): ClauseOf<'for'> {
  return { type: 'for', allowsEmpty: false, ...binding };
}

function variablesOf(clause: Clause): Variable[] {
  if (!('variable' in clause)) return [];
  return clause.type === 'for' && clause.position ? [clause.variable, clause.position] : [clause.variable];
}

/** A `where` goes before each `let` that it does not read, so that no value is worked out for a tuple that it drops. */
function placeOf(compiler: Compiler, clause: Clause, before: CompiledClause[]): number {
  if (clause.type !== 'where') return before.length;
  const [, { slots }] = compiler.tracking(() => compiler.boolean(clause.condition));
  return before.findLastIndex((it) => it.clause.type !== 'let' || slots.has(it.clause.variable.slot)) + 1;
}

/** XPath has no `where`, and so writes `return if (…) then … else ()`. */
function conditionOfResult(result: Expr): Expr | undefined {
  if (result.type !== 'if') return undefined;
  const [condition, , otherwise] = result.operands;
  return otherwise.type === 'sequence' && otherwise.operands.length === 0 ? condition : undefined;
}

/** A tuple counts only if it passes the later clauses, and the truth of the last condition is the `needed` one. */
function joinOf(
  compiler: Compiler,
  loop: ClauseOf<'for'>,
  later: CompiledClause[],
  condition: Expr | undefined,
  needed: boolean,
): Join | undefined {
  const planner = new JoinPlanner(compiler, variablesOf(loop));
  const isPlanned = later.every(({ clause, stage }) => {
    if (clause.type === 'where') return planner.addCondition(clause.condition);
    if (clause.type !== 'for' && clause.type !== 'let') return false;
    const run = (focus: Focus, take: () => void): void => stage(focus, { take, end() {} }).take();
    return planner.addBinding(variablesOf(clause), clause.value, clause.type === 'for', run);
  });
  if (isPlanned && condition) planner.addCondition(condition, needed);
  const bind = binder(compiler.run, loop);
  return planner.finish((item, position) => bind([item], position));
}

/** `slots` are those of the clauses before. */
function compileClause(compiler: Compiler, clause: Clause, slots: number[], join: () => Join | undefined): ClauseStage {
  const { run } = compiler;
  switch (clause.type) {
    case 'for':
      return forClause(compiler, clause, join);
    case 'let': {
      const [value, assign] = [compiler.sequence(clause.value), assigner(run, clause.variable)];
      return ({ item, position, size }, { take, end }) => ({
        take: () => (assign(value(item, position, size)), take()),
        end,
      });
    }
    case 'where': {
      const holds = compiler.boolean(clause.condition);
      return ({ item, position, size }, { take, end }) => ({ take: () => holds(item, position, size) && take(), end });
    }
    case 'count':
      return (_, { take, end }) => {
        let count = 0n;
        return { take: () => ((run.slots[clause.variable.slot] = [++count]), take()), end };
      };
    case 'order':
      return orderClause(compiler, clause.keys, slots);
    case 'group':
      return groupClause(run, clause, slots);
  }
}

function forClause(compiler: Compiler, clause: ClauseOf<'for'>, join?: () => Join | undefined): ClauseStage {
  const [values, bind] = [compiler.sequence(clause.value), binder(compiler.run, clause)];
  return (focus, next) => {
    const take = (): void => {
      const items = values(focus.item, focus.position, focus.size);
      if (items.length === 0 && clause.allowsEmpty) return (bind(EMPTY, 0), next.take());
      const found = join?.()?.candidates(items, focus);
      for (let n = 0; n < (found ?? items).length; n++) {
        const at = found ? found[n] : n;
        bind([items[at]], at + 1);
        next.take();
      }
    };
    return { take, end: next.end };
  };
}

function binder(run: DynamicContext, { variable, position }: ClauseOf<'for'>): (value: Sequence, at: number) => void {
  const assign = assigner(run, variable);
  return position ? (value, at) => (assign(value), void (run.slots[position.slot] = [BigInt(at)])) : assign;
}

interface Tuple {
  values: Sequence[];
  keys: (Atomic | undefined)[];
}

/** For a clause that needs all tuples before it can give one. `rearrange` gives the values of the slots. */
function collecting(
  run: DynamicContext,
  slots: number[],
  keysOf: (focus: Focus) => Tuple['keys'],
  rearrange: (tuples: Tuple[]) => Sequence[][],
): ClauseStage {
  return (focus, next) => {
    const tuples: Tuple[] = [];
    return {
      take() {
        tuples.push({ values: slots.map((slot) => run.slots[slot]), keys: keysOf(focus) });
        run.spend(slots.length + 4);
      },
      end() {
        for (const values of rearrange(tuples)) {
          slots.forEach((slot, n) => (run.slots[slot] = values[n]));
          next.take();
        }
        next.end();
      },
    };
  };
}

function orderClause(compiler: Compiler, keys: OrderKey[], slots: number[]): ClauseStage {
  const evaluators = keys.map(({ key }) => optionalAtom(compiler, key));
  const compare = (a: Tuple, b: Tuple): number => {
    for (let n = 0; n < keys.length; n++) {
      const order = compareKeys(a.keys[n], b.keys[n], keys[n]);
      if (order !== 0) return keys[n].isDescending ? -order : order;
    }
    return 0;
  };
  return collecting(
    compiler.run,
    slots,
    ({ item, position, size }) => evaluators.map((evaluate) => evaluate(item, position, size)),
    (tuples) => tuples.sort(compare).map(({ values }) => values),
  );
}

/** NaN stands between the empty key and the others. */
function compareKeys(
  a: Atomic | undefined,
  b: Atomic | undefined,
  { key, isEmptyGreatest, collation }: OrderKey,
): number {
  const rankOf = (value: Atomic | undefined): number => (value === undefined ? 0 : isNotANumber(value) ? 1 : 2);
  if (rankOf(a) < 2 || rankOf(b) < 2) return (rankOf(a) - rankOf(b)) * (isEmptyGreatest ? -1 : 1);
  try {
    return compareForSorting(a!, b!, collation);
  } catch (error) {
    throw located(error, key);
  }
}

function groupClause(run: DynamicContext, { keys }: ClauseOf<'group'>, slots: number[]): ClauseStage {
  const keyOf = (key: (typeof keys)[number]): Atomic | undefined => {
    try {
      return atMostOne(run.forest.atomize(run.slots[key.variable.slot]));
    } catch (error) {
      throw located(error, key);
    }
  };
  const merged = (group: Tuple[]): Sequence[] =>
    slots.map((slot, n) => {
      const at = keys.findIndex(({ variable }) => variable.slot === slot);
      if (at < 0) return run.gather(group, ({ values }) => values[n]);
      const value = group[0].keys[at];
      return value === undefined ? EMPTY : [value];
    });
  const regroup = (tuples: Tuple[]): Sequence[][] => {
    const numberers = keys.map(({ collation }, at) => {
      const hash = equalityKeys(
        tuples.flatMap((tuple) => tuple.keys[at] ?? []),
        collation,
      );
      const numbers = new Map<Key | undefined, number>();
      return (value: Atomic | undefined) =>
        getOrInsert(numbers, value === undefined ? value : hash(value), () => numbers.size);
    });
    const groups = new Map<string, Tuple[]>();
    for (const tuple of tuples) {
      getOrInsert(groups, tuple.keys.map((value, at) => numberers[at](value)).join(), () => []).push(tuple);
    }
    return Array.from(groups.values(), merged);
  };
  return collecting(run, slots, () => keys.map(keyOf), regroup);
}

function assigner(run: DynamicContext, variable: Variable): (value: Sequence) => void {
  const { slot, type, name } = variable;
  if (!type) return (value) => void (run.slots[slot] = value);
  return (value) => {
    try {
      run.slots[slot] = checked(value, type, run.forest, `$${name}`);
    } catch (error) {
      throw located(error, variable);
    }
  };
}
