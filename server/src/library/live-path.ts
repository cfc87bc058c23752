// Follows planned paths in the live tree. The engines need numbered rows, which are too slow to keep up to date.
import { Kind } from '../tree/node';
import { childrenNamed, FEW, type IndexSpec, indexOf, type IndexRange } from './element-index';
import type { LiveElement } from './live-tree';
import type { Sequence } from './ordered-list';
import { isKey, type Key, keyShapeOf, type Move, type PlannedStep, COMPARED_VALUES, type Test } from './path-plan';
import { attributesOf, compareOrder, elementsNamed, holdsMoreThan, type NamedNode } from './walk';

/** The matches in document order. */
export function followPath(steps: PlannedStep[], context: NamedNode): NamedNode[] {
  let found = [context];
  let mayNest = false;
  for (const step of steps) {
    const isDeep = step.isAtAnyDepth || step.axis === 'descendant-or-self';
    const starts = step.isAtAnyDepth && mayNest ? outermost(found) : found;
    const reached = starts.flatMap((start) => (step.isAtAnyDepth ? atAnyDepth(step, start) : follow(step, start)));
    found = starts.length > 1 ? [...new Set(reached)] : reached;
    mayNest ||= isDeep;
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
  if (viaRoot.length === 0) return below;
  if (below.length === 0) return viaRoot;
  return [...new Set([...viaRoot, ...below])].sort(compareOrder);
}

function follow(step: PlannedStep, start: NamedNode): NamedNode[] {
  const { axis, name, tests } = step;
  const isIndexable = start.kind === Kind.Element && (axis === 'child' || axis === 'descendant-or-self');
  if (!isIndexable) return passing(tests, along(step, start));
  const { candidates, untested } = narrow(tests, start, { isDeep: axis !== 'child', name });
  return passing(untested, candidates);
}

/** The matches of a step after `//`, in any order. */
function atAnyDepth(step: PlannedStep, scope: NamedNode): NamedNode[] {
  if (scope.kind === Kind.Attribute) return [];
  const { axis, name, tests } = step;
  if (axis === 'attribute') {
    const owners = narrow([keyOfOwners(step)], scope, { isDeep: true, name: undefined }).candidates;
    return [...owners].flatMap((owner) => follow(step, owner));
  }
  const { candidates, untested } = narrow(tests, scope, { isDeep: true, name });
  if (tests.every(isKey)) return passing(untested, candidates).filter((found) => found !== scope);
  // Positions count within each parent.
  return parentsOf(candidates, scope, name).flatMap((parent) => follow(step, parent));
}

/** The test that an element must pass to have an attribute that the step may find. */
function keyOfOwners({ axis, name, tests: [first] }: PlannedStep): Key {
  const testsValue = first !== undefined && isKey(first) && first.axis === 'same';
  return testsValue ? { ...first, axis, name } : { axis, name, comparedBy: 'presence', wanted: '' };
}

/** The candidates' parents within the scope, or the parents of all elements of this name if those are fewer. */
function parentsOf(candidates: Sequence<LiveElement>, scope: LiveElement, name: string | undefined): LiveElement[] {
  const parentOf = (element: LiveElement): LiveElement[] => (element === scope ? [] : [element.parent!]);
  if (candidates.length > FEW) {
    const byParent = indexOf(scope, { id: `parent ${name ?? '*'}`, isDeep: true, name, keysOf: parentOf });
    if (byParent.size < candidates.length) return [...byParent.keys()] as LiveElement[];
  }
  return [...new Set([...candidates].flatMap(parentOf))];
}

/** The fewest elements that an index can offer, and the tests that they have yet to pass. */
function narrow(
  tests: Test[],
  scope: LiveElement,
  range: IndexRange,
): { candidates: Sequence<LiveElement>; untested: Test[] } {
  const { isDeep, name } = range;
  if (isDeep && !holdsMoreThan(FEW, scope)) return { candidates: elementsNamed(scope, name), untested: tests };
  let candidates: Sequence<LiveElement> | undefined = isDeep ? undefined : childrenNamed(scope, name);
  let untested = tests;
  for (const test of tests) {
    // A position counts what the tests before it have left, so no later test may narrow that.
    if (!isKey(test)) break;
    if (candidates && candidates.length <= FEW) break;
    if (test.wanted instanceof RegExp) continue;
    const keyed = indexOf(scope, indexSpecFor(test, range)).get(test.wanted) ?? [];
    if (candidates && keyed.length > candidates.length) continue;
    candidates = keyed;
    untested = tests.filter((other) => other !== test);
  }
  candidates ??= indexOf(scope, { id: `all ${name ?? '*'}`, isDeep, name, keysOf: () => [name] }).get(name) ?? [];
  return { candidates, untested };
}

function indexSpecFor(key: Key, { isDeep, name }: IndexRange): IndexSpec {
  const id = `${isDeep} ${name ?? '*'} ${keyShapeOf(key)}`;
  return { id, isDeep, name, keysOf: (element) => textsFor(key, element) };
}

function passing(tests: Test[], candidates: Sequence<NamedNode>): NamedNode[] {
  for (const test of tests) {
    if (isKey(test)) {
      candidates = [...candidates].filter((candidate) => holds(test, candidate));
    } else {
      const index = test(candidates.length);
      candidates = Number.isInteger(index) && index >= 0 && index < candidates.length ? [candidates.at(index)!] : [];
    }
  }
  return [...candidates];
}

function holds(key: Key, target: NamedNode): boolean {
  const { wanted } = key;
  return textsFor(key, target).some((text) => (wanted instanceof RegExp ? wanted.test(text) : text === wanted));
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
  return axis === 'child' ? childrenNamed(start, name) : elementsNamed(start, name);
}

/** Leaves out each node that lies inside another of the list. */
function outermost(targets: NamedNode[]): NamedNode[] {
  const all = new Set(targets);
  return targets.filter(({ parent }) => {
    while (parent && !all.has(parent)) parent = parent.parent;
    return !parent;
  });
}
