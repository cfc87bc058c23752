// Comparisons of values (`eq`), of sequences (`=`) and of nodes (`is`).
import { type Atomic, isText, plain, textOf } from '../model/atomics';
import { BY_CODEPOINT, type Collation, collationNamed } from '../model/collations';
import { adapted, compare, equals } from '../model/comparison';
import { excerpt, fail } from '../model/errors';
import { describe, isNode, type Item, type NodeItem } from '../model/items';
import { Real } from '../model/numbers';
import type { DynamicContext } from '../model/dynamic-context';
import type { Expr, Syntax } from '../syntax/ast';
import { at, atMostOne, type Compiler, type Evaluator, optionalAtom } from './compiled';
import { compilePathTest } from './paths';

type Test<T> = (a: T, b: T) => boolean;

const valueTests = (collation: Collation): Record<string, Test<Atomic>> => ({
  eq: (a, b) => equals(a, b, collation),
  ne: (a, b) => !equals(a, b, collation),
  lt: (a, b) => compare(a, b, collation) < 0,
  le: (a, b) => compare(a, b, collation) <= 0,
  gt: (a, b) => compare(a, b, collation) > 0,
  ge: (a, b) => compare(a, b, collation) >= 0,
});
const GENERAL: Record<string, string> = { '=': 'eq', '!=': 'ne', '<': 'lt', '<=': 'le', '>': 'gt', '>=': 'ge' };
const NODE_TESTS: Record<string, Test<NodeItem>> = {
  is: (a, b) => a === b,
  '<<': (a, b) => a < b,
  '>>': (a, b) => a > b,
};

const NUMBER = /^\s*[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?\s*$/i;

/** From this length on, a sequence of texts that is compared with again is put into a set. That makes a join linear. */
const WORTH_A_SET = 16;

/** The evaluator gives undefined for the empty sequence. */
export function compileComparison(compiler: Compiler, expr: Syntax<'comparison'>): Evaluator<boolean | undefined> {
  const [operator] = expr.operators;
  if (operator in GENERAL) return at(expr, general(compiler, expr.operands, operator));
  if (operator in NODE_TESTS) {
    const nodes = expr.operands.map((each) => optionalNode(compiler, each));
    return between(nodes, NODE_TESTS[operator]);
  }
  const values = expr.operands.map((each) => optionalAtom(compiler, each));
  return at(expr, between(values, valueTests(collationNamed(compiler.run.collation))[operator]));
}

function between<T>([left, right]: Evaluator<T | undefined>[], holds: Test<T>): Evaluator<boolean | undefined> {
  return (item, position, size) => {
    const a = left(item, position, size);
    const b = right(item, position, size);
    return a === undefined || b === undefined ? undefined : holds(a, b);
  };
}

function optionalNode(compiler: Compiler, expr: Expr): Evaluator<NodeItem | undefined> {
  const evaluate = compiler.sequence(expr);
  return at(expr, (item, position, size) => {
    const node = atMostOne(evaluate(item, position, size));
    return node === undefined || isNode(node) ? node : fail('XPTY0004', `Expected a node, not ${describe([node])}.`);
  });
}

function general(compiler: Compiler, operands: Expr[], operator: string): Evaluator<boolean> {
  const [left, right] = operands.map((operand) => compiler.atoms(operand));
  const collation = collationNamed(compiler.run.collation);
  const test = valueTests(collation)[GENERAL[operator]];
  const wantsSameText = operator === '=' && collation === BY_CODEPOINT;
  const holds = /[<>]/.test(operator) ? watchingNumbers(test, compiler.run) : test;
  const [leftTexts, rightTexts] = [textSets(), textSets()];
  const findsText = wantsSameText ? textFinder(compiler, operands[0]) : undefined;
  return (item, position, size) => {
    const those = right(item, position, size);
    if (findsText && those.length === 1 && isText(those[0])) return findsText(item, textOf(those[0]));
    const these = left(item, position, size);
    if (wantsSameText && these.length + those.length > WORTH_A_SET) {
      const [texts, others] = these.length > those.length ? [leftTexts(these), those] : [rightTexts(those), these];
      if (texts && others.every(isText)) return others.some((other) => texts.has(plain(other)));
    }
    for (const a of these) for (const b of those) if (holds(adapted(a, b), adapted(b, a))) return true;
    return false;
  };
}

/** In XPath 1.0, `price > '100'` and `price > $least` compare numbers. Here they look the same, and compare strings. */
function watchingNumbers(test: Test<Atomic>, run: DynamicContext): Test<Atomic> {
  return (a, b) => {
    const holds = test(a, b);
    if (run.orderHint || !isText(a) || !isText(b)) return holds;
    const [one, other] = [textOf(a), textOf(b)];
    if (NUMBER.test(one) && NUMBER.test(other) && holds !== test(new Real(Number(one)), new Real(Number(other)))) {
      run.orderHint = `XPath 3.1 compares ${excerpt(one)} and ${excerpt(other)} as strings. To compare numbers, put number() around one.`;
    }
    return holds;
  };
}

/** For the commonest test, as in `[@id = $id]`: it compares in the source, and makes no values. */
function textFinder(compiler: Compiler, path: Expr): ((item: Item | undefined, text: string) => boolean) | undefined {
  if (path.type !== 'path' || path.isAbsolute) return undefined;
  if (!path.steps.every((step) => step.type === 'step' && step.predicates.length === 0)) return undefined;
  let wanted = '';
  const finds = compilePathTest(
    compiler,
    path,
    ({ values }) =>
      (row) =>
        values.equals(row, wanted),
  )!;
  return (item, text) => ((wanted = text), finds(item, 1, 1));
}

/** Gives a sequence as a set, if it holds only texts. The last set is cached. */
function textSets(): (values: readonly Atomic[]) => Set<Atomic> | undefined {
  let last: { values: readonly Atomic[]; set: Set<Atomic> | undefined } | undefined;
  return (values) => {
    if (last?.values !== values) last = { values, set: values.every(isText) ? new Set(values.map(plain)) : undefined };
    return last.set;
  };
}
