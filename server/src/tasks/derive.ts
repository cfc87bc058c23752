// What is made from the nodes of one document: a query by example, and code.
import { nodesIn } from '../codegen/assertions/assertions';
import { writeTest } from '../codegen/assertions/write-test';
import type { Input } from '../codegen/query-code/program';
import { codeForNode, codeForQuery, portableXPath } from '../codegen/query-code/write-code';
import { pathForExamples } from '../paths/example';
import { subjectAt } from '../paths/path-writer';
import type { AssertionsParams, CodeParams, CodeResult, ExampleParams, Position, Question } from '../protocol';
import type { NamespaceOptions } from '../query/namespaces';
import { XenError } from '../tree/errors';
import { DOCUMENT, type NodeId } from '../tree/node';
import { Tree } from '../tree/tree';
import { queryOf } from './questions';
import { newTask } from './task';

export const exampleTask = newTask('example', (tree, params: ExampleParams & NamespaceOptions) => {
  const { positions, namespaces, strictNamespaces } = params;
  const examples = positions.map((position) => nodeAt(tree, position));
  return { expression: pathForExamples(tree, examples, { namespaces, strictNamespaces }) };
});

export const codeTask = newTask<CodeParams & Question & { input: Input }, CodeResult>('code', (tree, params) => {
  const { target, position, namespaces, strictNamespaces, input } = params;
  if (!position) return codeForQuery(queryOf(tree, params), target, input);
  return codeForNode({ tree, namespaces, strictNamespaces }, nodeAt(tree, position), target, input);
});

export const assertionsTask = newTask<AssertionsParams & { input: Input }, CodeResult>('assertions', (tree, params) => {
  const nodes = params.ranges.flatMap((range) => nodesIn(tree, tree.lines.spanOf(range)));
  return writeTest(tree, nodes, params.target, params.input);
});

export const portableTask = newTask('portable', (tree, question: Question) => portableXPath(queryOf(tree, question)));

function nodeAt(tree: Tree, position: Position): NodeId {
  if (tree.limitError !== undefined) throw new XenError(tree.limitError);
  const node = subjectAt(tree, tree.lines.offsetAt(position));
  if (node === DOCUMENT) throw new XenError(`The cursor on line ${position.line + 1} is not on a node.`);
  return node;
}
