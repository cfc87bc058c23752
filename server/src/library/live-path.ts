// Xen paths on a document with changes. Parsing it anew for the engine would make a loop that reads and writes quadratic.
import type { XenPath } from '../query/xen/parser';
import type { Expr, NodeTest, Step } from '../query/xpath/ast';
import { Kind } from '../tree/node';
import { rootOf, type LiveElement } from './live-tree';
import { attributesOf, depthFirst, textOf, walk, type Target } from './walk';

export function followPath({ path, isAbsolute }: XenPath, context: Target): Target[] {
  let scope = (context.kind === Kind.Attribute ? context.parent : context) as LiveElement | undefined;
  if (isAbsolute && scope) context = scope = rootOf(scope);
  let found = [context];
  for (const step of path.steps) {
    if (step.axis === 'parent') scope = scope?.parent ?? scope;
    found = follow(step, found);
  }
  const mayNest = found.length > 1 && path.steps.some(({ axis }) => axis === 'descendant-or-self');
  if (!mayNest || !scope) return found;
  const wanted = new Set(found);
  return depthFirst(scope)
    .flatMap((element) => [element, ...attributesOf(element)])
    .filter((target) => wanted.has(target));
}

function follow({ axis, test, predicates }: Step, contexts: Target[]): Target[] {
  const found = new Set<Target>();
  const visited = new Set<LiveElement>();
  for (const context of contexts) {
    let candidates = along(axis, context, visited).filter((target) => passes(test, target));
    for (const { condition } of predicates) {
      const position = positionIn(condition, candidates.length);
      candidates = candidates.filter((target, index) =>
        position === undefined ? holds(condition, target) : index + 1 === position,
      );
    }
    for (const target of candidates) found.add(target);
  }
  return [...found];
}

function along(axis: Step['axis'], context: Target, visited: Set<LiveElement>): Target[] {
  if (axis === 'self') return [context];
  if (axis === 'parent') return context.parent ? [context.parent] : [];
  if (context.kind === Kind.Attribute) return [];
  if (axis === 'attribute') return attributesOf(context);
  if (axis === 'child') return context.childElements();
  const unseen: LiveElement[] = [];
  walk(context, { enter: (element) => !visited.has(element) && unseen.push(element) > 0 });
  for (const element of unseen) visited.add(element);
  return unseen;
}

function passes(test: NodeTest, target: Target): boolean {
  return test.type !== 'written' || test.name === target.name;
}

/** The parser writes a position as a number, or as `last() - number`. */
function positionIn(condition: Expr, size: number): number | undefined {
  if (condition.type === 'number') return condition.value;
  return condition.type === 'arithmetic' ? size - positionIn(condition.operands[1], size)! : undefined;
}

function holds(condition: Expr, target: Target): boolean {
  if (condition.type === 'path') return follow(condition.steps[0], [target]).length > 0;
  if (condition.type !== 'ownText') throw new Error(`A Xen path has no ${condition.type} test.`);
  const { subject, expected, pattern } = condition;
  return follow(subject.steps[0], [target])
    .map(textOf)
    .some((text) => pattern?.test(text) ?? text === expected.value);
}
