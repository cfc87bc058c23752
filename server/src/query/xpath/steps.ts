// Steps, and the expressions of XPath 1.0 that yield nodes: paths, filters and unions.
import { DOCUMENT, type NodeId, NONE } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import type { Positions } from '../value-index';
import { isPositional, lastPossiblePosition, typeOf } from './analysis';
import { type Expr, type Filter, isAnyDepthStep, type Path, type Step } from './ast';
import { type AxisStep, axisStepFor, type PlannedAxis, principalKind, visiting, type Walker, walkerFor } from './axes';
import { axisRangesFor } from './axis-ranges';
import { type Compiler, type Evaluator, keep, listed, type NodeSet, someOf, type Visitor } from './compiled';
import { NodeCollector, type NodeList } from './node-list';
import type { NameSet } from './node-tests';

/** From nodes that do not nest, these reach nodes that do not nest, in document order and each once. */
const LEVEL_AXES: PlannedAxis[] = ['self', 'child', 'attribute', 'namespace'];
const DEEP_AXES: PlannedAxis[] = ['descendant', 'descendant-or-self', 'descendant-attribute'];
const REVERSE_AXES: PlannedAxis[] = ['ancestor', 'ancestor-or-self', 'preceding', 'preceding-sibling'];
/** Streamed steps call one another, so their number bounds the depth of the stack. */
const MAX_STREAMED_STEPS = 16;

export interface CompiledStep {
  axis: PlannedAxis;
  all: AxisStep;
  /** Visits the step's nodes from one origin, in the axis's direction. */
  some(visit: Visitor): Visitor;
}

export interface PlannedPredicate {
  passes: Evaluator<boolean>;
  /** It needs the position or the size. */
  isPositional: boolean;
  /** No position past this one passes, so a walk can stop there. */
  lastPosition: number;
}

/** A step of either XPath, with its test and its predicates compiled. */
export interface StepPlan {
  axis: PlannedAxis;
  names: NameSet;
  predicates: PlannedPredicate[];
  /** It is the step that `//` stands for. */
  isAnyDepth: boolean;
  /** Which nodes of a list may pass the predicates before any positional one. Undefined for all. */
  lookUp?: (nodes: Int32Array) => Positions | undefined;
}

export function compileSteps(compiler: Compiler, steps: Step[]): CompiledStep[] {
  const plans = steps.map((step) => ({
    axis: step.axis,
    names: compiler.names(step.test, principalKind(step.axis)),
    isAnyDepth: isAnyDepthStep(step),
    predicates: step.predicates.map((predicate) => ({
      passes: compilePredicate(compiler, predicate.condition),
      isPositional: isPositional(predicate),
      lastPosition: lastPossiblePosition(predicate.condition),
    })),
  }));
  return compilePlans(compiler.tree, plans);
}

/** Fuses each `//` with the step after it, so that it never lists every node. */
export function compilePlans(tree: Tree, plans: StepPlan[]): CompiledStep[] {
  const fused: StepPlan[] = [];
  for (let n = 0; n < plans.length; n++) {
    const fuses = plans[n].isAnyDepth && ['child', 'attribute'].includes(plans[n + 1]?.axis);
    const plan = plans[fuses ? ++n : n];
    const axis = plan.axis === 'child' ? 'descendant' : 'descendant-attribute';
    if (!fuses) fused.push(plan);
    else if (!plan.predicates.some((predicate) => predicate.isPositional)) fused.push({ ...plan, axis });
    // Positions count per parent, so go to the parents that have such a child.
    else fused.push({ ...plan, axis, predicates: [], lookUp: undefined }, { ...plans[n - 1], axis: 'parent' }, plan);
  }
  return fused.map((plan) => compileStep(tree, plan));
}

/** The nodes that the steps reach from these origins. */
export function follow(steps: CompiledStep[], origins: NodeList): NodeList {
  let nodes = origins;
  for (let n = 0; n < steps.length && nodes.length > 0; n++) nodes = steps[n].all(nodes);
  return nodes;
}

function compilePredicate(compiler: Compiler, condition: Expr): Evaluator<boolean> {
  if (typeOf(condition) !== 'number') return compiler.boolean(condition);
  const wanted = compiler.number(condition);
  return (node, position, size) => wanted(node, position, size) === position;
}

