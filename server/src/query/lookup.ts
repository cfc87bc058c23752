// A loop that filters the same list by a key in each round would take quadratic time, so the list gets an index.
// A lookup only rules out items for which the condition is false without an error. The caller still tests the others,
// in their order, and so gets the answer or the error that a scan would give.
import { unlessThrown } from '../tree/errors';
import { type Equality, type Found, type Positions, ValueIndex } from './value-index';

/** A part of a condition that reads only the item. It calls `next` unless it rules the item out. */
type Guard<Member> = (member: Member, next: () => void, position: number) => void;

/** A part of a condition that compares keys of the item with what is wanted in this round. */
export interface Comparison<Member, Round, Value> {
  keys(member: Member): readonly Value[];
  wanted(round: Round): readonly Value[];
  equality: Equality<Value>;
  /** Only an item with an equal key can pass. Otherwise the index just tells which items may raise an error. */
  selects: boolean;
}

export type Term<Member, Round, Value> = Guard<Member> | Comparison<Member, Round, Value>;

interface Plan<List, Member, Round, Value> {
  /** The first parts of the condition, in the order in which it evaluates them. Any may throw. */
  terms: Term<Member, Round, Value>[];
  /** Makes an item ready for the terms. */
  member(items: List, position: number, round: Round): Member;
  /** All else that the keys and the guards read. An index holds for as long as these stay the same. */
  inputs?(items: List, round: Round): unknown[];
  /** Gives undefined if the work throws, and undoes what it left half done. */
  attempt?<T>(work: () => T): T | undefined;
}

interface Indexed<Value> {
  inputs: unknown[];
  scans: number;
  /** One for each term. */
  indexes?: (ValueIndex<Value> | undefined)[];
  /** The items for which a term threw. */
  failed: number[];
}

/** Fewer items are searched as quickly one by one. */
export const WORTH_AN_INDEX = 16;
/** Building an index costs about as much as this many scans. */
const SCANS_BEFORE_INDEX = 2;
/** With a key such as `../a`, the index would grow as the square of the list. */
const MAX_KEYS = 5_000_000;

/** Tests turn this off, to compare the answers. */
export const OPTIMISER = { isOn: true };

export class Lookup<List extends { length: number }, Member, Round, Value> {
  private readonly lists = new WeakMap<List, Indexed<Value>>();
  private readonly terms: Term<Member, Round, Value>[];
  private readonly attempt: typeof unlessThrown;

  constructor(private readonly plan: Plan<List, Member, Round, Value>) {
    this.terms = plan.terms.slice(0, plan.terms.findLastIndex(selects) + 1);
    this.attempt = plan.attempt ?? unlessThrown;
  }

  /** The positions of the items that may pass or raise an error. Undefined if all must be tested. */
  candidates(items: List, round: Round): Positions | undefined {
    const found = this.find(items, round, 1);
    if (!found) return undefined;
    const lists = [...found.equal, ...found.mayFail];
    return lists.length === 1 ? lists[0] : [...new Set(lists.flat())].sort((a, b) => a - b);
  }

  /**
   * For a test of whether any item passes: `hasMatch` is asked about some candidates at a time. Undefined if all must be
   * tested, which includes that one may raise an error. `scans` is how often that test would go through the items.
   */
  some(items: List, round: Round, scans: number, hasMatch: (at: Positions) => boolean): boolean | undefined {
    const found = this.find(items, round, scans);
    return found?.mayFail.length === 0 ? found.equal.some(hasMatch) : undefined;
  }

  /** Uses the comparison that leaves the fewest items. */
  private find(items: List, round: Round, scans: number): Found | undefined {
    if (items.length < WORTH_AN_INDEX || !OPTIMISER.isOn) return undefined;
    const indexed = this.indexed(items, round, scans);
    if (!indexed.indexes) return undefined;
    let mayFail: Positions[] = indexed.failed.length > 0 ? [indexed.failed] : [];
    let best: Found | undefined;
    for (let n = 0; n < this.terms.length && sizeOf(best) > 1; n++) {
      const [term, index] = [this.terms[n], indexed.indexes[n]];
      if (typeof term === 'function') continue;
      const found = this.attempt(() => index!.find(term.wanted(round)));
      if (!found) break;
      found.mayFail = mayFail = mayFail.concat(found.mayFail);
      if (term.selects && sizeOf(found) < sizeOf(best)) best = found;
    }
    return best;
  }

  private indexed(items: List, round: Round, scans: number): Indexed<Value> {
    const inputs = this.plan.inputs?.(items, round) ?? [];
    let indexed = this.lists.get(items);
    if (!indexed?.inputs.every((input, n) => input === inputs[n]))
      this.lists.set(items, (indexed = { inputs, scans: 0, failed: [] }));
    // Only the round that passes the limit builds, since a key may call a function that searches this list again.
    if (indexed.scans <= SCANS_BEFORE_INDEX && (indexed.scans += scans) > SCANS_BEFORE_INDEX)
      indexed.indexes = this.build(items, round, indexed.failed);
    return indexed;
  }

  private build(items: List, round: Round, failed: number[]): Indexed<Value>['indexes'] {
    const { plan, terms } = this;
    const indexes = terms.map((term) => (typeof term === 'function' ? undefined : new ValueIndex(term.equality)));
    let keyCount = 0;
    const addFrom = (n: number, member: Member, position: number): void => {
      const term = terms[n];
      if (typeof term === 'function') return term(member, () => addFrom(n + 1, member, position), position);
      const keys = term.keys(member);
      keyCount += keys.length;
      for (const key of keys) indexes[n]!.add(key, position);
      if (n + 1 < terms.length) addFrom(n + 1, member, position);
    };
    for (let position = 0; position < items.length; position++) {
      if (!this.attempt(() => (addFrom(0, plan.member(items, position, round), position), true))) failed.push(position);
      if (keyCount > MAX_KEYS) return undefined;
    }
    return indexes;
  }
}

export function selects<Member, Round, Value>(term: Term<Member, Round, Value>): boolean {
  return typeof term !== 'function' && term.selects;
}

/** A part of a condition that does not read the item. It is tried once in a round, in case it raises an error. */
export function invariant<Round>(evaluate: (round: Round) => unknown): Comparison<unknown, Round, never> {
  return { keys: () => [], wanted: (round) => (evaluate(round), []), equality: IDENTITY, selects: false };
}

export const IDENTITY: Equality<unknown> = {
  typeOf: () => undefined,
  hash: (value) => (Number.isNaN(value) ? undefined : value),
};

/** A lookup whose rounds are the wanted values themselves. */
export type Membership<Item, Value> = Lookup<ArrayLike<Item>, Item, readonly Value[], Value>;

export function membership<Item, Value>(
  equality: Equality<Value>,
  keys: (item: Item) => readonly Value[],
  rest: Pick<Plan<unknown, Item, unknown, Value>, 'inputs' | 'attempt'> = {},
): Membership<Item, Value> {
  const terms = [{ keys, wanted: (values: readonly Value[]) => values, equality, selects: true }];
  return new Lookup({ terms, member: (items: ArrayLike<Item>, at) => items[at], ...rest });
}

function sizeOf(found: Found | undefined): number {
  const total = (lists: Positions[]): number => lists.reduce((sum, { length }) => sum + length, 0);
  return found ? total(found.equal) + total(found.mayFail) : Infinity;
}
