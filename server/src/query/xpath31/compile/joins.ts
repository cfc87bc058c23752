// Turns the condition of a predicate, a `where` or a quantifier into the terms of a lookup.
import { DOCUMENT } from '../../../tree/node';
import { type Comparison, IDENTITY, invariant, Lookup, selects, type Term } from '../../lookup';
import type { Equality } from '../../value-index';
import { equalityFor } from '../model/comparison';
import type { Focus } from '../model/dynamic-context';
import { fail } from '../model/errors';
import { isNode, type Item, type Sequence } from '../model/items';
import type { Binding, Clause, Expr, Syntax, Variable } from '../syntax/ast';
import { type Compiler, type Evaluator, type Reads, unwrapped } from './compiled';

/** Its rounds give the focus outside the list. */
export type Join = Lookup<Sequence, Focus, Focus, Item>;

/** What a value varies with: the item, only the round, a later loop, or the item and something that is set after it. */
type Variance = 'item' | 'round' | 'later' | 'both';

/** The round of a predicate, which cannot read the focus outside it. */
export const NO_FOCUS: Focus = { item: undefined, position: 0, size: 0 };

const NODES: Equality<Item> = { ...IDENTITY, hash: (item) => (isNode(item) ? item : giveUp()) };

/** Takes the parts of a condition in the order of their evaluation. Each method gives false if no more can follow. */
export class JoinPlanner {
  private readonly terms: Term<Focus, Focus, Item>[] = [];
  /** The variables that are set along with the item or after it. */
  private readonly bound = new Map<number, Variance>();
  /** What the keys and the guards read. */
  private readonly inputs: Reads[] = [];

  /** The item is the value of the first of the `variables`. Without any, it is the focus. */
  constructor(
    private readonly compiler: Compiler,
    private readonly variables: Variable[] = [],
  ) {
    for (const { slot } of variables) this.bound.set(slot, 'item');
  }

  /** `bind` sets the variables. */
  finish(bind?: (item: Item, position: number) => void): Join | undefined {
    if (!this.terms.some(selects)) return undefined;
    const { run } = this.compiler;
    const slots = this.inputs.flatMap((reads) => [...reads.slots.keys()]).filter((slot) => !this.bound.has(slot));
    const reading = (part: 'item' | 'position' | 'root'): boolean => !!bind && this.inputs.some((reads) => reads[part]);
    const [readsFocus, readsRoot] = [reading('item') || reading('position'), reading('root')];
    return new Lookup({
      terms: this.terms,
      member: (items, at, focus) =>
        bind ? (bind(items[at], at + 1), focus) : { item: items[at], position: at + 1, size: items.length },
      inputs: (_, { item, position, size }) => [
        readsRoot && isNode(item) && run.forest.documentOf(item),
        ...(readsFocus ? [item, position, size] : []),
        ...slots.map((slot) => run.slots[slot]),
      ],
      attempt: (work) => run.attempt(work),
    });
  }

  /** An item counts only where the condition's truth is `needed`. */
  addCondition(written: Expr, needed = true): boolean {
    const condition = unwrapped(written);
    if (condition.type === 'call' && condition.definition.label === 'not' && condition.args[0])
      return this.addCondition(condition.args[0], !needed);
    if (condition.type === (needed ? 'and' : 'or'))
      return (condition as Syntax<'and' | 'or'>).operands.every((operand) => this.addCondition(operand, needed));
    const [holds, reads] = this.compiler.tracking(() => onFocus(this.compiler.boolean(condition)));
    const variance = this.varianceOf(reads);
    if (variance === 'round') return this.add(invariant(this.perRound(holds, reads)));
    // What reads a later loop but not the item raises the same error for each, so testing the first is enough.
    if (variance === 'later') return this.keepFirst();
    const comparison = this.readsRound(reads) ? this.comparisonIn(condition, needed) : undefined;
    if (comparison) return this.add(comparison);
    return this.addGuard(reads, (focus, next) => holds(focus) === needed && next());
  }

  /** For a `for` or a `let` between the loop and its condition. `run` calls `next` with each binding. */
  addBinding(clause: Clause & Binding, variables: Variable[], run: (focus: Focus, next: () => void) => void): boolean {
    const isLoop = clause.type === 'for';
    const [evaluate, reads] = this.compiler.tracking(() => onFocus(this.compiler.sequence(clause.value)));
    const variance = this.varianceOf(reads);
    for (const { slot } of variables) this.bound.set(slot, variance === 'round' && isLoop ? 'later' : variance);
    if (variance === 'later' || (variance === 'round' && isLoop && variables[0].type)) return this.keepFirst();
    if (variance !== 'round') return this.addGuard(reads, run);
    return this.add(invariant(isLoop ? evaluate : (focus: Focus) => run(focus, () => {})));
  }

