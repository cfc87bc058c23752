// `'**'.findAll { ... }` is GPath's `//`. Elements that the closure's first test rules out are never visited.
import { nodesNamed } from '../../tree/name-index';
import { Kind } from '../../tree/node';
import { unlessFailing } from './errors';
import type { Compiler, LinkEvaluator } from './evaluation';
import { conjunctsOf, testOf } from './joins';
import { type Call, type Chain, type Expression, type Link, withAllParts } from './syntax/ast';
import { Nodes } from './values/nodes';
import { type Closure, isPathResult, isTrue } from './values/value';

const NAME = 'name()';

/** Elements that are known to pass the test of `search`, which is a findAll or a count. */
export class PassingNodes extends Nodes {
  constructor(
    readonly search: Call,
    { slurper, ids }: Nodes,
  ) {
    super(slurper, ids, 'list');
  }
}

interface Candidates {
  /** In document order, all elements that pass and maybe others. Empty if the test cannot narrow them. */
  elements: Int32Array;
  allPass: boolean;
}

/** Gives `plain` itself unless the link and the next are a search that can be narrowed. */
export function compileSearch(compiler: Compiler, [link, next]: Link[], plain: LinkEvaluator): LinkEvaluator {
  const isDeep = link.type === 'property' ? link.name === '**' : link.type === 'call' && link.name === 'depthFirst';
  if (!isDeep || link.dot === '*.' || next?.type !== 'call' || next.dot === '*.') return plain;
  const closure = testOf(next);
  if (!closure) return plain;
  const { result } = closure.body;
  const [firstTest] = conjunctsOf(result);
  const uses = usesOf(closure.parameters[0], firstTest);
  const { cursor = Infinity, start: root } = compiler.evaluation;
  if (uses.length === 0 || cursor < firstTest.end) return plain;
  const test = compiler.closure({ ...closure, body: { ...closure.body, result: firstTest } })();
  const isWholeTest = firstTest === result && (next.name === 'findAll' || next.name === 'count');
  let candidates: Candidates | undefined;
  return (receiver) => {
    if (!isPathResult(receiver)) return plain(receiver);
    candidates ??= subjectOf(uses[0]) === NAME ? byName(root, test) : byStep(root, test, uses);
    // With no candidates at all, the whole walk finds out why.
    if (candidates.elements.length === 0) return plain(receiver);
    const list = receiver.with(receiver.selfAndDescendantsAmong(candidates.elements), 'list');
    return isWholeTest && candidates.allPass ? new PassingNodes(next, list) : list;
  };
}

function subjectOf({ links: [link] }: Chain): string | undefined {
  if (link?.dot === '*.') return undefined;
  if (link?.type === 'call') return link.name === 'name' ? NAME : undefined;
  return link?.type === 'property' && !/[*:(]|^\./.test(link.name) ? link.name : undefined;
}

/** The chains that start at the parameter. Empty if they differ in their first link, or another variable is read. */
function usesOf(parameter: string, test: Expression): Chain[] {
  const parts = withAllParts(test);
  const uses = parts.filter(
    (part): part is Chain => part.type === 'chain' && part.head.type === 'variable' && part.head.name === parameter,
  );
  const variables = parts.filter(({ type }) => type === 'variable' || type === 'closure' || type === 'print');
  const subjects = new Set(uses.map(subjectOf));
  return uses.length === variables.length && subjects.size === 1 && !subjects.has(undefined) ? uses : [];
}

/** Undefined if the test fails with an error, which the real walk must then meet. */
function tryTest(test: Closure, nodes: Nodes): boolean | undefined {
  return unlessFailing(() => isTrue(test.call(nodes)));
}

function byName(root: Nodes, test: Closure): Candidates {
  const names = root.tree.names.all.filter(({ kind }) => kind === Kind.Element);
  const results = names.map(({ local }) => tryTest(test, root.with([], 'many', local)));
  const possible = names.filter((_, at) => results[at] !== false);
  return { elements: nodesNamed(root.tree, possible), allPass: !results.includes(undefined) };
}

/** An element without the step's child or attribute tests like an empty path, so one call can rule all of them out. */
function byStep(root: Nodes, test: Closure, uses: Chain[]): Candidates {
  const subject = subjectOf(uses[0])!;
  if (tryTest(test, root.with([], 'none')) !== false) return { elements: new Int32Array(), allPass: false };
  const { parents } = root.tree.columns;
  const owners = root.slurper.step(subject).all.map((node) => parents[node]);
  if (!subject.startsWith('@'))
    return { elements: owners.sort().filter((node, at) => node !== owners[at - 1]), allPass: false };
  const asksOnlyPresence = uses.every(
    ({ links: [, next] }) => next?.type === 'call' && next.dot === '.' && ['size', 'isEmpty'].includes(next.name),
  );
  const allPass = asksOnlyPresence && owners.length > 0 && tryTest(test, root.with([owners[0]], 'one')) === true;
  return { elements: owners, allPass };
}
