// Paths and `!`. Axis steps run as in XPath 1.0, on the tree's columns and its name index.
import { getOrInsert } from '../../../tree/collections';
import { DOCUMENT, Kind, type NodeId } from '../../../tree/node';
import { OPTIMISER } from '../../lookup';
import { stepsToAnchor } from '../../xpath/anchors';
import type { Axis } from '../../xpath/ast';
import { someOf, type Visitor } from '../../xpath/compiled';
import type { NodeList } from '../../xpath/node-list';
import { compilePlans, follow, visitorAlong } from '../../xpath/steps';
import type { CompiledStep, PlannedPredicate, StepPlan } from '../../xpath/steps';
import { contextItem } from '../model/dynamic-context';
import { fail } from '../model/errors';
import { type Document, type Forest, inDocumentOrder } from '../model/forest';
import { describe, isNode, type Item, type NodeItem, type Sequence } from '../model/items';
import type { AxisStep, Expr, Syntax } from '../syntax/ast';
import { at, type Compiler, type Evaluator, inTurn, type Stage } from './compiled';
import { type Join, NO_FOCUS } from './joins';
import { pickIn, planPredicates } from './predicates';

/** A path, split where a loop may be able to keep its first part. */
interface SplitPath {
  start?: Evaluator;
  /** The last step that has a join, and the `//` before it. They come right after the start. */
  joined: AxisStep[];
  rest: (AxisStep | Expr)[];
}

export function compilePath(compiler: Compiler, path: Syntax<'path'>): Evaluator {
  const split = splitPath(compiler, path);
  const proceed = compileStages(compiler, split);
  const { start } = split;
  if (start) return (item, position, size) => proceed(start(item, position, size));
  const origin = originOf(compiler, path);
  return (item) => proceed([origin(item)]);
}

/** Whether a path finds a node that is accepted. It stops at the first. Undefined where the whole path serves better. */
export function compilePathTest(
  compiler: Compiler,
  path: Syntax<'path'>,
  acceptsIn: (document: Document) => Visitor = () => () => true,
): Evaluator<boolean> | undefined {
  const split = splitPath(compiler, path);
  const { start, joined } = split;
  const steps = [...joined, ...split.rest];
  const streams = joined.length > 0 ? planPredicates(compiler, joined.at(-1)!.predicates).positional < 0 : !start;
  if (!streams || !steps.every((step) => step.type === 'step')) return undefined;
  const stepsIn = compileAxisSteps(compiler, steps);
  const testIn = perDocument((document) => {
    const [compiled, accepts] = [stepsIn(document), acceptsIn(document)];
    return visitorAlong(compiled, accepts) ?? ((node: NodeId) => someOf(follow(compiled, [node]), accepts));
  });
  const test = (node: NodeItem): boolean => {
    const document = compiler.run.forest.documentOf(node);
    return testIn(document)(node - document.base);
  };
  if (!start) {
    const origin = originOf(compiler, path);
    return at(path, (item) => test(origin(item)));
  }
  const proceed = compileStages(compiler, split);
  return at(path, (item, position, size) => {
    const reached = start(item, position, size);
    return reached.length === 1 && isNode(reached[0]) ? test(reached[0]) : proceed(reached).length > 0;
  });
}

export function compileMapping(compiler: Compiler, { operands: [first, ...rest] }: Syntax<'mapping'>): Evaluator {
  const start = compiler.sequence(first);
  const proceed = inTurn(rest.map((operand) => forEach(compiler, operand)));
  return (item, position, size) => proceed(start(item, position, size));
}

/** Turns `//a[$n]` into `//a/../(a)[$n]`, where the parents and the children of each are the same in each round. */
function withPicksAsFilters(compiler: Compiler, path: Syntax<'path'>): Syntax<'path'> {
  const steps = path.steps.flatMap((step, n): (AxisStep | Expr)[] => {
    if (step.type !== 'step' || step.axis !== 'child' || pickIn(compiler, step.predicates) < 0) return [step];
    const { predicates, start, end } = step;
    const bare = { ...step, predicates: [] };
    const operand = { ...path, isAbsolute: false, steps: [bare] };
    const filter: Expr = { type: 'filter', operand, predicates, start, end };
    return isAnyDepth(path.steps[n - 1]) ? [bare, parentStep(step), filter] : [filter];
  });
  return { ...path, steps };
}

function parentStep(place: AxisStep): AxisStep {
  return { ...place, axis: 'parent', test: { is: 'node' }, predicates: [] };
}

function splitPath(compiler: Compiler, written: Syntax<'path'>): SplitPath {
  const path = withPicksAsFilters(compiler, written);
  const { steps, isAbsolute } = path;
  const startsWithExpr = !isAbsolute && steps[0].type !== 'step';
  const upTo = (end: number): Expr =>
    end === 1 && startsWithExpr ? (steps[0] as Expr) : { ...path, steps: steps.slice(0, end) };
  const hasJoin = steps.map((step) => step.type === 'step' && !!planPredicates(compiler, step.predicates).join);
  const joinEnd = hasJoin.lastIndexOf(true) + 1;
  const joinStart = joinEnd === 0 ? 0 : joinEnd - (isAnyDepth(steps[joinEnd - 2]) ? 2 : 1);
  const pick = steps.findLastIndex((step) => step.type === 'filter' && pickIn(compiler, step.predicates) >= 0);
  const keptEnd = Math.max(joinStart, pick);
  const anchorEnd = isAbsolute ? 0 : stepsToAnchor(steps.map(axisOf));
  const at = keptEnd > 0 || joinEnd > 0 ? keptEnd : anchorEnd || Number(startsWithExpr);
  const start =
    at === 0 ? undefined : compiler[at === anchorEnd ? 'anchor' : keptEnd > 0 ? 'kept' : 'sequence'](upTo(at));
  return { start, joined: steps.slice(at, joinEnd) as AxisStep[], rest: steps.slice(Math.max(at, joinEnd)) };
}