  private comparisonIn(written: Expr, needed: boolean): Comparison<Focus, Focus, Item> | undefined {
    const condition = unwrapped(written);
    if (condition.type === 'or') return this.alternativesIn(condition.operands);
    if (condition.type !== 'comparison') return undefined;
    const { compiler } = this;
    const [operator] = condition.operators;
    const isOfNodes = ['is', '<<', '>>'].includes(operator);
    const isSelective = (needed ? ['=', 'eq', 'is'] : ['!=', 'ne']).includes(operator);
    const sides = condition.operands.map((side) => {
      const [values, reads] = compiler.tracking(() => onFocus(compiler[isOfNodes ? 'sequence' : 'atoms'](side)));
      // `ne` and `!=` are also false where a side is empty.
      const least = isSelective && !needed ? 1 : 0;
      const most = least === 1 || isOfNodes || /\w/.test(operator) ? 1 : Infinity;
      const checked = (items: Sequence): Sequence => (items.length < least || items.length > most ? giveUp() : items);
      return { values: (focus: Focus) => checked(values(focus)), reads };
    });
    const key = sides.find(({ reads }) => this.varianceOf(reads) === 'item');
    const wanted = sides.find(({ reads }) => this.varianceOf(reads) === 'round');
    if (!key || !wanted || !this.addInputs(key.reads)) return undefined;
    const equality = isOfNodes ? NODES : equalityFor(operator, compiler.run.collation);
    return { keys: key.values, wanted: this.perRound(wanted.values, wanted.reads), equality, selects: isSelective };
  }

  /** `a = $x or b = $y` can hold only where `(a, b) = ($x, $y)` does. */
  private alternativesIn(operands: Expr[]): Comparison<Focus, Focus, Item> | undefined {
    const operators = new Set(operands.map(unwrapped).map((it) => it.type === 'comparison' && it.operators[0]));
    const parts = operators.size === 1 ? operands.map((operand) => this.comparisonIn(operand, true)) : [undefined];
    if (!parts.every((part) => part?.selects) || operators.has(false)) return undefined;
    const all = (side: 'keys' | 'wanted') => (focus: Focus) => parts.flatMap((part) => part![side](focus));
    return { ...parts[0]!, keys: all('keys'), wanted: all('wanted') };
  }

  private add(term: Term<Focus, Focus, Item>): true {
    this.terms.push(term);
    return true;
  }

  private addGuard(reads: Reads, guard: Term<Focus, Focus, Item>): boolean {
    return this.varianceOf(reads) === 'item' && this.addInputs(reads) && this.add(guard);
  }

  /** What else an item's part reads may change in each round. That must not cost the index of an earlier key. */
  private addInputs(reads: Reads): boolean {
    return !(this.readsRound(reads) && this.terms.some(selects)) && this.inputs.push(reads) > 0;
  }

  private keepFirst(): boolean {
    return this.inputs.length === 0 && this.add((_, next, position) => (position === 0 ? giveUp() : next()));
  }

  /** In a predicate, `/` is the root of each item. One value serves only the items of the queried document. */
  private perRound<T>(evaluate: (focus: Focus) => T, reads: Reads): (focus: Focus) => T {
    if (this.variables.length > 0 || !reads.root) return evaluate;
    const { forest } = this.compiler.run;
    this.add(({ item }, next) => (isNode(item) && forest.documentOf(item) === forest.main ? next() : giveUp()));
    return () => evaluate({ item: DOCUMENT, position: 1, size: 1 });
  }

  private varianceOf({ slots, item, position }: Reads): Variance {
    const kinds = new Set(Array.from(slots.keys(), (slot) => this.bound.get(slot)));
    if (this.variables.length === 0) return item || position ? 'item' : 'round';
    if (kinds.has('both') || (kinds.has('item') && (kinds.has('round') || kinds.has('later')))) return 'both';
    return kinds.has('item') ? 'item' : kinds.has('later') ? 'later' : 'round';
  }

  private readsRound({ slots, item, position }: Reads): boolean {
    const readsFocus = this.variables.length > 0 && Boolean(item || position);
    return readsFocus || [...slots.keys()].some((slot) => this.bound.get(slot) !== 'item');
  }
}

function onFocus<T>(evaluate: Evaluator<T>): (focus: Focus) => T {
  return ({ item, position, size }) => evaluate(item, position, size);
}

/** Leaves the item, or the round, to the condition itself. */
function giveUp(): never {
  return fail('XPTY0004', 'The index cannot tell.');
}