function compileStep(tree: Tree, { axis, names, predicates, lookUp }: StepPlan): CompiledStep {
  const walker = walkerFor(tree, axis, names);
  const firstPositional = predicates.findIndex((predicate) => predicate.isPositional);
  const filters = predicates.slice(0, firstPositional < 0 ? undefined : firstPositional).map((each) => each.passes);
  const passes: Evaluator<boolean> | undefined =
    filters.length < 2 ? filters[0] : (node) => filters.every((filter) => filter(node, 0, 0));
  const positional = firstPositional < 0 ? [] : predicates.slice(firstPositional);
  const along = (nodes: Walker, visit: Visitor): Visitor =>
    positional.length > 0
      ? counting(nodes, positional, visit, passes)
      : visiting(nodes, passes ? (node) => passes(node, 0, 0) && visit(node) : visit);

  const ranges = lookUp || axis.endsWith('sibling') ? axisRangesFor(tree, axis, names) : undefined;
  const some: CompiledStep['some'] = (visit) => {
    const scan = along(walker, visit);
    if (!lookUp) return scan;
    return (origin) => {
      const range = ranges!(origin);
      const found = range && lookUp(range.nodes);
      return (found ? along(range.walkerOver(found), visit) : scan)(origin);
    };
  };
  const collect = (origins: NodeList, walk: CompiledStep['some']): NodeList => {
    const found = new NodeCollector(tree.size);
    const addAll = walk((node) => (found.add(node), false));
    someOf(origins, addAll);
    return found.toList();
  };
  if (positional.length > 0) return { axis, all: (origins) => collect(origins, some), some };

  const takeStep = axisStepFor(tree, axis, names);
  const candidates: AxisStep = (origins) => {
    const range = origins.length === 1 ? ranges?.(origins[0]) : undefined;
    const found = range && lookUp?.(range.nodes);
    if (found) return collect(origins, (add) => visiting(range.walkerOver(found), add));
    return range && axis.endsWith('sibling') ? range.nodes.subarray(range.from, range.to) : takeStep(origins);
  };
  return { axis, all: passes ? (origins) => keep(candidates(origins), passes) : candidates, some };
}

/** For predicates that start with one that needs positions. Only the nodes that `passes` accepts are counted. */
function counting(walker: Walker, planned: PlannedPredicate[], visit: Visitor, passes?: Evaluator<boolean>): Visitor {
  const { first, next } = walker;
  const limit = planned[0].lastPosition;
  const filters = planned.map((predicate) => predicate.passes);
  return (origin) => {
    const candidates: NodeId[] = [];
    for (let node = first(origin); node !== NONE; node = next(origin, node)) {
      if ((!passes || passes(node, 0, 0)) && candidates.push(node) >= limit) break;
    }
    return someOf(filters.reduce<NodeList>(keep, candidates), visit);
  };
}

export function compilePath(compiler: Compiler, { from, steps: written }: Path): NodeSet {
  const steps = compileSteps(compiler, written);
  let origins: Evaluator<NodeList> = (node) => [node];
  if (from === 'document') origins = () => [DOCUMENT];
  else if (from !== 'context') origins = compiler.nodes(from).all;

  const all: Evaluator<NodeList> = (node, position, size) => follow(steps, origins(node, position, size));
  const order = from === 'context' ? streamingOrder(steps) : 'repeating';
  if (order === 'repeating') return listed(all);
  return { all, some: (visit) => visitorAlong(steps, visit)!, ordered: order === 'document' };
}

/** Visits what the steps reach from one node, without a list. Undefined if that could meet a node many times. */
export function visitorAlong(steps: CompiledStep[], visit: Visitor): Visitor | undefined {
  return streamingOrder(steps) === 'repeating' ? undefined : steps.reduceRight((next, step) => step.some(next), visit);
}

/** How a depth-first walk of the steps from one node meets their nodes. If it repeats any, it can take exponential time. */
function streamingOrder(steps: CompiledStep[]): 'document' | 'other' | 'repeating' {
  if (steps.length > MAX_STREAMED_STEPS) return 'repeating';
  let reached: 'one' | 'apart' | 'nested' = 'one';
  let inOrder = true;
  for (const { axis } of steps) {
    if (axis === 'self' || (axis === 'parent' && reached === 'one')) continue;
    if (LEVEL_AXES.includes(axis)) {
      if (reached === 'nested') inOrder &&= axis !== 'child';
      else reached = 'apart';
    } else if (reached === 'one' || (reached === 'apart' && DEEP_AXES.includes(axis))) {
      inOrder &&= !REVERSE_AXES.includes(axis);
      reached = axis.endsWith('sibling') ? 'apart' : 'nested';
    } else {
      return 'repeating';
    }
  }
  return inOrder ? 'document' : 'other';
}

export function compileFilter(compiler: Compiler, { nodes, predicates }: Filter): NodeSet {
  const { all } = compiler.nodes(nodes);
  const filters = predicates.map(({ condition }): ((list: NodeList) => NodeList) => {
    const pick = condition.type === 'number' ? condition.value : 0;
    if (Number.isInteger(pick) && pick > 0) return (list) => list.slice(pick - 1, pick);
    if (condition.type === 'call' && condition.name === 'last') return (list) => list.slice(-1);
    const passes = compilePredicate(compiler, condition);
    return (list) => keep(list, passes);
  });
  return listed((node, position, size) => filters.reduce((list, filter) => filter(list), all(node, position, size)));
}

export function compileUnion(compiler: Compiler, operands: Expr[]): NodeSet {
  const sets = operands.map((operand) => compiler.nodes(operand));
  return {
    all: (node, position, size) => {
      const found = new NodeCollector(compiler.tree.size);
      for (const { all } of sets) someOf(all(node, position, size), (each) => (found.add(each), false));
      return found.toList();
    },
    some: (visit) => {
      const parts = sets.map((set) => set.some(visit));
      return (node, position, size) => parts.some((part) => part(node, position, size));
    },
    ordered: false,
  };
}
