// Finds the comparisons in a condition by which its items can be looked up. An item that one of them rules out is not
// tested, so an error elsewhere in its test may go unnoticed. XPath 3.1 allows that, in section 2.3.4.
import { DOCUMENT } from '../../../tree/node';
import { type Comparison, IDENTITY, Lookup, selects, type Term } from '../../lookup';
import type { Focus } from '../model/dynamic-context';
import { equalityFor } from '../model/equality';
import { fail } from '../model/errors';
import { type ArrayItem, isNode, type Item, type Sequence } from '../model/items';
import type { Clause, Condition, Expr, Syntax } from '../syntax/ast';
import { type Compiler, type Evaluator, type Reads, slotsOf, unwrapped } from './compiled';

/** Its rounds give the focus outside the list. */
export type Join = Lookup<Sequence, Focus, Focus, Item>;

/** A comparison with a key of the item on one side. `reads` is what that side reads. */
type Key = Comparison<Focus, Focus, Item> & { reads: Reads[] };

/** An operand of a comparison, with the values that it has in all tuples of the later clauses. */
interface Side {
  values(focus: Focus): Sequence;
  reads: Reads;
  /** It reads the item. */
  isKey: boolean;
  /** The later clauses that it reads. */
  clauses: Clause[];
}

/** A `for` clause, whose item is in a variable. In a predicate the item is the focus. */
interface Loop {
  slots: number[];
  bind(value: Sequence, position: number): void;
  /** The clauses after this one, up to the last condition. */
  later: Clause[];
}

/** The round of a predicate, which cannot read the focus outside it. */
export const NO_FOCUS: Focus = { item: undefined, position: 0, size: 0 };

/** Undefined if no comparison among the conditions can rule items out. */
export function planJoin(compiler: Compiler, conditions: Condition[], loop?: Loop): Join | undefined {
  const { run } = compiler;
  const terms: Term<Focus, Focus, Item>[] = [];
  const inputs: Reads[] = [];
  const isOfItemAlone = (reads: Reads): boolean =>
    [...reads.slots.keys()].every((slot) => loop?.slots.includes(slot)) && !(loop && readsFocus(reads));
  const lets = loop?.later.filter(({ type }) => type === 'let') ?? [];
  for (const part of conditions.flatMap(conjunctsOf)) {
    const test = within(clausesReadBy(compiler, part.condition, lets), part.condition);
    const [holds, reads] = compiler.tracking(() => onFocus(compiler.boolean(test)));
    if (isOfItemAlone(reads)) {
      // Such a test often guards a key that other items lack, as in `[@type = 'n' and xs:integer(.) = $n]`.
      terms.push((focus, next) => holds(focus) === !part.isNegated && next());
      inputs.push(reads);
      continue;
    }
    const key = keyIn(compiler, part, loop);
    // What else a key reads may change in each round. That must not cost the index of an earlier key.
    if (!key || (terms.some(selects) && !key.reads.every(isOfItemAlone))) continue;
    terms.push(key);
    inputs.push(...key.reads);
  }
  if (!terms.some(selects)) return undefined;
  const slots = inputs.flatMap((reads) => [...reads.slots.keys()]).filter((slot) => !loop?.slots.includes(slot));
  const [needsFocus, needsRoot] = [loop && inputs.some(readsFocus), loop && inputs.some(({ root }) => root)];
  return new Lookup({
    terms,
    member: (items, at, focus) =>
      loop ? (loop.bind([items[at]], at + 1), focus) : { item: items[at], position: at + 1, size: items.length },
    inputs: (_, { item, position, size }) => [
      needsRoot && isNode(item) && run.forest.documentOf(item),
      ...(needsFocus ? [item, position, size] : []),
      ...slots.map((slot) => run.slots[slot]),
    ],
    attempt: (work) => run.attempt(work),
  });
}

/** The parts that must all hold. */
function conjunctsOf({ condition: written, isNegated }: Condition): Condition[] {
  const condition = unwrapped(written);
  if (condition.type === 'call' && condition.definition.label === 'not' && condition.args[0])
    return conjunctsOf({ condition: condition.args[0], isNegated: !isNegated });
  if (condition.type !== (isNegated ? 'or' : 'and')) return [{ condition, isNegated }];
  return (condition as Syntax<'and' | 'or'>).operands.flatMap((each) => conjunctsOf({ condition: each, isNegated }));
}

