import { type NodeId, NONE } from '../../tree/node';
import { isPositional, lastPossiblePosition, typeOf } from './analysis';
import { isAnyDepthStep, type NodeTest, type Predicate, type Step } from './ast';
import { type PlannedAxis, principalKind, type Walker, walkerFor } from './axes';
import { type Compiler, type Evaluator, keep, someOf, type Visitor } from './compiled';
import { NodeCollector, type NodeList } from './node-list';
import { type Sweep, sweepFor } from './sweep';

export interface CompiledStep {
  axis: PlannedAxis;
  all: Sweep;
  /** Visits the step's nodes from one origin, in the axis's direction. */
  some(visit: Visitor): Visitor;
}

/** Compiles a path's steps, fusing each `//` with the step after it so that it never lists every node. */
export function compileSteps(compiler: Compiler, steps: Step[]): CompiledStep[] {
  const compiled: CompiledStep[] = [];
  for (let n = 0; n < steps.length; n++) {
    const fuses = isAnyDepthStep(steps[n]) && ['child', 'attribute'].includes(steps[n + 1]?.axis);
    const { axis, test, predicates } = steps[fuses ? ++n : n];
    const deepAxis = axis === 'child' ? 'descendant' : 'descendant-attribute';
    if (fuses && !predicates.some(isPositional)) {
      compiled.push(compileStep(compiler, deepAxis, test, predicates));
      continue;
    }
    // Positions count per parent, so go to the parents that have such a child.
    if (fuses)
      compiled.push(compileStep(compiler, deepAxis, test, []), compileStep(compiler, 'parent', steps[n - 1].test, []));
    compiled.push(compileStep(compiler, axis, test, predicates));
  }
  return compiled;
}

export function compilePredicate(compiler: Compiler, { condition }: Predicate): Evaluator<boolean> {
  if (typeOf(condition) !== 'number') return compiler.boolean(condition);
  const wanted = compiler.number(condition);
  return (node, position, size) => wanted(node, position, size) === position;
}

function compileStep(compiler: Compiler, axis: PlannedAxis, test: NodeTest, predicates: Predicate[]): CompiledStep {
  const { tree } = compiler;
  const names = compiler.names(test, principalKind(axis));
  const walker = walkerFor(tree, axis, names);
  const firstPositional = predicates.findIndex(isPositional);
  const plain = firstPositional < 0 ? predicates : predicates.slice(0, firstPositional);
  const filters = plain.map((predicate) => compilePredicate(compiler, predicate));
  const passes: Evaluator<boolean> | undefined =
    filters.length < 2 ? filters[0] : (node) => filters.every((filter) => filter(node, 0, 0));

  if (firstPositional < 0) {
    const sweep = sweepFor(tree, axis, names);
    return {
      axis,
      all: passes ? (origins) => keep(sweep(origins), passes) : sweep,
      some: (visit) => visiting(walker, passes ? (node) => passes(node, 0, 0) && visit(node) : visit),
    };
  }

  const some = counting(compiler, walker, passes, predicates.slice(firstPositional));
  let found: NodeCollector;
  const collect = some((node) => (found.add(node), false));
  const all: Sweep = (origins) => {
    found = new NodeCollector(tree.size);
    someOf(origins, collect);
    return found.toList();
  };
  return { axis, all, some };
}

function visiting({ first, next }: Walker, visit: Visitor): Visitor {
  return (origin) => {
    for (let node = first(origin); node !== NONE; node = next(origin, node)) if (visit(node)) return true;
    return false;
  };
}

/** For predicates that start with one that needs positions. */
function counting(
  compiler: Compiler,
  { first, next }: Walker,
  passes: Evaluator<boolean> | undefined,
  predicates: Predicate[],
): CompiledStep['some'] {
  const { condition } = predicates[0];
  const limit = lastPossiblePosition(condition);
  if (predicates.length === 1 && condition.type === 'number') {
    return (visit) => (origin) => {
      for (let node = first(origin), position = 0; node !== NONE; node = next(origin, node)) {
        if ((!passes || passes(node, 0, 0)) && ++position >= limit) return position === limit && visit(node);
      }
      return false;
    };
  }
  const filters = predicates.map((predicate) => compilePredicate(compiler, predicate));
  return (visit) => (origin) => {
    const candidates: NodeId[] = [];
    for (let node = first(origin); node !== NONE; node = next(origin, node)) {
      if ((!passes || passes(node, 0, 0)) && candidates.push(node) >= limit) break;
    }
    return someOf(filters.reduce<NodeList>(keep, candidates), visit);
  };
}
