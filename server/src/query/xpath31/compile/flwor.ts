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
import type { Binding, Clause, OrderKey, Syntax, Variable } from '../syntax/ast';
import { atMostOne, optionalAtom, type Compiler, type Evaluator } from './compiled';
import { withWhereAsFilter } from './joins';

interface Sink {
  /** The slots hold a tuple. */
  take(): void;
  end(): void;
}

type ClauseStage = (focus: Focus, next: Sink) => Sink;
type ClauseOf<Type> = Extract<Clause, { type: Type }>;

export function compileFlwor(compiler: Compiler, { clauses, result }: Syntax<'flwor'>): Evaluator {
  const { run } = compiler;
  const stages: ClauseStage[] = [];
  const slots: number[] = [];
  let innermost: Variable | undefined;
  const inLoop = <T>(compile: () => T): T => (innermost ? compiler.repeated(innermost, compile) : compile());
  for (const clause of clauses.map(withWhereAsFilter)) {
    stages.push(inLoop(() => compileClause(compiler, clause, [...slots])));
    if ('variable' in clause) slots.push(clause.variable.slot);
    if (clause.type === 'for' && clause.position) slots.push(clause.position.slot);
    if (clause.type === 'for') innermost = clause.variable;
  }
  const evaluate = inLoop(() => compiler.sequence(result));
  for (const slot of slots) compiler.reads.slots.delete(slot);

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
  const from = ([binding, ...rest]: Binding[]): Evaluator<boolean> => {
    if (!binding) return compiler.boolean(condition);
    const values = compiler.sequence(binding.value);
    const assign = assigner(compiler.run, binding.variable);
    const holds = compiler.repeated(binding.variable, () => from(rest));
    compiler.reads.slots.delete(binding.variable.slot);
    return (item, position, size) => {
      for (const value of values(item, position, size)) {
        assign([value]);
        if (holds(item, position, size) !== isEvery) return !isEvery;
      }
      return isEvery;
    };
  };
  return from(bindings);
}

/** `slots` are those of the clauses before. */
function compileClause(compiler: Compiler, clause: Clause, slots: number[]): ClauseStage {
  const { run } = compiler;
  switch (clause.type) {
    case 'for':
      return forClause(compiler, clause);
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

function forClause(
  compiler: Compiler,
  { variable, value, position: counter, allowsEmpty }: ClauseOf<'for'>,
): ClauseStage {
  const { run } = compiler;
  const [values, assign] = [compiler.sequence(value), assigner(run, variable)];
  return ({ item, position, size }, next) => {
    const bind = (bound: Sequence, count: number): void => {
      assign(bound);
      if (counter) run.slots[counter.slot] = [BigInt(count)];
      next.take();
    };
    const take = (): void => {
      const items = values(item, position, size);
      if (items.length === 0 && allowsEmpty) bind(EMPTY, 0);
      for (let n = 0; n < items.length; n++) bind([items[n]], n + 1);
    };
    return { take, end: next.end };
  };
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