function keyIn(compiler: Compiler, { condition, isNegated }: Condition, loop?: Loop): Key | undefined {
  if (condition.type === 'or') return keyOfAlternatives(compiler, condition.operands.map(unwrapped), loop);
  if (condition.type !== 'comparison') return undefined;
  const [operator] = condition.operators;
  if (!(isNegated ? ['!=', 'ne'] : ['=', 'eq', 'is']).includes(operator)) return undefined;
  const [left, right] = condition.operands.map((operand) => sideOf(compiler, operand, operator, loop));
  const [key, wanted] = left.isKey ? [left, right] : [right, left];
  if (!key.isKey || wanted.isKey) return undefined;
  // Each side runs its clauses by itself, so a `let` that both read would build its nodes twice.
  if (wanted.clauses.some((clause) => clause.type === 'for' || key.clauses.includes(clause))) return undefined;
  // In a predicate, `/` is the root of each item. One wanted value serves only the items of the queried document.
  const isFromRoot = !loop && wanted.reads.root;
  const { forest, collation } = compiler.run;
  const isInMain = ({ item }: Focus): boolean => isNode(item) && forest.documentOf(item) === forest.main;
  return {
    keys: (focus) => (isFromRoot && !isInMain(focus) ? giveUp() : key.values(focus)),
    wanted: (focus) => wanted.values(isFromRoot ? { item: DOCUMENT, position: 1, size: 1 } : focus),
    equality: operator === 'is' ? IDENTITY : equalityFor(operator, collation),
    selects: true,
    reads: [key.reads],
  };
}

function sideOf(compiler: Compiler, operand: Expr, operator: string, loop?: Loop): Side {
  const clauses = clausesReadBy(compiler, operand, loop?.later ?? []);
  // An array keeps the values of each tuple apart.
  const result: Expr = { ...operand, type: 'array', operands: [operand], hasBraces: false };
  const [arrays, reads] = compiler.tracking(() => onFocus(compiler.sequence(within(clauses, result))));
  // `ne` and `!=` are also false where a side is empty, and `eq` raises an error for several values.
  const [least, most] = [operator === '!=' || operator === 'ne' ? 1 : 0, operator === '=' ? Infinity : 1];
  const valuesIn = (array: Item): Sequence => {
    const [items] = (array as ArrayItem).members;
    const values = operator === 'is' ? items : compiler.run.forest.atomize(items);
    return values.length < least || values.length > most ? giveUp() : values;
  };
  return {
    values: (focus) => compiler.run.gather(arrays(focus), valuesIn),
    reads,
    isKey: loop ? loop.slots.some((slot) => reads.slots.has(slot)) : readsFocus(reads),
    clauses,
  };
}

/** `a = $x or b = $y` can hold only where `(a, b) = ($x, $y)` does. */
function keyOfAlternatives(compiler: Compiler, operands: Expr[], loop?: Loop): Key | undefined {
  const operators = new Set(operands.map((it) => it.type === 'comparison' && it.operators[0]));
  if (operators.size > 1 || operators.has(false)) return undefined;
  const parts = operands.flatMap((condition) => keyIn(compiler, { condition }, loop) ?? []);
  if (parts.length < operands.length) return undefined;
  const all = (side: 'keys' | 'wanted') => (focus: Focus) => parts.flatMap((part) => part[side](focus));
  return { ...parts[0], keys: all('keys'), wanted: all('wanted'), reads: parts.flatMap(({ reads }) => reads) };
}

/** Those of the clauses whose variables the expression needs, also by way of one another. */
function clausesReadBy(compiler: Compiler, expr: Expr, clauses: Clause[]): Clause[] {
  if (clauses.length === 0) return [];
  const slotsIn = (part: Expr): number[] => [...compiler.tracking(() => compiler.sequence(part))[1].slots.keys()];
  const [read, needed]: [number[], Clause[]] = [slotsIn(expr), []];
  for (const clause of clauses.toReversed()) {
    if (!('value' in clause) || !slotsOf(clause).some((slot) => read.includes(slot))) continue;
    needed.unshift(clause);
    read.push(...slotsIn(clause.value));
  }
  return needed;
}

function within(clauses: Clause[], result: Expr): Expr {
  return clauses.length === 0 ? result : { type: 'flwor', clauses, result, start: result.start, end: result.end };
}

function readsFocus({ item, position }: Reads): boolean {
  return Boolean(item || position);
}

function onFocus<T>(evaluate: Evaluator<T>): (focus: Focus) => T {
  return ({ item, position, size }) => evaluate(item, position, size);
}

/** Leaves the item, or the round, to the condition itself. */
function giveUp(): never {
  return fail('XPTY0004', 'The index cannot tell.');
}
