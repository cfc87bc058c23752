// Plans and follows paths in the live tree: Xen paths, and XPath that a Xen path could express. The engines need
// numbered rows, which are too slow to keep up to date.
import { type Expr, isAnyDepthStep, type Step } from '../query/xpath/ast';
import { parseNumber } from '../query/xpath/numbers';
import { Kind } from '../tree/node';
import { childrenNamed, FEW, indexOf, type IndexRange, isWorthIndexing } from './element-index';
import type { LiveElement } from './live-tree';
import type { Sequence } from './ordered-list';
import { attributesOf, compareOrder, depthFirst, type NamedNode, stringValueOf, textOf } from './walk';

const AXES = ['self', 'parent', 'child', 'attribute', 'descendant-or-self'] as const;

interface Move {
  /** `same` stands for `.`. Unlike `self`, it also matches an attribute. */
  axis: (typeof AXES)[number] | 'same';
  /** The name as written, or undefined for any name. */
  name: string | undefined;
}

export interface PlannedStep extends Move {
  /** It follows `//`. */
  isAtAnyDepth: boolean;
  tests: Test[];
}

type Test = PositionTest | Key;

/** Takes the number of candidates, and returns the index of the one to pick, from 0. */
type PositionTest = (size: number) => number;

/** A test that passes if one of the nodes that the move reaches has the value `wanted`. */
interface Key extends Move {
  comparedBy: keyof typeof COMPARED_VALUES;
  wanted: string | RegExp;
}

const COMPARED_VALUES = {
  presence: () => '',
  ownText: textOf,
  string: stringValueOf,
  number: (target) => String(parseNumber(stringValueOf(target))),
} satisfies Record<string, (target: NamedNode) => string>;

function isKey(test: Test): test is Key {
  return typeof test !== 'function';
}

/** Undefined for what only the engines can answer. Only XPath 1.0 reads any text as a number without an error. */
export function planSteps(steps: Step[], readsNumbers = false): PlannedStep[] | undefined {
  const planned: PlannedStep[] = [];
  let isAtAnyDepth = false;
  for (const step of steps) {
    if (!isAtAnyDepth && isAnyDepthStep(step)) {
      isAtAnyDepth = true;
      continue;
    }
    const move = moveOf(step);
    // Before any other step, `//` stands for text and comments too.
    if (!move || (isAtAnyDepth && move.axis !== 'child' && move.axis !== 'attribute')) return undefined;
    const tests = step.predicates.map(({ condition }) => positionOf(condition) ?? keyOf(condition, readsNumbers));
    if (!tests.every((test) => test !== undefined)) return undefined;
    planned.push({ axis: move.axis, name: move.name, isAtAnyDepth, tests });
    isAtAnyDepth = false;
  }
  return isAtAnyDepth ? undefined : planned;
}

/** Whether a step picks by position or by value, which an index can answer. */
export function isLookup(steps: PlannedStep[]): boolean {
  const picks = (test: Test): boolean =>
    !isKey(test) || (test.comparedBy !== 'presence' && typeof test.wanted === 'string');
  return steps.some(({ tests }) => tests.some(picks));
}

function moveOf({ axis, test }: Step): Move | undefined {
  const known = AXES.find((each) => each === axis);
  if (!known) return undefined;
  if (test.type === 'written') return { axis: known, name: test.name };
  if (test.type === 'node') return axis === 'self' ? { axis: 'same', name: undefined } : undefined;
  // What a prefix means depends on the whole document.
  if (test.type !== 'name' || test.prefix !== '') return undefined;
  return { axis: known, name: test.local === '*' ? undefined : test.local };
}

function positionOf(condition: Expr): PositionTest | undefined {
  const isLast = (expr: Expr): boolean => expr.type === 'call' && expr.name === 'last';
  if (condition.type === 'number') return () => condition.value - 1;
  if (isLast(condition)) return (size) => size - 1;
  if (condition.type !== 'arithmetic' || condition.operators.join() !== '-') return undefined;
  const [from, distance] = condition.operands;
  return isLast(from) && distance.type === 'number' ? (size) => size - 1 - distance.value : undefined;
}

function keyOf(condition: Expr, readsNumbers: boolean): Key | undefined {
  if (condition.type === 'ownText')
    return keyOn(condition.subject, 'ownText', condition.pattern ?? condition.expected.value);
  if (condition.type !== 'comparison') return keyOn(condition, 'presence', '');
  const { left, operator, right } = condition;
  if (operator !== '=') return undefined;
  if (right.type === 'string') return keyOn(left, 'string', right.value);
  return right.type === 'number' && readsNumbers ? keyOn(left, 'number', String(right.value)) : undefined;
}

function keyOn(subject: Expr, comparedBy: Key['comparedBy'], wanted: Key['wanted']): Key | undefined {
  if (subject.type !== 'path' || subject.from !== 'context' || subject.steps.length !== 1) return undefined;
  const [step] = subject.steps;
  const move = step.predicates.length === 0 ? moveOf(step) : undefined;
  // An index is told only of changes inside an element, so a key cannot read the parent.
  return move && move.axis !== 'parent' ? { axis: move.axis, name: move.name, comparedBy, wanted } : undefined;
}

/** The matches in document order. */
export function followPath(steps: PlannedStep[], context: NamedNode): NamedNode[] {
  let found = [context];
  let mayNest = false;
  for (const step of steps) {
    const starts = step.isAtAnyDepth && mayNest ? outermost(found) : found;
    const reached = starts.flatMap((start) => (step.isAtAnyDepth ? atAnyDepth(step, start) : follow(step, start)));
    found = starts.length > 1 ? [...new Set(reached)] : reached;
    mayNest ||= step.isAtAnyDepth || step.axis === 'descendant-or-self';
  }
  return mayNest ? found.sort(compareOrder) : found;
}

