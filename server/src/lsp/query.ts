import type { CancellationToken } from 'vscode-languageserver';
import { type Dialect, type EditParams, PATH_STYLES, type Question, type TableQuestion } from '../protocol';
import { hasXmlExtension } from '../shared/file-names';
import { onOneLine } from '../query/one-line';
import { messagesIn } from '../tasks/messages';
import { completeTask, queryTask, rangesTask } from '../tasks/query';
import { hintsOf, withSettings } from '../tasks/questions';
import type { Task } from '../tasks/task';
import { OpenDocument } from './documents';
import { accessFor } from './file-access';
import { requireOneOf, requireStrings } from './params';
import { Server } from './server';

export function serveQueries(server: Server): void {
  server.handle(
    'xen/query',
    async (params, token) => {
      requireStrings(params, 'uri', 'expression');
      requireOneOf(params.pathStyle ?? 'auto', 'pathStyle', ['auto', ...PATH_STYLES]);
      const document = server.documents.get(params);
      const isMeantAsXml = document instanceof OpenDocument ? document.claimsToBeXml : hasXmlExtension(document.uri);
      const messages = messagesIn(document.tree, isMeantAsXml, params.within);
      return { ...(await ask(server, queryTask, params, token)), ...(messages && { messages }) };
    },
    (error, params) => {
      const open = server.documents.open(params.uri);
      const document = { wellFormed: open?.tree.wellFormed ?? false, version: open?.version ?? null };
      return { dialect: dialectOf(params), total: 0, items: [], ...hintsOf([]), corrections: [], error, ...document };
    },
  );
  server.handleOrRefuse('xen/ranges', { ranges: [], total: 0, version: null }, (params, token) =>
    ask(server, rangesTask, params, token),
  );
  server.handle(
    'xen/complete',
    (params, token) => ask(server, completeTask, params, token),
    (_, params) => ({ dialect: dialectOf(params), items: [] }),
  );
  server.handle('xen/oneLine', (params) => {
    requireStrings(params, 'expression');
    return { expression: onOneLine(params.expression, params.isGroovy === true) };
  });
}

/** Performs a task on the document that a question names, and adds the version that answered. */
export async function ask<Params extends Question, Result>(
  server: Server,
  task: Task<NoInfer<Params>, Result>,
  question: Params,
  token: CancellationToken,
): Promise<Result & { version: number | null }> {
  requireStrings(question, 'uri', 'expression');
  const document = server.documents.get(question);
  const { version } = document;
  const { operation, added = [] } = question as Partial<EditParams & TableQuestion>;
  const computed = operation?.kind === 'setFrom' ? operation.expression : added.join(' ');
  const access = accessFor(server, { ...question, expression: `${question.expression} ${computed}` });
  const params = withSettings({ ...question, access }, server.settings.of(question.uri));
  return { ...(await server.perform(task, document, params, token)), version };
}

function dialectOf({ dialect }: Question): Dialect {
  return !dialect || dialect === 'auto' ? 'xpath' : dialect;
}
