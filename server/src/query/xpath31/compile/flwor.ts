// FLWOR and the quantifiers. A tuple is the values in the slots of the clauses' variables.
import { getOrInsert } from '../../../tree/collections';
import type { Atomic } from '../model/atomics';
import { checked } from '../model/coercion';
import { compareForSorting, equalityKeys, type Key } from '../model/comparison';
import type { Focus, DynamicContext } from '../model/dynamic-context';
import { located } from '../model/errors';
import { EMPTY, type Item, type Sequence } from '../model/items';
import { isNotANumber } from '../model/numbers';
import type { Clause, Expr, OrderKey, Syntax, Variable } from '../syntax/ast';
import { type Compiler, type Evaluator, optionalAtom } from './compiled';
import { JoinPlanner } from './joins';

/** Sets the slots for each tuple in turn, and calls `take`. Stops and gives true as soon as that does. */
type Tuples = (focus: Focus, take: () => boolean) => boolean;

/** Makes its tuples of those before it, and a `for` finds its join in the clauses after it. */
type CompiledClause = (before: Tuples, after: LaterClause[]) => Tuples;

type LaterClause = Clause & { compiled?: CompiledClause };

type ClauseOf<Type> = Extract<Clause, { type: Type }>;

/** A tuple that is kept, to be sorted or grouped. */
interface Tuple {
  values: Sequence[];
  keys: (Atomic | undefined)[];
}

/** What stands before the first clause. */
const ONE_TUPLE: Tuples = (_, take) => take();

export function compileFlwor(compiler: Compiler, { clauses, result }: Syntax<'flwor'>): Evaluator {
  const [tuples, evaluate] = compileClauses(compiler, clauses, result);
  if (clauses.every(({ type }) => type !== 'for')) {
    // There is at most one tuple. Its result is passed on as it is, since it may be a tail call.
    return (item, position, size) =>
      tuples({ item, position, size }, () => true) ? evaluate(item, position, size) : EMPTY;
  }
  return (item, position, size) => {
    const items: Item[] = [];
    tuples({ item, position, size }, () => (compiler.run.append(items, evaluate(item, position, size)), false));
    return items;
  };
}

/** `some` looks for a tuple that passes, and `every` for one that fails. */
export function compileQuantified(compiler: Compiler, syntax: Syntax<'quantified'>): Evaluator<boolean> {
  const { isEvery, bindings, condition, start, end } = syntax;
  const clauses = bindings.map((binding): Clause => ({ type: 'for', ...binding }));
  clauses.push({ type: 'where', condition, isNegated: isEvery });
  const [tuples] = compileClauses(compiler, clauses, { type: 'sequence', operands: [], start, end });
  return (item, position, size) => tuples({ item, position, size }, () => true) !== isEvery;
}

/** Gives the tuples, and the result for one of them. */
function compileClauses(compiler: Compiler, written: Clause[], result: Expr): [Tuples, Evaluator] {
  const clauses: LaterClause[] = [];
  const inLoop = <Code>(compile: () => Code): Code => {
    const innermost = clauses.findLast((clause) => clause.type === 'for');
    return innermost ? compiler.repeated(innermost.variable, compile) : compile();
  };
  for (const clause of written) {
    const compiled = inLoop(() => compileClause(compiler, clause, clauses.flatMap(slotsOf)));
    clauses.splice(placeOf(compiler, clause, clauses), 0, { ...clause, compiled });
  }
  const evaluate = inLoop(() => compiler.sequence(result));
  for (const slot of clauses.flatMap(slotsOf)) compiler.reads.slots.delete(slot);
  const all = [...clauses, ...filterIn(result)];
  const tuples = clauses.reduce((before, { compiled }, n) => compiled!(before, all.slice(n + 1)), ONE_TUPLE);
  return [tuples, evaluate];
}

/** A `where` goes before each `let` that it does not read, so that no value is worked out for a tuple that it drops. */
function placeOf(compiler: Compiler, clause: Clause, before: Clause[]): number {
  if (clause.type !== 'where') return before.length;
  const [, { slots }] = compiler.tracking(() => compiler.boolean(clause.condition));
  return before.findLastIndex((it) => it.type !== 'let' || slots.has(it.variable.slot)) + 1;
}

/** XPath has no `where`, and so writes `return if (…) then … else ()`. */
function filterIn(result: Expr): Clause[] {
  if (result.type !== 'if') return [];
  const [condition, , otherwise] = result.operands;
  return otherwise.type === 'sequence' && otherwise.operands.length === 0 ? [{ type: 'where', condition }] : [];
}

/** `slots` are those of the clauses before. */
function compileClause(compiler: Compiler, clause: Clause, slots: number[]): CompiledClause {
  const { run } = compiler;
  switch (clause.type) {
    case 'for':
      return forClause(compiler, clause);
    case 'let': {
      const [value, assign] = [compiler.sequence(clause.value), assigner(run, clause.variable)];
      return (before) => (focus, take) =>
        before(focus, () => (assign(value(focus.item, focus.position, focus.size)), take()));
    }
    case 'where': {
      const [holds, needed] = [compiler.boolean(clause.condition), !clause.isNegated];
      return (before) => (focus, take) =>
        before(focus, () => holds(focus.item, focus.position, focus.size) === needed && take());
    }
    case 'count':
      return (before) => (focus, take) => {
        let count = 0n;
        return before(focus, () => ((run.slots[clause.variable.slot] = [++count]), take()));
      };
    case 'order':
    case 'group':
      return rearranging(compiler, clause, slots);
  }
}