/** Starts above the root element, as XPath does. Undefined unless the first step leads down from there. */
export function followFromDocument([first, ...rest]: PlannedStep[], root: LiveElement): NamedNode[] | undefined {
  if (first?.axis !== 'child' && !first?.isAtAnyDepth) return undefined;
  // The document's one child is the root, so there a child step tests the root itself.
  const onRoot: PlannedStep = { ...first, axis: 'self', isAtAnyDepth: false };
  const viaRoot = first.axis === 'child' ? followPath([onRoot, ...rest], root) : [];
  const below = first.isAtAnyDepth ? followPath([first, ...rest], root) : [];
  const all = [...new Set([...viaRoot, ...below])];
  return viaRoot.length > 0 && below.length > 0 ? all.sort(compareOrder) : all;
}

function follow(step: PlannedStep, start: NamedNode): NamedNode[] {
  const { axis, name, tests } = step;
  const isIndexable = start.kind === Kind.Element && (axis === 'child' || axis === 'descendant-or-self');
  if (!isIndexable) return passing(tests, along(step, start));
  const { candidates, untested } = narrow(tests, { scope: start, isDeep: axis !== 'child', name });
  return passing(untested, candidates);
}

/** The matches of a step after `//`, in any order. */
function atAnyDepth(step: PlannedStep, scope: NamedNode): NamedNode[] {
  if (scope.kind === Kind.Attribute) return [];
  const { axis, name, tests } = step;
  if (axis === 'attribute') {
    // The owners are those that have the attribute, with the wanted value if the first test asks for one.
    const value = tests.length > 0 && isKey(tests[0]) && tests[0].axis === 'same' ? tests[0] : undefined;
    const key: Key = { comparedBy: 'presence', wanted: '', ...value, axis, name };
    return [...narrow([key], { scope, isDeep: true }).candidates].flatMap((owner) => follow(step, owner));
  }
  const range = { scope, isDeep: true, name };
  const { candidates, untested } = narrow(tests, range);
  if (tests.every(isKey)) return passing(untested, candidates).filter((found) => found !== scope);
  // Positions count within each parent. The parents of all elements of this name may be fewer than the candidates.
  const parentOf = (element: LiveElement): LiveElement[] => (element === scope ? [] : [element.parent!]);
  const byParent = candidates.length > FEW ? indexOf(range, 'parent', parentOf) : undefined;
  const parents = byParent && byParent.size < candidates.length ? byParent.keys() : [...candidates].flatMap(parentOf);
  return [...new Set(parents)].flatMap((parent) => follow(step, parent as LiveElement));
}

/** The fewest elements that an index can offer, and the tests that they have yet to pass. */
function narrow(tests: Test[], range: IndexRange): { candidates: Sequence<LiveElement>; untested: Test[] } {
  const { scope, isDeep, name } = range;
  if (isDeep && !isWorthIndexing(range)) return { candidates: depthFirst(scope, name), untested: tests };
  let candidates = isDeep ? undefined : childrenNamed(scope, name);
  let untested = tests;
  for (const test of tests) {
    // A position counts what the tests before it have left, so no later test may narrow that.
    if (!isKey(test) || (candidates && candidates.length <= FEW)) break;
    if (test.wanted instanceof RegExp) continue;
    const label = `${test.axis} ${test.name ?? '*'} ${test.comparedBy}`;
    const keyed = indexOf(range, label, (element) => textsFor(test, element)).get(test.wanted) ?? [];
    if (candidates && keyed.length > candidates.length) continue;
    candidates = keyed;
    untested = tests.filter((other) => other !== test);
  }
  return { candidates: candidates ?? indexOf(range, 'all', () => [name]).get(name) ?? [], untested };
}

function passing(tests: Test[], candidates: Sequence<NamedNode>): NamedNode[] {
  for (const test of tests) {
    if (isKey(test)) {
      const { wanted } = test;
      const isWanted = (text: string): boolean => (wanted instanceof RegExp ? wanted.test(text) : text === wanted);
      candidates = [...candidates].filter((candidate) => textsFor(test, candidate).some(isWanted));
    } else {
      const index = test(candidates.length);
      candidates = Number.isInteger(index) && index >= 0 && index < candidates.length ? [candidates.at(index)!] : [];
    }
  }
  return [...candidates];
}

function textsFor(key: Key, target: NamedNode): string[] {
  const subjects = along(key, target);
  // One node is enough to show presence, so the others are not read.
  const read = key.comparedBy === 'presence' && subjects.length > 0 ? [subjects.at(0)!] : [...subjects];
  return read.map(COMPARED_VALUES[key.comparedBy]);
}

function along({ axis, name }: Move, start: NamedNode): Sequence<NamedNode> {
  const named = (targets: NamedNode[]): NamedNode[] => (name ? targets.filter((each) => each.name === name) : targets);
  if (axis === 'parent') return named(start.parent ? [start.parent] : []);
  if (axis === 'same') return [start];
  if (start.kind === Kind.Attribute) return [];
  if (axis === 'self') return named([start]);
  if (axis === 'attribute') return named(attributesOf(start));
  return axis === 'child' ? childrenNamed(start, name) : depthFirst(start, name);
}

/** Leaves out each node that lies inside another of the list. */
function outermost(targets: NamedNode[]): NamedNode[] {
  const all = new Set(targets);
  return targets.filter(({ parent }) => {
    while (parent && !all.has(parent)) parent = parent.parent;
    return !parent;
  });
}
