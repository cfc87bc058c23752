// What a simple path asks for that the document lacks.
import type { Dialect } from '../protocol';
import { XenError } from '../tree/errors';
import { Kind, type NodeId, prefixOf } from '../tree/node';
import { type Hop, hopsOf, Probe } from './assist/probe';
import { attempt, type Query, QueryError } from './engine';
import { parseXenPath } from './xen/parser';
import type { Expr, Step } from './xpath/ast';
import { readXPath } from './xpath/evaluate';

const NOT_SIMPLE =
  "Only an XPath or a Xen path that ends in named steps can be created, such as /a/b[@key='k']/c or .a.b.@c.";

export interface NewName {
  isAttribute: boolean;
  prefix: string;
  local: string;
}

/** A step that says enough to make its node: a name, and the attributes and children that are its keys. */
export interface NewStep extends NewName {
  keys: (NewName & { value: string })[];
}

export interface Missing {
  parent: NodeId;
  /** Each goes inside the one before. */
  steps: NewStep[];
}

/** In document order. Throws a XenError unless the path ends in steps that can be made. */
export function missingSteps(asked: Query, dialect: Dialect): Missing[] {
  const { expression, variables = {} } = asked;
  const xen = dialect === 'xen' ? parseXenPath(expression, variables) : undefined;
  const path = xen?.path ?? (dialect === 'gpath' ? undefined : attempt(() => readXPath(expression, variables)));
  if (path instanceof QueryError || path?.type !== 'path') throw new XenError(NOT_SIMPLE);
  const [probe, hops] = [new Probe(asked, xen), hopsOf(path)];
  const steps = hops.map(newStepOf);
  if (steps.at(-1) === undefined) throw new XenError(NOT_SIMPLE);
  // In a file with another root, `auto` takes /a/b for a Xen path. That must not put an `a` inside its root.
  const isAbsolute = expression.trimStart().startsWith('/');
  const first = Math.max(steps.lastIndexOf(undefined) + 1, Number(isAbsolute));
  const missing: Missing[] = [];
  let parents = probe.origins(path, probe.start);
  for (const [at, hop] of hops.entries()) {
    const found = probe.take(hop, parents);
    const served = new Set(at < first ? parents : Array.from(found, (node) => probe.tree.parent(node)));
    for (const parent of parents) {
      if (!served.has(parent) && probe.tree.name(parent).kind === Kind.Element)
        missing.push({ parent, steps: steps.slice(at) as NewStep[] });
    }
    parents = found;
  }
  return missing.sort((a, b) => a.parent - b.parent);
}

function newStepOf({ anyDepth, step }: Hop): NewStep | undefined {
  const name = anyDepth ? undefined : nameOf(step);
  // `[1]` can be ignored: the first element of a name is missing only if there is none.
  const matters = (condition: Expr): boolean => condition.type !== 'number' || condition.value !== 1;
  const conditions = step.predicates.map(({ condition }) => condition).filter(matters);
  const keys = conditions.flatMap((each) => (each.type === 'and' ? each.operands : each)).map(keyOf);
  if (!name || keys.includes(undefined) || (name.isAttribute && keys.length > 0)) return undefined;
  return { ...name, keys: keys as NewStep['keys'] };
}

function nameOf({ axis, test }: Step): NewName | undefined {
  if (axis !== 'child' && axis !== 'attribute') return undefined;
  const isAttribute = axis === 'attribute';
  if (test.type === 'name')
    return test.local === '*' ? undefined : { isAttribute, prefix: test.prefix, local: test.local };
  if (test.type !== 'written') return undefined;
  const prefix = prefixOf(test.name);
  return { isAttribute, prefix, local: test.name.slice(prefix ? prefix.length + 1 : 0) };
}

/** The name and the value in a test such as `[@id='a']` or `[name='a']`. */
function keyOf(condition: Expr): NewStep['keys'][number] | undefined {
  let sides: Expr[] = [];
  if (condition.type === 'ownText' && !condition.pattern) sides = [condition.subject, condition.expected];
  else if (condition.type === 'comparison' && condition.operator === '=') sides = [condition.left, condition.right];
  const subject = sides.find((side) => side.type === 'path');
  const literal = sides.find((side) => side.type === 'string' || side.type === 'number');
  if (!subject || !literal || subject.from !== 'context' || subject.steps.length !== 1) return undefined;
  const name = subject.steps[0].predicates.length === 0 ? nameOf(subject.steps[0]) : undefined;
  return name && { ...name, value: String(literal.value) };
}
