// What keeps a closure inside another linear: a link that meets the same receiver again gives the same result, and a
// search in the same list becomes a lookup.
import { getOrInsert } from '../../tree/collections';
import { invariant, Lookup, OPTIMISER, selects, type Term, WORTH_AN_INDEX } from '../lookup';
import type { Positions } from '../value-index';
import { isWorthKeeping } from '../xpath/anchors';
import { isPure } from './effects';
import { GroovyError } from './errors';
import type { Compiler, LinkEvaluator } from './evaluation';
import type { Reads, Slot } from './scopes';
import { type Call, type Expression, operandsOf, type Syntax, withAllParts } from './syntax/ast';
import { EQUALITY } from './values/comparison';
import { Nodes } from './values/nodes';
import { setIfFromSet } from './values/sets';
import { versionOf } from './values/sharing';
import { Closure, Dictionary, Entry, isPathResult, isTrue, type Value } from './values/value';

/** These methods ignore the members that fail their test. */
const SEARCHES = ['find', 'findAll', 'any', 'count'];

/** Gives the receiver without members that cannot pass. `wanted` is the value that `in` or `contains` looks for. */
type Narrowing = (receiver: Value, wanted: Value) => Value;

/** A part of a closure's test. Its only inner variable is the member. */
type Part = Reads & { of(member: Value): Value };

/** `syntax` is what `compile` compiles. With `isOnlyRead`, nothing can keep or change the result. */
export function keepingResult(
  compiler: Compiler,
  syntax: Expression,
  compile: () => LinkEvaluator,
  isOnlyRead = false,
): LinkEvaluator {
  const { evaluation, scopes } = compiler;
  const [evaluate, { outer }] = scopes.tracking(compile);
  if (!(scopes.isInClosure || evaluation.query.reuse) || !mayShortCut(compiler, syntax)) return evaluate;
  const inputsOf = inputsReader(compiler, outer);
  let last: { inputs: unknown[]; result: Value; version: number } | undefined;
  return (receiver) => {
    if (!isOnlyRead && (!isLarge(receiver) || mayChange(compiler, receiver))) return evaluate(receiver);
    // `parent()` gives another object for the same node each time.
    const isOne = isPathResult(receiver) && receiver.length === 1;
    const identity = isOne ? [receiver.ids[0], receiver.shape, receiver.stepName, receiver.constructor] : [receiver];
    const inputs = [...identity, ...inputsOf(receiver)];
    if (last?.inputs.every((input, n) => input === inputs[n]) && last.version === versionOf(last.result))
      return last.result;
    const result = evaluate(receiver);
    if (isOnlyRead || !mayChange(compiler, result)) last = { inputs, result, version: versionOf(result) };
    return result;
  };
}

/** The closure of a search, if that is one test of one parameter. */
export function testOf({ name, args: [closure, extra] }: Call): Syntax<'closure'> | undefined {
  if (!SEARCHES.includes(name) || closure?.type !== 'closure' || extra) return undefined;
  return closure.parameters.length === 1 && closure.body.statements.length === 0 ? closure : undefined;
}

export function conjunctsOf(test: Expression): Expression[] {
  return test.type === 'operation' && test.rest[0].operator === '&&' ? operandsOf(test) : [test];
}

/** For a search whose closure compares something of each member with something else. */
export function narrowingFor(compiler: Compiler, call: Call): Narrowing | undefined {
  if (call.name === 'contains') return narrowingToValue(compiler);
  const closure = testOf(call);
  if (!closure || !mayShortCut(compiler, closure)) return undefined;
  const compile = (result: Expression): Part => {
    const literal = { ...closure, body: { ...closure.body, result } };
    const [make, reads] = compiler.scopes.tracking(() => compiler.closure(literal, 'tests'));
    return { of: (member) => make().call(member), ...reads };
  };
  const terms: Term<Value, Value, Value>[] = [];
  const inputs: Slot[] = [];
  for (const part of conjunctsOf(closure.body.result)) {
    // A part is compiled again here, which would take exponential time for closures inside closures.
    if (withAllParts(part).some(({ type }) => /closure|return/.test(type))) break;
    const whole = compile(part);
    const operator = part.type === 'operation' && part.rest.length === 1 ? part.rest[0].operator : '';
    const sides = part.type === 'operation' && ['==', '!='].includes(operator) ? operandsOf(part).map(compile) : [];
    const wanted = sides.find(({ readsInner, outer }) => !readsInner && outer.length > 0);
    const key = wanted && sides.find(({ readsInner }) => readsInner);
    const read = whole.readsInner ? (key ?? whole).outer : [];
    // These variables may change in each round. That must not cost the index of an earlier key.
    if (read.length > 0 && terms.some(selects)) break;
    inputs.push(...read);
    if (key) terms.push(comparison(key.of, () => wanted.of(null), operator === '=='));
    else terms.push(whole.readsInner ? (member, next) => isTrue(whole.of(member)) && next() : invariant(whole.of));
  }
  return narrowingBy(compiler, terms, inputs);
}

export function narrowingToValue(compiler: Compiler): Narrowing | undefined {
  const itself = (value: Value): Value => value;
  return narrowingBy(compiler, [comparison(itself, itself, true)], []);
}

function comparison(key: LinkEvaluator, wanted: LinkEvaluator, selects: boolean): Term<Value, Value, Value> {
  return { keys: (member) => [key(member)], wanted: (round) => [wanted(round)], equality: EQUALITY, selects };
}

function narrowingBy(compiler: Compiler, terms: Term<Value, Value, Value>[], slots: Slot[]): Narrowing | undefined {
  if (!terms.some(selects)) return undefined;
  const lookup = new Lookup<Nodes | Value[], Value, Value, Value>({
    terms,
    inputs: inputsReader(compiler, slots),
    member(list, at) {
      if (mayChange(compiler, list.at(at)!)) throw new GroovyError('The member may change.');
      return list.at(at)!;
    },
  });
  const narrowed = new WeakMap<Positions, Value>();
  return (list, wanted) => {
    const found = list instanceof Nodes || Array.isArray(list) ? lookup.candidates(list, wanted) : undefined;
    if (!found) return list;
    const pick = <T>(all: ArrayLike<T>): T[] => found.map((at) => all[at]);
    return getOrInsert(narrowed, found, () =>
      list instanceof Nodes ? list.with(pick(list.ids), list.shape) : setIfFromSet(list, pick(list as Value[])),
    );
  };
}

/** What a result depends on beside its receiver. NaN stands for a value that may have changed, since it equals nothing. */
function inputsReader(compiler: Compiler, slots: Slot[]): (receiver: Value) => unknown[] {
  const readers = slots.map((slot) => compiler.scopes.reader(slot));
  const { slurper } = compiler.evaluation.start;
  return (receiver) => [
    slurper.version,
    versionOf(receiver),
    ...readers.map((read) => (mayChange(compiler, read()) ? NaN : read())),
  ];
}

function mayShortCut({ evaluation }: Compiler, syntax: Expression): boolean {
  return OPTIMISER.isOn && evaluation.cursor === undefined && !evaluation.effects.areHidden && isPure(syntax);
}

function mayChange({ evaluation }: Compiler, value: Value): boolean {
  if (!evaluation.effects.changesValues) return false;
  return Array.isArray(value) || value instanceof Dictionary || value instanceof Entry || value instanceof Closure;
}

function isLarge(value: Value): boolean {
  if (!(value instanceof Nodes)) return Array.isArray(value) && value.length >= WORTH_AN_INDEX;
  return value.length >= WORTH_AN_INDEX || (value.length > 0 && isWorthKeeping(value.tree, value.ids[0]));
}
