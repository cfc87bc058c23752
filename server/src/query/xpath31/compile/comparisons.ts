// Comparisons of values (`eq`), of sequences (`=`) and of nodes (`is`).
import { membership, WORTH_AN_INDEX } from '../../lookup';
import { axisRangesFor, axisSearch, isSideways } from '../../xpath/axis-ranges';
import { type Atomic, isText, textOf } from '../model/atomics';
import { BY_CODEPOINT, collationNamed } from '../model/collations';
import { adapted, equalityFor, GENERAL, valueTests } from '../model/comparison';
import type { DynamicContext } from '../model/dynamic-context';
import { excerpt, fail } from '../model/errors';
import { describe, isNode, type Item, type NodeItem } from '../model/items';
import { Real } from '../model/numbers';
import type { AxisStep, Expr, Syntax } from '../syntax/ast';
import { at, atMostOne, type Compiler, type Evaluator, optionalAtom } from './compiled';
import { compilePathTest, perDocument } from './paths';
import { planPredicate } from './predicates';

type Test<T> = (a: T, b: T) => boolean;
type Atoms = readonly Atomic[];
type Optional<T> = Evaluator<T | undefined>;

const NODE_TESTS: Record<string, Test<NodeItem>> = {
  is: (a, b) => a === b,
  '<<': (a, b) => a < b,
  '>>': (a, b) => a > b,
};

const NUMBER = /^\s*[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?\s*$/i;

/** The evaluator gives undefined for the empty sequence. */
export function compileComparison(compiler: Compiler, expr: Syntax<'comparison'>): Optional<boolean> {
  const [operator] = expr.operators;
  if (operator in GENERAL) return general(compiler, expr.operands, operator);
  const [left, right] = expr.operands;
  if (operator in NODE_TESTS)
    return between(optionalNode(compiler, left), optionalNode(compiler, right), NODE_TESTS[operator]);
  const test = valueTests(collationNamed(compiler.run.collation))[operator];
  return between(optionalAtom(compiler, left), optionalAtom(compiler, right), test);
}

function between<T>(left: Optional<T>, right: Optional<T>, holds: Test<T>): Optional<boolean> {
  return (item, position, size) => {
    const a = left(item, position, size);
    const b = right(item, position, size);
    return a === undefined || b === undefined ? undefined : holds(a, b);
  };
}

function optionalNode(compiler: Compiler, expr: Expr): Optional<NodeItem> {
  const evaluate = compiler.sequence(expr);
  return at(expr, (item, position, size) => {
    const node = atMostOne(evaluate(item, position, size));
    return node === undefined || isNode(node) ? node : fail('XPTY0004', `Expected a node, not ${describe([node])}.`);
  });
}

function general(compiler: Compiler, [one, other]: Expr[], operator: string): Evaluator<boolean> {
  const [left, right] = [compiler.atoms(one), compiler.atoms(other)];
  const collation = collationNamed(compiler.run.collation);
  const test = valueTests(collation)[GENERAL[operator]];
  const wantsSameText = operator === '=' && collation === BY_CODEPOINT;
  const holds = /[<>]/.test(operator) ? watchingNumbers(test, compiler.run) : test;
  const findsText = wantsSameText ? textFinder(compiler, one) : undefined;
  const anyPair: Test<Atoms> = (these, those) => {
    for (const a of these) for (const b of those) if (holds(adapted(a, b), adapted(b, a))) return true;
    return false;
  };
  const lookup = operator === '=' && membership(equalityFor('=', compiler.run.collation), (value: Atomic) => [value]);
  const evaluate: Evaluator<boolean> = (item, position, size) => {
    const those = right(item, position, size);
    if (findsText && those.length === 1 && isText(those[0])) return findsText(item, textOf(those[0]));
    const these = left(item, position, size);
    if (!lookup || these.length + those.length <= WORTH_AN_INDEX) return anyPair(these, those);
    const [few, many] = these.length > those.length ? [those, these] : [these, those];
    const found = lookup.some(many, few, few.length, (positions) => positions.some((n) => anyPair(few, [many[n]])));
    return found ?? anyPair(these, those);
  };
  const quick = lookup && (sidewaysTest(compiler, other, one, anyPair) ?? sidewaysTest(compiler, one, other, anyPair));
  return quick ? (item, position, size) => quick(item, position, size) ?? evaluate(item, position, size) : evaluate;
}

/** Looks one side up in a path such as `preceding-sibling::a/b`. The evaluator gives undefined where it cannot tell. */
function sidewaysTest(compiler: Compiler, path: Expr, side: Expr, holds: Test<Atoms>): Optional<boolean> | undefined {
  if (path.type !== 'path' || path.isAbsolute) return undefined;
  const at = path.steps.findIndex((step) => step.type === 'step' && isSideways(step.axis));
  const [step, ...rest] = path.steps.slice(at) as [AxisStep, ...(AxisStep | Expr)[]];
  const isOfEachNode = (part: AxisStep | Expr): boolean =>
    part.type === 'step' ||
    (part.type === 'call' &&
      part.definition.signature.returns.item.is === 'atomic' &&
      !compiler.withFocus(() => compiler.sequence(part))[1].position);
  if (at < 0 || !rest.every(isOfEachNode) || step.predicates.some((it) => planPredicate(compiler, it).isPositional))
    return undefined;
  const { run } = compiler;
  const wanted = compiler.atoms(side);
  const [origins] =
    at === 0 ? [] : compiler.tracking(() => compiler.sequence({ ...path, steps: path.steps.slice(0, at) }));
  const key: Expr = { ...path, steps: [{ ...step, axis: 'self' }, ...rest] };
  const [atoms, { slots }] = compiler.withFocus(() => compiler.atoms(key));
  const searchIn = perDocument((document) => {
    const keys = (row: number): Atoms => atoms(row + document.base, 1, 1);
    const lookup = membership(equalityFor('=', run.collation), keys, {
      inputs: () => Array.from(slots.keys(), (slot) => run.slots[slot]),
      attempt: (work) => run.attempt(work),
    });
    const ranges = axisRangesFor(document.tree, step.axis, document.namesOf(step.test));
    return axisSearch(ranges, lookup, (node, all) => holds(all, keys(node)));
  });
  return (item, position, size) =>
    run.attempt(() => {
      const [origin, other] = origins?.(item, position, size) ?? [item];
      if (!isNode(origin) || other !== undefined) return undefined;
      const document = run.forest.documentOf(origin);
      return searchIn(document)(origin - document.base, () => wanted(item, position, size));
    });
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
  const finds = compilePathTest(compiler, path, (document) => (row) => document.values.equals(row, wanted));
  return finds && ((item, text) => ((wanted = text), finds(item, 1, 1)));
}
