// Paths, filters and `!`. Axis steps run as in XPath 1.0, on the tree's columns and its name index.
import { DOCUMENT, Kind, type NodeId } from '../../../tree/node';
import { someOf, type Visitor } from '../../xpath/compiled';
import type { NodeList } from '../../xpath/node-list';
import { visitorAlong } from '../../xpath/node-sets';
import { type CompiledStep, compilePlans, follow, type PlannedPredicate } from '../../xpath/steps';
import { plain } from '../model/atomics';
import { fail } from '../model/errors';
import { type Document, type Forest, inDocumentOrder } from '../model/forest';
import {
  describe,
  effectiveBoolean,
  EMPTY,
  isAtomic,
  isNode,
  type Item,
  type NodeItem,
  type Sequence,
} from '../model/items';
import { compareNumbers, isNumeric, type Numeric, toDouble } from '../model/numbers';
import { contextItem } from '../model/dynamic-context';
import type { AxisStep, Expr, Predicate, Syntax } from '../syntax/ast';
import { isNeverNumeric, lastPossiblePosition } from './analysis';
import { at, type Compiler, type Evaluator, type Stage } from './compiled';
import { withIndex, withJoinAsFilter } from './joins';

export function compilePath(compiler: Compiler, written: Syntax<'path'>): Evaluator {
  const path = withJoinAsFilter(written);
  const [first] = path.steps;
  const startsWithExpr = !path.isAbsolute && first.type !== 'step';
  const parts = inRuns(path.steps.slice(Number(startsWithExpr)));
  const start = startsWithExpr ? compiler.sequence(first) : singleton(originOf(compiler, path));
  const stages = parts.map((part) => (Array.isArray(part) ? axisStage(compiler, part) : exprStage(compiler, part)));
  return (item, position, size) => {
    let reached = start(item, position, size);
    for (let n = 0; n < stages.length && reached.length > 0; n++) reached = stages[n](reached);
    return reached;
  };
}

/** Whether a path finds a node that is accepted. It stops at the first. Undefined unless all steps are along axes. */
export function compilePathTest(
  compiler: Compiler,
  path: Syntax<'path'>,
  acceptsIn: (document: Document) => Visitor = () => () => true,
): Evaluator<boolean> | undefined {
  const { steps } = withJoinAsFilter(path);
  if (!steps.every((step) => step.type === 'step')) return undefined;
  const origin = originOf(compiler, path);
  const stepsIn = compileAxisSteps(compiler, steps);
  const testIn = perDocument((document) => {
    const [compiled, accepts] = [stepsIn(document), acceptsIn(document)];
    return visitorAlong(compiled, accepts) ?? ((node: NodeId) => someOf(follow(compiled, [node]), accepts));
  });
  return at(path, (item, position, size) => {
    const node = origin(item, position, size);
    const document = compiler.run.forest.documentOf(node);
    return testIn(document)(node - document.base);
  });
}

export function compileFilter(compiler: Compiler, { operand, predicates }: Syntax<'filter'>): Evaluator {
  const base = compiler.sequence(operand);
  const filters = predicates.map((predicate) => compileSelection(compiler, predicate));
  return (item, position, size) =>
    filters.reduce((items, filter) => (items.length === 0 ? items : filter(items)), base(item, position, size));
}

export function compileMapping(compiler: Compiler, { operands: [first, ...rest] }: Syntax<'mapping'>): Evaluator {
  const start = compiler.sequence(first);
  const stages = rest.map((operand) => forEach(compiler, operand));
  return (item, position, size) => stages.reduce((items, stage) => stage(items), start(item, position, size));
}

/** Compiles a predicate as a test that takes a node with its position and size. */
export function planPredicate(compiler: Compiler, { condition }: Predicate): PlannedPredicate {
  const isTest = isNeverNumeric(condition);
  const [passes, reads] = compiler.withFocus(() =>
    isTest ? compiler.boolean(condition) : truthOf(condition, compiler.sequence(condition)),
  );
  return { passes, isPositional: !isTest || reads.position, lastPosition: lastPossiblePosition(condition) };
}

function truthOf(condition: Expr, evaluate: Evaluator): Evaluator<boolean> {
  return at(condition, (item, position, size) => {
    const value = evaluate(item, position, size);
    const number = asNumber(value);
    return number === undefined ? effectiveBoolean(value) : compareNumbers(number, BigInt(position)) === 0;
  });
}

function compileSelection(compiler: Compiler, predicate: Predicate): Stage {
  const { condition } = predicate;
  const filter = (passes: Evaluator<boolean>): Stage => {
    const last = lastPossiblePosition(condition);
    return (items) => items.filter((item, index) => index < last && passes(item, index + 1, items.length));
  };
  if (isNeverNumeric(condition)) {
    const [passes] = compiler.withFocus(() => compiler.boolean(condition));
    return withIndex(compiler, condition, filter(passes));
  }
  if (condition.type === 'call' && condition.definition.label === 'last') return (items) => items.slice(-1);
  const [evaluate, reads] = compiler.withFocus(() => compiler.sequence(condition));
  if (reads.item || reads.position || reads.root) return filter(truthOf(condition, evaluate));
  // As in `$items[$n]`, which must not take longer for more items.
  return (items) => {
    const value = evaluate(items[0], 1, items.length);
    const number = asNumber(value);
    if (number === undefined) return effectiveBoolean(value) ? items : EMPTY;
    const position = Math.round(toDouble(number));
    const isThere = position >= 1 && position <= items.length && compareNumbers(number, BigInt(position)) === 0;
    return isThere ? [items[position - 1]] : EMPTY;
  };
}

