// `'**'.findAll { ... }` is GPath's `//`. Where the closure's first test rules out most elements, they are never visited.
import { nodesNamed } from '../../tree/name-index';
import { Kind, type NodeId } from '../../tree/node';
import { lowerBound } from '../../tree/sorted';
import { XenError } from '../../tree/xen-error';
import type { LinkEvaluator } from './chains';
import type { Compiler } from './compiler';
import { withAllParts, type ClosureLiteral, type Expression, type Link } from './syntax/ast';
import type { Nodes } from './values/nodes';
import { isPathResult, isTrue, type Closure } from './values/value';

/** They ignore the members that fail their test. */
const SEARCHES = ['find', 'findAll', 'any', 'count'];

/** Gives `plain` itself unless the two links are a search that can be narrowed. */
export function compileSearch(
  compiler: Compiler,
  link: Link,
  next: Link | undefined,
  plain: LinkEvaluator,
): LinkEvaluator {
  const isDeep = link.type === 'property' ? link.name === '**' : link.type === 'call' && link.name === 'depthFirst';
  if (!isDeep || link.dot === '*.' || next?.type !== 'call' || next.dot === '*.' || !SEARCHES.includes(next.name))
    return plain;
  const [closure] = next.args;
  if (closure?.type !== 'closure' || closure.parameters.length > 1 || closure.body.definitions.length > 0) return plain;
  const { result } = closure.body;
  const firstTest = result.type === 'operation' && result.rest[0].operator === '&&' ? result.first : result;
  const subject = subjectOf(firstTest, closure);
  const { cursor, start: root } = compiler.evaluation;
  if (!subject || (cursor && cursor < firstTest.end)) return plain;
  const test = compiler.closure({ ...closure, body: { definitions: [], result: firstTest } });
  let candidates: Int32Array | undefined;
  return (receiver) => {
    if (!isPathResult(receiver)) return plain(receiver);
    candidates ??= findCandidates(root, subject, test);
    // With no candidates at all, the whole walk finds out why.
    return candidates.length === 0 ? plain(receiver) : receiver.with(inside(receiver, candidates), 'list');
  };
}

/** `name()` or a step, if that is all that the test reads of the parameter, and it reads no other variable. */
function subjectOf(test: Expression, { parameters: [parameter] }: ClosureLiteral): string | undefined {
  const parts = withAllParts([test]);
  const subjects = parts.flatMap((part) => {
    if (part.type !== 'chain' || part.head.type !== 'variable' || part.head.name !== parameter) return [];
    const [link] = part.links;
    if (link?.type === 'call') return link.name === 'name' && link.dot !== '*.' ? ['name()'] : [];
    return link?.type === 'property' && link.dot !== '*.' && !/[*:(]|^\./.test(link.name) ? [link.name] : [];
  });
  const variables = parts.filter(({ type }) => type === 'variable' || type === 'closure');
  return subjects.length === variables.length && new Set(subjects).size === 1 ? subjects[0] : undefined;
}

/** In document order, a superset of the elements that pass; none if the test cannot narrow them. */
function findCandidates(root: Nodes, subject: string, test: Closure): Int32Array {
  const { tree } = root;
  const mayPass = (nodes: Nodes): boolean => {
    try {
      return isTrue(test.call(nodes));
    } catch (error) {
      if (error instanceof XenError) return true;
      throw error;
    }
  };
  if (subject === 'name()') {
    const names = tree.names.all.filter(
      ({ kind, local }) => kind === Kind.Element && mayPass(root.with([], 'many', local)),
    );
    return nodesNamed(tree, names);
  }
  // All elements without that child or attribute fare as no element does.
  if (mayPass(root.with([], 'none'))) return new Int32Array();
  const owners = root.slurper.step(subject).all.map((node) => tree.parent(node));
  return owners.sort().filter((node, at) => node !== owners[at - 1]);
}

function inside({ ids, tree }: Nodes, candidates: Int32Array): ArrayLike<NodeId> {
  const runs = Array.from(ids, (node) =>
    candidates.subarray(lowerBound(candidates, node), lowerBound(candidates, tree.subtreeEnd(node))),
  );
  return runs.length === 1 ? runs[0] : runs.flatMap((run) => Array.from(run));
}