function axisOf(step: AxisStep | Expr, at: number): Axis | undefined {
  if (step.type === 'step') return step.axis;
  if (step.type === 'call') return step.definition.label === 'root' ? 'ancestor-or-self' : undefined;
  return step.type === 'context' || (step.type === 'variable' && at === 0) ? 'self' : undefined;
}

function isAnyDepth(step: AxisStep | Expr | undefined): boolean {
  if (step?.type !== 'step') return false;
  return step.axis === 'descendant-or-self' && step.test.kind === undefined && step.predicates.length === 0;
}

function compileStages(compiler: Compiler, { joined, rest }: SplitPath): Stage {
  const stages = inRuns(rest).map((run) => (Array.isArray(run) ? axisStage(compiler, run) : exprStage(compiler, run)));
  return inTurn(joined.length > 0 ? [joinStage(compiler, joined), ...stages] : stages);
}

/** While a step starts from the same nodes, what it reaches without its predicates is one list with one index. */
function joinStage(compiler: Compiler, steps: AxisStep[]): Stage {
  const step = steps.at(-1)!;
  const { planned, positional, join } = planPredicates(compiler, step.predicates);
  const scan = axisStage(compiler, steps);
  if (positional >= 0 && step.axis !== 'child') return scan;
  const unfiltered = axisStage(compiler, steps.with(-1, { ...step, predicates: [] }));
  const fromParents = axisStage(compiler, [step]);
  const parents = axisStage(compiler, [parentStep(step)]);
  const passes = (node: Item): boolean => planned.every((predicate) => predicate.passes(node, 0, 0));
  const parentsOf = new WeakMap<object, Sequence>();
  let last: { origins: Sequence; nodes?: Sequence } | undefined;
  return (origins) => {
    const isSameNode = origins.length === 1 && last?.origins.length === 1 && origins[0] === last.origins[0];
    if (!(isSameNode || origins === last?.origins) || !OPTIMISER.isOn) return ((last = { origins }), scan(origins));
    const nodes = (last!.nodes ??= unfiltered(origins));
    const found = join!.candidates(nodes, NO_FOCUS);
    const candidates = (): Sequence => found?.map((n) => nodes[n]) ?? nodes;
    if (positional < 0 || (found ?? nodes).length === 0) return candidates().filter(passes);
    // Positions count for each parent.
    return fromParents(getOrInsert(parentsOf, found ?? nodes, () => parents(candidates())));
  };
}

function originOf({ reads, run }: Compiler, { isAbsolute }: Syntax<'path'>): (item?: Item) => NodeItem {
  reads[isAbsolute ? 'root' : 'item'] = true;
  return (item) => {
    if (!isNode(item)) return fail('XPTY0020', `A path must start at a node, not at ${describe([contextItem(item)])}.`);
    if (!isAbsolute) return item;
    const { tree, base } = run.forest.documentOf(item);
    if (tree.kind(DOCUMENT) === Kind.Document) return base + DOCUMENT;
    const advice = 'Start it with ./ or a variable.';
    return fail('XPDY0050', `A built node is in no document, so a path cannot start with / here. ${advice}`);
  };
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
  const reach = (document: Document, rows: NodeList): Sequence =>
    asItems(follow(stepsIn(document), rows), document.base);
  return (reached) => {
    const origins = inDocumentOrder(nodesBeforeSlash(reached));
    if (forest.documentOf(origins[origins.length - 1]) === forest.main) return reach(forest.main, origins);
    return byDocument(forest, origins).flatMap(([document, rows]) => reach(document, rows));
  };
}

function compileAxisSteps(compiler: Compiler, steps: AxisStep[]): (document: Document) => CompiledStep[] {
  const planned = steps.map(({ test, predicates }) => {
    compiler.checkPrefix(test);
    return planPredicates(compiler, predicates);
  });
  return perDocument((document) => {
    const plans = steps.map((step, n) => {
      const [{ axis, test }, { join }] = [step, planned[n]];
      const predicates = planned[n].planned.map((predicate) => movedBy(document.base, predicate));
      const hasRoot = (node: NodeId): boolean => document.passes(node, test);
      if (test.root) predicates.unshift({ passes: hasRoot, isPositional: false, lastPosition: Infinity });
      const lookUp = join && !test.root ? lookingUp(join, document.base) : undefined;
      return { axis, names: document.namesOf(test), predicates, isAnyDepth: isAnyDepth(step), lookUp };
    });
    return compilePlans(document.tree, plans);
  });
}

/** Steps work on the rows of one tree, and predicates on node numbers in the forest, which add `base`. */
function movedBy(base: number, predicate: PlannedPredicate): PlannedPredicate {
  if (base === 0) return predicate;
  return { ...predicate, passes: (row, position, size) => predicate.passes(row + base, position, size) };
}

function lookingUp(join: Join, base: number): StepPlan['lookUp'] {
  const lists = new Map<Int32Array, Sequence>();
  const itemsOf = (rows: Int32Array): Sequence => getOrInsert(lists, rows, () => asItems(rows, base));
  return (rows) => join.candidates(itemsOf(rows), NO_FOCUS);
}

/** Keeps what was made for the query's own document, and for the last other one. */
export function perDocument<T>(make: (document: Document) => T): (document: Document) => T {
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
  const other = items.find((item) => !isNode(item))!;
  return fail('XPTY0019', `Only nodes can stand before a /, not ${describe([other])}. Use ! for values.`);
}