function asNumber(value: Sequence): Numeric | undefined {
  const only = value.length === 1 && isAtomic(value[0]) ? plain(value[0]) : undefined;
  return isNumeric(only) ? only : undefined;
}

function originOf({ reads, run }: Compiler, { isAbsolute }: Syntax<'path'>): Evaluator<NodeItem> {
  reads[isAbsolute ? 'root' : 'item'] = true;
  return (item) => {
    if (!isNode(item)) return fail('XPTY0020', `A path must start at a node, not at ${describe([contextItem(item)])}.`);
    if (!isAbsolute) return item;
    const { tree, base } = run.forest.documentOf(item);
    if (tree.kind(DOCUMENT) === Kind.Document) return base + DOCUMENT;
    return fail(
      'XPDY0050',
      'A built node is in no document, so a path cannot start with / here. Start it with ./ or a variable.',
    );
  };
}

function singleton(evaluate: Evaluator<Item>): Evaluator {
  return (item, position, size) => [evaluate(item, position, size)];
}

/** Axis steps that follow one another become one list. */
function inRuns(steps: (AxisStep | Expr)[]): (AxisStep[] | Expr)[] {
  const runs: (AxisStep[] | Expr)[] = [];
  for (const step of steps) {
    const last = runs.at(-1);
    if (step.type === 'step' && Array.isArray(last)) last.push(step);
    else runs.push(step.type === 'step' ? [step] : step);
  }
  return runs;
}

function forEach(compiler: Compiler, expr: Expr): Stage {
  const [evaluate] = compiler.withFocus(() => compiler.sequence(expr));
  return (items) => compiler.run.gather(items, (item, index) => evaluate(item, index + 1, items.length));
}

function exprStage(compiler: Compiler, expr: Expr): Stage {
  const map = forEach(compiler, expr);
  return (reached) => {
    const items = map(nodesBeforeSlash(reached));
    if (items.every(isNode)) return inDocumentOrder(items);
    return items.some(isNode) ? fail('XPTY0018', 'A step gives both nodes and values. Use ! in place of /.') : items;
  };
}

function axisStage(compiler: Compiler, steps: AxisStep[]): Stage {
  const { forest } = compiler.run;
  const stepsIn = compileAxisSteps(compiler, steps);
  return (reached) => {
    const origins = inDocumentOrder(nodesBeforeSlash(reached));
    if (forest.documentOf(origins[origins.length - 1]) === forest.main)
      return asItems(follow(stepsIn(forest.main), origins), 0);
    return byDocument(forest, origins).flatMap(([document, rows]) =>
      asItems(follow(stepsIn(document), rows), document.base),
    );
  };
}

function compileAxisSteps(compiler: Compiler, steps: AxisStep[]): (document: Document) => CompiledStep[] {
  const planned = steps.map(({ test, predicates }) => {
    compiler.checkPrefix(test);
    return predicates.map((predicate) => planPredicate(compiler, predicate));
  });
  return perDocument((document) => {
    const plans = steps.map(({ axis, test }, n) => {
      const predicates = planned[n].map((predicate) => movedBy(document.base, predicate));
      if (test.root)
        predicates.unshift({
          passes: (node) => document.passes(node, test),
          isPositional: false,
          lastPosition: Infinity,
        });
      const isAnyDepth = axis === 'descendant-or-self' && test.kind === undefined && predicates.length === 0;
      return { axis, names: document.namesOf(test), predicates, isAnyDepth };
    });
    return compilePlans(document.tree, plans);
  });
}

/** Steps work on the rows of one tree, and predicates on node numbers in the forest, which add `base`. */
function movedBy(base: number, predicate: PlannedPredicate): PlannedPredicate {
  if (base === 0) return predicate;
  return { ...predicate, passes: (row, position, size) => predicate.passes(row + base, position, size) };
}

/** Keeps what was made for the query's own document, and for the last other one. */
function perDocument<T>(make: (document: Document) => T): (document: Document) => T {
  let forMain: T | undefined;
  let forOther: [Document, T] | undefined;
  return (document) => {
    if (document.base === 0) return (forMain ??= make(document));
    if (forOther?.[0] !== document) forOther = [document, make(document)];
    return forOther[1];
  };
}

function asItems(rows: NodeList, base: number): readonly NodeItem[] {
  if (base === 0 && !(rows instanceof Int32Array)) return rows;
  const nodes = new Array<NodeItem>(rows.length);
  for (let n = 0; n < rows.length; n++) nodes[n] = rows[n] + base;
  return nodes;
}

function byDocument(forest: Forest, nodes: readonly NodeItem[]): [Document, NodeId[]][] {
  const groups: [Document, NodeId[]][] = [];
  for (const node of nodes) {
    const document = forest.documentOf(node);
    if (groups.at(-1)?.[0] !== document) groups.push([document, []]);
    groups.at(-1)![1].push(node - document.base);
  }
  return groups;
}

function nodesBeforeSlash(items: Sequence): readonly NodeItem[] {
  if (items.every(isNode)) return items;
  const other = items.filter((item) => !isNode(item)).slice(0, 1);
  return fail('XPTY0019', `Only nodes can stand before a /, not ${describe(other)}. Use ! for values.`);
}
