// What is made from the nodes of one document: a query by example, and code.
import { posix } from 'node:path';
import { URI } from 'vscode-uri';
import { subjectAt } from '../../paths/path-writer';
import { CODE_TARGETS, type CodeParams, type CodeResult, type ExampleParams, type Position } from '../../protocol';
import type { NamespaceOptions } from '../../query/namespaces';
import { DOCUMENT, type NodeId } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import { XenError } from '../../tree/xen-error';
import { codeForNode, codeForQuery } from '../../workbench/code/write-code';
import { pathForExamples } from '../../workbench/example';
import type { Feature, Task } from '../feature';
import { requirePosition, requireStrings } from '../params';
import { queryOf, withSettings } from '../questions';

const exampleTask: Task<ExampleParams & NamespaceOptions, string> = {
  name: 'example',
  run(tree, { positions, namespaces, strictNamespaces }) {
    const examples = positions.map((position) => nodeAt(tree, position));
    return pathForExamples(tree, examples, { namespaces, strictNamespaces });
  },
};

const codeTask: Task<CodeParams & { expression: string }, CodeResult> = {
  name: 'code',
  run(tree, params) {
    const {
      target,
      position,
      namespaces,
      strictNamespaces,
      file = posix.basename(URI.parse(params.uri).path),
    } = params;
    if (!position) return codeForQuery(queryOf(tree, params), target, file);
    return codeForNode({ tree, namespaces, strictNamespaces }, nodeAt(tree, position), target, file);
  },
};

export const deriveFeature: Feature = {
  tasks: [exampleTask, codeTask],
  register(server) {
    server.handle(
      'xen/example',
      async (params, token) => {
        requireStrings(params, 'uri');
        const positions = Array.isArray(params.positions) ? params.positions : [];
        for (const position of positions.length > 0 ? positions : [undefined]) requirePosition(position);
        const { tree } = server.documents.get(params.uri);
        const { namespaces, strictNamespaces } = server.settings;
        return {
          expression: await server.perform(exampleTask, tree, { ...params, namespaces, strictNamespaces }, token),
        };
      },
      (error) => ({ expression: '', error }),
    );
    server.handle(
      'xen/code',
      (params, token) => {
        requireStrings(params, 'uri');
        if (params.position) requirePosition(params.position);
        else requireStrings(params, 'expression');
        if (!CODE_TARGETS.includes(params.target)) {
          throw new XenError(`The target must be one of ${CODE_TARGETS.join(', ')}.`);
        }
        const question = withSettings({ ...params, expression: params.expression ?? '' }, server.settings);
        return server.perform(codeTask, server.documents.get(params.uri).tree, question, token);
      },
      (error) => ({ code: '', warnings: [], error }),
    );
  },
};

function nodeAt(tree: Tree, position: Position): NodeId {
  if (tree.refusal !== undefined) throw new XenError(tree.refusal);
  const node = subjectAt(tree, tree.lines.offsetAt(position));
  if (node === DOCUMENT) throw new XenError(`The cursor on line ${position.line + 1} is not on a node.`);
  return node;
}
