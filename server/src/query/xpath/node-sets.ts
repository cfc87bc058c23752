// The expressions that yield nodes: paths, filters and unions.
import { DOCUMENT } from '../../tree/node';
import type { Expr, Filter, Path } from './ast';
import type { PlannedAxis } from './axes';
import { type Compiler, type Evaluator, keep, listed, type NodeSet, someOf, type Visitor } from './compiled';
import { NodeCollector, type NodeList } from './node-list';
import { type CompiledStep, compilePredicate, compileSteps, follow } from './steps';

/** From nodes that do not nest, these reach nodes that do not nest, in document order and each once. */
const LEVEL_AXES: PlannedAxis[] = ['self', 'child', 'attribute', 'namespace'];
const DEEP_AXES: PlannedAxis[] = ['descendant', 'descendant-or-self', 'descendant-attribute'];
const REVERSE_AXES: PlannedAxis[] = ['ancestor', 'ancestor-or-self', 'preceding', 'preceding-sibling'];
/** Streamed steps call one another, so their number bounds the depth of the stack. */
const MAX_STREAMED_STEPS = 16;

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
  const filters = predicates.map((predicate): ((list: NodeList) => NodeList) => {
    const { condition } = predicate;
    const pick = condition.type === 'number' ? condition.value : 0;
    if (Number.isInteger(pick) && pick > 0) return (list) => list.slice(pick - 1, pick);
    if (condition.type === 'call' && condition.name === 'last') return (list) => list.slice(-1);
    const passes = compilePredicate(compiler, predicate);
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
