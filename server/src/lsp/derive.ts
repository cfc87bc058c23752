// What is made from a part of one document: a query by example, code, portable XPath, and XML on its own.
import type { Input } from '../codegen/query-code/input';
import { inputOf } from '../files/code-input';
import { CODE_TARGETS, TEST_TARGETS } from '../protocol';
import { assertionsTask, codeTask, exampleTask, portableTask } from '../tasks/derive';
import { extractTask } from '../tasks/extract';
import { withSettings } from '../tasks/questions';
import { XenError } from '../tree/xen-error';
import { pathOf, type XmlDocument } from './documents';
import { requireOneOf, requirePosition, requireRange, requireStrings } from './params';
import { ask } from './query';
import { Server } from './server';

export function serveDerivations(server: Server): void {
  const inputFor = ({ uri, tree }: XmlDocument, file?: string): Input =>
    inputOf(pathOf(uri), { html: tree.readAs === 'html' }, file, server.documents.open(uri)?.text);
  server.handleOrRefuse('xen/example', { expression: '' }, async (params, token) => {
    requireStrings(params, 'uri');
    const positions = Array.isArray(params.positions) ? params.positions : [];
    for (const position of positions.length > 0 ? positions : [undefined]) requirePosition(position);
    const question = withSettings(params, server.settings.of(params.uri));
    return { expression: await server.perform(exampleTask, server.documents.get(params), question, token) };
  });
  server.handleOrRefuse('xen/code', { code: '', warnings: [] }, (params, token) => {
    requireStrings(params, 'uri');
    if (params.position) requirePosition(params.position);
    else requireStrings(params, 'expression');
    if (!CODE_TARGETS.includes(params.target)) {
      throw new XenError(`The target must be one of ${CODE_TARGETS.join(', ')}.`);
    }
    const document = server.documents.get(params);
    const input = inputFor(document, params.file);
    const asked = { ...params, expression: params.expression ?? '', input, access: undefined };
    return server.perform(codeTask, document, withSettings(asked, server.settings.of(params.uri)), token);
  });
  server.handleOrRefuse('xen/assertions', { code: '', warnings: [] }, (params, token) => {
    requireStrings(params, 'uri');
    requireOneOf(params.target, 'target', TEST_TARGETS);
    for (const range of params.ranges?.length > 0 ? params.ranges : [undefined]) requireRange(range);
    const document = server.documents.get(params);
    return server.perform(assertionsTask, document, { ...params, input: inputFor(document, params.file) }, token);
  });
  server.handleOrRefuse('xen/portable', { expression: '' }, (params, token) =>
    ask(server, portableTask, params, token),
  );
  server.handleOrRefuse('xen/extract', { xml: '', warnings: [] }, (params, token) => {
    requireStrings(params, 'uri');
    requireRange(params.range);
    const languageId = server.documents.open(params.uri)?.languageId ?? '';
    return server.perform(extractTask, server.documents.get(params), { ...params, languageId }, token);
  });
}
