// Shortcuts that change no answer. A link that meets the same receiver again gives the same result, a search that is
// repeated in the same list becomes a lookup, and a search of all descendants skips those that cannot pass.
import { getOrInsert } from '../../tree/collections';
import { nodesNamed } from '../../tree/name-index';
import { Kind } from '../../tree/node';
import { invariant, Lookup, OPTIMISER, selects, type Term, WORTH_AN_INDEX } from '../lookup';
import type { Positions } from '../value-index';
import { isWorthKeeping } from '../xpath/anchors';
import { isPure } from './effects';
import { GroovyError, unlessFailing } from './errors';
import type { Compiler, LinkEvaluator } from './evaluation';
import { EQUALITY } from './operators';
import type { Reads, Slot } from './scopes';
import type { Call, Chain, Expression, Link, Part, Syntax } from './syntax/ast';
import { operandsOf, withAllParts } from './syntax/ast';
import { Nodes } from './values/nodes';
import { versionOf } from './values/sharing';
import { Closure, Dictionary, Entry, isPathResult, isTrue, setIfFromSet, type Value } from './values/value';

/** These methods ignore the members that fail their test. */
const SEARCHES = ['find', 'findAll', 'any', 'count'];
const NAME = 'name()';

/** Gives the receiver without members that cannot pass. `wanted` is the value that `in` or `contains` looks for. */
type Narrowing = (receiver: Value, wanted: Value) => Value;

/** A part of a closure's test. Its only inner variable is the member. */
type Conjunct = Reads & { of(member: Value): Value };

/** `part` is what `build` compiles. With `isOnlyRead`, nothing can keep or change the result. */
export function caching(compiler: Compiler, part: Part, build: () => LinkEvaluator, isOnlyRead = false): LinkEvaluator {
  const { evaluation, scopes } = compiler;
  const [evaluate, { outer }] = scopes.tracking(build);
  if (!(scopes.isInClosure || evaluation.query.reuse) || !mayShortCut(compiler, part)) return evaluate;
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
function testOf({ name, args: [closure, extra] }: Call): Syntax<'closure'> | undefined {
  if (!SEARCHES.includes(name) || closure?.type !== 'closure' || extra) return undefined;
  return closure.parameters.length === 1 && closure.body.statements.length === 0 ? closure : undefined;
}

function conjunctsOf(test: Expression): Expression[] {
  return test.type === 'operation' && test.rest[0].operator === '&&' ? operandsOf(test) : [test];
}

/** For a search whose closure compares something of each member with something else. */
export function narrowingFor(compiler: Compiler, call: Call): Narrowing | undefined {
  if (call.name === 'contains') return narrowingToValue(compiler);
  const closure = testOf(call);
  if (!closure || !mayShortCut(compiler, closure)) return undefined;
  const compile = (result: Expression): Conjunct => {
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
  const asInput = (value: Value): unknown => (mayChange(compiler, value) ? NaN : value);
  return (receiver) => [slurper.version, versionOf(receiver), ...readers.map((read) => asInput(read()))];
}

function mayShortCut({ evaluation }: Compiler, syntax: Part): boolean {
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

/** Elements that are known to pass the test of the findAll or the count that comes next. */
export class PassingNodes extends Nodes {}

interface Candidates {
  /** In document order, all elements that pass and maybe others. Empty if the test cannot narrow them. */
  elements: Int32Array;
  allPass: boolean;
}

/** For `'**'.findAll { }`. Gives `plain` itself unless the closure's first test rules out elements in advance. */
export function compileSearch(compiler: Compiler, [link, next]: Link[], plain: LinkEvaluator): LinkEvaluator {
  const isDeep = link.type === 'property' ? link.name === '**' : link.type === 'call' && link.name === 'depthFirst';
  if (!isDeep || link.dot === '*.' || next?.type !== 'call' || next.dot === '*.') return plain;
  const closure = testOf(next);
  if (!closure) return plain;
  const { result } = closure.body;
  const [firstTest] = conjunctsOf(result);
  const uses = usesOf(closure.parameters[0], firstTest);
  const { cursor = Infinity, start: root } = compiler.evaluation;
  if (uses.length === 0 || cursor < firstTest.end) return plain;
  const test = compiler.closure({ ...closure, body: { ...closure.body, result: firstTest } })();
  const isWholeTest = firstTest === result && (next.name === 'findAll' || next.name === 'count');
  let candidates: Candidates | undefined;
  return (receiver) => {
    if (!isPathResult(receiver)) return plain(receiver);
    candidates ??= subjectOf(uses[0]) === NAME ? byName(root, test) : byStep(root, test, uses);
    // With no candidates at all, the whole walk finds out why.
    if (candidates.elements.length === 0) return plain(receiver);
    const ids = receiver.selfAndDescendantsAmong(candidates.elements);
    return isWholeTest && candidates.allPass ? new PassingNodes(root.slurper, ids, 'list') : receiver.with(ids, 'list');
  };
}

/** What a chain asks of its element first: its name, a child or an attribute. */
function subjectOf({ links: [link] }: Chain): string | undefined {
  if (link?.dot === '*.') return undefined;
  if (link?.type === 'call') return link.name === 'name' ? NAME : undefined;
  return link?.type === 'property' && !/[*:(]|^\./.test(link.name) ? link.name : undefined;
}

/** The chains that start at the parameter. Empty if they differ in their first link, or another variable is read. */
function usesOf(parameter: string, test: Expression): Chain[] {
  const parts = withAllParts(test);
  const uses = parts.filter(
    (part): part is Chain => part.type === 'chain' && part.head.type === 'variable' && part.head.name === parameter,
  );
  const variables = parts.filter(({ type }) => type === 'variable' || type === 'closure' || type === 'print');
  const subjects = new Set(uses.map(subjectOf));
  return uses.length === variables.length && subjects.size === 1 && !subjects.has(undefined) ? uses : [];
}

/** Undefined if the test fails with an error, which the real walk must then meet. */
function tryTest(test: Closure, nodes: Nodes): boolean | undefined {
  return unlessFailing(() => isTrue(test.call(nodes)));
}

function byName(root: Nodes, test: Closure): Candidates {
  const names = root.tree.names.all.filter(({ kind }) => kind === Kind.Element);
  const results = names.map(({ local }) => tryTest(test, root.with([], 'many', local)));
  const possible = names.filter((_, at) => results[at] !== false);
  return { elements: nodesNamed(root.tree, possible), allPass: !results.includes(undefined) };
}

/** An element without the step's child or attribute tests like an empty path, so one call can rule all of them out. */
function byStep(root: Nodes, test: Closure, uses: Chain[]): Candidates {
  const subject = subjectOf(uses[0])!;
  if (tryTest(test, root.with([], 'none')) !== false) return { elements: new Int32Array(), allPass: false };
  const { parents } = root.tree.columns;
  const owners = root.slurper.step(subject).all.map((node) => parents[node]);
  if (!subject.startsWith('@'))
    return { elements: owners.sort().filter((node, at) => node !== owners[at - 1]), allPass: false };
  const asksOnlyPresence = uses.every(
    ({ links: [, next] }) => next?.type === 'call' && next.dot === '.' && ['size', 'isEmpty'].includes(next.name),
  );
  const allPass = asksOnlyPresence && owners.length > 0 && tryTest(test, root.with([owners[0]], 'one')) === true;
  return { elements: owners, allPass };
}