function forClause(compiler: Compiler, clause: ClauseOf<'for'>): CompiledClause {
  const { run } = compiler;
  const [values, assign] = [compiler.sequence(clause.value), assigner(run, clause.variable)];
  const bind = (value: Sequence, position: number): void => {
    assign(value);
    if (clause.position) run.slots[clause.position.slot] = [BigInt(position)];
  };
  return (before, after) => {
    const planner = new JoinPlanner(compiler, variablesOf(clause));
    after.every((later) => addToPlan(planner, later));
    const join = planner.finish((item, position) => bind([item], position));
    return (focus, take) =>
      before(focus, () => {
        const items = values(focus.item, focus.position, focus.size);
        if (items.length === 0 && clause.allowsEmpty) return (bind(EMPTY, 0), take());
        const found = join?.candidates(items, focus);
        for (let n = 0; n < (found ?? items).length; n++) {
          const index = found ? found[n] : n;
          bind([items[index]], index + 1);
          if (take()) return true;
        }
        return false;
      });
  };
}

/** False at a clause that ends the plan, such as one that counts, sorts or groups and so must see all tuples. */
function addToPlan(planner: JoinPlanner, clause: LaterClause): boolean {
  if (clause.type === 'where') return planner.addCondition(clause.condition, !clause.isNegated);
  if (clause.type !== 'for' && clause.type !== 'let') return false;
  const tuples = clause.compiled!(ONE_TUPLE, []);
  const run = (focus: Focus, next: () => void): boolean => tuples(focus, () => (next(), false));
  return planner.addBinding(clause, variablesOf(clause), run);
}

function variablesOf(clause: Clause): Variable[] {
  if (!('variable' in clause)) return [];
  return clause.type === 'for' && clause.position ? [clause.variable, clause.position] : [clause.variable];
}

function slotsOf(clause: Clause): number[] {
  return variablesOf(clause).map(({ slot }) => slot);
}

/** For a clause that needs all tuples before it can give one. */
function rearranging(compiler: Compiler, clause: ClauseOf<'order' | 'group'>, slots: number[]): CompiledClause {
  const { run } = compiler;
  const evaluators = clause.keys.map(({ key }) => optionalAtom(compiler, key));
  return (before) => (focus, take) => {
    const tuples: Tuple[] = [];
    before(focus, () => {
      const values = slots.map((slot) => run.slots[slot]);
      tuples.push({ values, keys: evaluators.map((key) => key(focus.item, focus.position, focus.size)) });
      run.spend(slots.length + 4);
      return false;
    });
    const arranged = clause.type === 'order' ? sorted(tuples, clause.keys) : grouped(run, tuples, clause, slots);
    return arranged.some((values) => (slots.forEach((slot, n) => (run.slots[slot] = values[n])), take()));
  };
}

function sorted(tuples: Tuple[], keys: OrderKey[]): Sequence[][] {
  const compare = (a: Tuple, b: Tuple): number => {
    for (let n = 0; n < keys.length; n++) {
      const order = compareKeys(keys[n], a.keys[n], b.keys[n]);
      if (order !== 0) return keys[n].isDescending ? -order : order;
    }
    return 0;
  };
  return tuples.sort(compare).map(({ values }) => values);
}

/** NaN stands between the empty key and the others. */
function compareKeys({ key, isEmptyGreatest, collation }: OrderKey, a?: Atomic, b?: Atomic): number {
  const rankOf = (value?: Atomic): number => (value === undefined ? 0 : isNotANumber(value) ? 1 : 2);
  if (rankOf(a) < 2 || rankOf(b) < 2) return (rankOf(a) - rankOf(b)) * (isEmptyGreatest ? -1 : 1);
  try {
    return compareForSorting(a!, b!, collation);
  } catch (error) {
    throw located(error, key);
  }
}

function grouped(run: DynamicContext, tuples: Tuple[], { keys }: ClauseOf<'group'>, slots: number[]): Sequence[][] {
  const numberers = keys.map(({ collation }, n) => {
    const present = tuples.flatMap((tuple) => tuple.keys[n] ?? []);
    const [hash, numbers] = [equalityKeys(present, collation), new Map<Key | undefined, number>()];
    return (value?: Atomic) => getOrInsert(numbers, value === undefined ? value : hash(value), () => numbers.size);
  });
  const groups = new Map<string, Tuple[]>();
  for (const tuple of tuples) {
    getOrInsert(groups, tuple.keys.map((value, n) => numberers[n](value)).join(), () => []).push(tuple);
  }
  return Array.from(groups.values(), (group) =>
    slots.map((slot, n) => {
      const index = keys.findIndex(({ key }) => key.variable.slot === slot);
      if (index < 0) return run.gather(group, ({ values }) => values[n]);
      const value = group[0].keys[index];
      return value === undefined ? EMPTY : [value];
    }),
  );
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
