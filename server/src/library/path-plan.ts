// Which paths can be followed in the live tree: Xen paths, and XPath that a Xen path could express.
import { type Expr, isAnyDepthStep, type Step } from '../query/xpath/ast';
import { parseNumber } from '../query/xpath/numbers';
import { stringValueOf, type NamedNode, textOf } from './walk';

const AXES = ['self', 'parent', 'child', 'attribute', 'descendant-or-self'] as const;

export interface Move {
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

export type Test = PositionTest | Key;

/** Takes the number of candidates, and returns the index of the one to pick, from 0. */
type PositionTest = (size: number) => number;

/** A test that passes if one of the nodes that the move reaches has the value `wanted`. */
export interface Key extends Move {
  comparedBy: keyof typeof COMPARED_VALUES;
  wanted: string | RegExp;
}

export const COMPARED_VALUES = {
  presence: () => '',
  ownText: textOf,
  string: stringValueOf,
  number: (target) => String(parseNumber(stringValueOf(target))),
} satisfies Record<string, (target: NamedNode) => string>;

export function isKey(test: Test): test is Key {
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
