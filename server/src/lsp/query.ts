// Queries on one document, and what they may read beside it.
import { dirname } from 'node:path';
import { readBytes, realPathOf, stampOf, statsOf } from '../files/read';
import { type CompleteResult, type Dialect, type EditParams, PATH_STYLES } from '../protocol';
import type { Question, TableQuestion } from '../protocol';
import { onOneLine } from '../query/one-line';
import { mayReadFiles } from '../shared/expressions';
import { hasXmlExtension } from '../shared/file-names';
import type { FileAccess } from '../tasks/file-loader';
import { completeTask, queryTask, rangesTask } from '../tasks/query';
import { hintsOf, messagesIn } from '../tasks/questions';
import type { Task } from '../tasks/task';
import { unlessRefused, XenError } from '../tree/errors';
import { OpenDocument, pathOf } from './documents';
import { requireOneOf, requireStrings } from './params';
import type { Server } from './server';

const compared = new WeakMap<OpenDocument, { stamp: string; isSaved: boolean }>();

export function serveQueries(server: Server): void {
  server.handle(
    'xen/query',
    async (params, signal) => {
      requireStrings(params, 'uri', 'expression');
      requireOneOf(params.pathStyle ?? 'auto', 'pathStyle', ['auto', ...PATH_STYLES]);
      const document = server.documents.get(params);
      const isMeantAsXml = document instanceof OpenDocument ? document.claimsToBeXml : hasXmlExtension(document.uri);
      const messages = messagesIn(document.tree, isMeantAsXml, params.within);
      return { ...(await ask(server, queryTask, params, signal)), ...(messages && { messages }) };
    },
    (error, params) => {
      const open = server.documents.open(params.uri);
      const document = { wellFormed: open?.tree.wellFormed ?? false, version: open?.version ?? null };
      return { dialect: dialectOf(params), total: 0, items: [], ...hintsOf([]), corrections: [], error, ...document };
    },
  );
  server.handleOrRefuse('xen/ranges', { ranges: [], total: 0, version: null }, (params, signal) =>
    ask(server, rangesTask, params, signal),
  );
  const noOffers = (_: unknown, params: Question): CompleteResult => ({ dialect: dialectOf(params), items: [] });
  server.handle('xen/complete', (params, signal) => ask(server, completeTask, params, signal), noOffers);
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
  signal: AbortSignal,
): Promise<Result & { version: number | null }> {
  requireStrings(question, 'uri', 'expression');
  const version = question.together ? null : server.documents.versionOf(question.uri);
  const { operation, added = [] } = question as Partial<EditParams & TableQuestion>;
  const computed = operation?.kind === 'setFrom' ? operation.expression : added.join(' ');
  const access = accessFor(server, { ...question, expression: `${question.expression} ${computed}` });
  return { ...(await server.performOn(task, { ...question, access }, signal)), version };
}

function dialectOf({ dialect }: Question): Dialect {
  return !dialect || dialect === 'auto' ? 'xpath' : dialect;
}

export function accessFor(server: Server, question: Omit<Question, 'uri'>): FileAccess | undefined {
  const { expression, queryUri, together, html } = question;
  if (!together && !mayReadFiles(expression)) return undefined;
  const { settings, documents } = server;
  const unsaved = new Map<string, string>();
  for (const document of documents.allOpen()) {
    const path = pathOf(document.uri);
    if (path && !isSaved(document, path)) unsaved.set(realPathOf(path), document.text);
  }
  const queryPath = queryUri && pathOf(queryUri);
  return {
    folders: workspaceFoldersOf(server),
    base: queryPath && dirname(queryPath),
    unsaved,
    together: together && { html, files: pathsOf(together).map((path) => ({ path })) },
    isConfined: true,
    isUntrusted: settings.general.untrusted,
  };
}

export function workspaceFoldersOf({ settings, client }: Server): string[] {
  const roots = settings.folders.length === 0 && client.rootUri ? [client.rootUri] : settings.folders;
  return roots.flatMap((uri) => pathOf(uri) ?? []);
}

function pathsOf(uris: string[]): string[] {
  const paths = Array.isArray(uris) ? uris.flatMap((uri) => pathOf(uri) ?? []) : [];
  if (paths.length === 0 || paths.length < uris.length) throw new XenError('Only files on disk can be asked together.');
  return paths;
}

/** LSP does not tell, and a worker should not be sent the text of every open document. */
function isSaved(document: OpenDocument, path: string): boolean {
  const stamp = `${document.version} ${stampOf(statsOf(path))}`;
  if (compared.get(document)?.stamp !== stamp) {
    const onDisk = statsOf(path)?.isFile() ? unlessRefused(() => readBytes(path).toString()) : undefined;
    compared.set(document, { stamp, isSaved: onDisk === document.text });
  }
  return compared.get(document)!.isSaved;
}
