// What is made from a part of one document: a query by example, code, portable XPath, and XML on its own.
import type { Input } from '../codegen/query-code/program';
import { inputOf } from '../files/code-input';
import { CODE_TARGETS, type DocumentParams, TEST_TARGETS } from '../protocol';
import { assertionsTask, codeTask, exampleTask, portableTask } from '../tasks/derive';
import { extractTask } from '../tasks/extract';
import { XenError } from '../tree/errors';
import { pathOf } from './documents';
import { requireEach, requireOneOf, requirePosition, requireRange, requireStrings } from './params';
import { ask } from './query';
import type { Server } from './server';

export function serveDerivations(server: Server): void {
  const inputFor = (params: DocumentParams & { file?: string }): Input => {
    const { uri, tree } = server.documents.get(params);
    return inputOf(pathOf(uri), { html: tree.readAs === 'html' }, params.file, server.documents.open(uri)?.text);
  };
  server.handleOrRefuse('xen/example', { expression: '' }, (params, signal) => {
    requireEach(params?.positions, requirePosition);
    return server.performOn(exampleTask, params, signal);
  });
  server.handleOrRefuse('xen/code', { code: '', warnings: [] }, (params, signal) => {
    if (params?.position) requirePosition(params.position);
    else requireStrings(params, 'expression');
    if (!CODE_TARGETS.includes(params.target))
      throw new XenError(`The target must be one of ${CODE_TARGETS.join(', ')}.`);
    const asked = { ...params, expression: params.expression ?? '', input: inputFor(params), access: undefined };
    return server.performOn(codeTask, asked, signal);
  });
  server.handleOrRefuse('xen/assertions', { code: '', warnings: [] }, (params, signal) => {
    requireOneOf(params?.target, 'target', TEST_TARGETS);
    requireEach(params.ranges, requireRange);
    return server.performOn(assertionsTask, { ...params, input: inputFor(params) }, signal);
  });
  server.handleOrRefuse('xen/portable', { expression: '' }, (params, signal) =>
    ask(server, portableTask, params, signal),
  );
  server.handleOrRefuse('xen/extract', { xml: '', warnings: [] }, (params, signal) => {
    requireStrings(params, 'uri');
    requireRange(params.range);
    const languageId = server.documents.open(params.uri)?.languageId ?? '';
    return server.performOn(extractTask, { ...params, languageId }, signal);
  });
}
