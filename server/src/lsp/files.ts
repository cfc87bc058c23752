import { type CancellationToken, ProgressType } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { decode } from '../files/decode';
import { findInFolder, withoutAliases } from '../files/find';
import { findInArchive } from '../files/find-named';
import { readContent, statsOf } from '../files/read';
import type { FileAnswer, FilesQuestion, QueryFilesParams, QueryFilesResult } from '../protocol';
import { errorInExpression } from '../query/check-expression';
import { answerTask } from '../tasks/files';
import { type Asked, withSettings } from '../tasks/questions';
import { XenError } from '../tree/xen-error';
import { signalOf } from './cancellation';
import { pathOf } from './documents';
import { accessFor } from './file-access';
import { requireStrings, requireUris } from './params';
import { Server } from './server';
import { answerOf, runOnDocuments } from './run-on-documents';

const BATCH_MS = 100;
const ANSWERS = new ProgressType<FileAnswer[]>();

export function serveFiles(server: Server): void {
  server.handle('xen/findFiles', async (params, token) => {
    requireStrings(params, 'folder');
    const [folder, root] = [params.folder, params.root ?? params.folder].map((uri) => URI.parse(uri).fsPath);
    const search = { ...params, root, hidden: true, signal: signalOf(token) };
    const isArchive = statsOf(folder)?.isFile();
    const found = isArchive
      ? findInArchive(folder, '', { html: params.html, hidden: true })
      : await findInFolder(folder, search);
    // A query on `archive!/` says why it could not be listed.
    const [files, unreadable] = [found.files, found.faults ? [`${folder}!/`] : found.unreadable];
    const uriOf = (path: string): string => URI.file(path).toString();
    return {
      uris: (params.followSymlinks ? withoutAliases(files) : files).map(uriOf),
      ...(unreadable.length > 0 && { unreadable: unreadable.map(uriOf) }),
    };
  });
  server.handleOrRefuse('xen/queryFiles', { files: [] }, (params, token) => queryFiles(server, params, token));
  server.handleOrRefuse('xen/unpack', { text: '' }, (params) => {
    requireStrings(params, 'uri');
    const path = pathOf(params.uri);
    if (!path) throw new XenError('Only a file on disk can be unpacked.');
    return { text: decode(readContent(path).bytes, { fileName: path }).text };
  });
}

async function queryFiles(
  server: Server,
  params: QueryFilesParams,
  token: CancellationToken,
): Promise<QueryFilesResult> {
  const { uris, html, together, partialResultToken } = params;
  const questionFor = questionsOf(server, params);
  const error = errorInExpression(params);
  if (error) return { files: [], error };

  const files: FileAnswer[] = [];
  const send = (): void => {
    if (partialResultToken === undefined || files.length === 0) return;
    void server.connection.sendProgress(ANSWERS, partialResultToken, files.splice(0));
  };
  const timer = setInterval(send, BATCH_MS);
  try {
    const visits = uris.map((uri) => ({
      uri,
      params: [{ ...questionFor(uri), limit: 1, explains: uris.length === 1 }],
    }));
    for await (const [{ uri }, [report]] of runOnDocuments(server, answerTask, visits, token, { html, together }))
      files.push(answerOf(uri, report));
  } finally {
    clearInterval(timer);
    send();
  }
  return { files };
}

/** The question for each file, under its folder's settings. Without the list of files, which each job would otherwise carry. */
export function questionsOf(server: Server, params: FilesQuestion): (uri: string) => Asked {
  requireStrings(params, 'expression');
  const { uris, expression, dialect, context, within, namespaces, strictNamespaces, variables } = params;
  requireUris(uris);
  const access = uris.length > 0 ? accessFor(server, params) : undefined;
  const question = { expression, dialect, context, within, namespaces, strictNamespaces, variables, access };
  return (uri) => withSettings(question, server.settings.of(uri));
}
