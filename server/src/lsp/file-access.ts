// What a query in the editor may read.
import { dirname } from 'node:path';
import { unlessRefused } from '../files/file-errors';
import { readBytes, realPathOf, stampOf, statsOf } from '../files/read';
import { mayReadFiles } from '../shared/expressions';
import type { FileAccess } from '../tasks/file-loader';
import { type OpenDocument, pathOf } from './documents';
import type { Server } from './server';

const compared = new WeakMap<OpenDocument, { stamp: string; isSaved: boolean }>();

/** `queryUri` is that of the query's file or sheet. */
export function accessFor(server: Server, expression: string, queryUri?: string): FileAccess | undefined {
  if (!mayReadFiles(expression)) return undefined;
  const { settings, documents, client } = server;
  const roots = settings.folders.length === 0 && client.rootUri ? [client.rootUri] : settings.folders;
  const unsaved = new Map<string, string>();
  for (const document of documents.allOpen()) {
    const path = pathOf(document.uri);
    if (path && !isSaved(document, path)) unsaved.set(realPathOf(path), document.text);
  }
  const folders = roots.flatMap((uri) => pathOf(uri) ?? []);
  const queryPath = queryUri && pathOf(queryUri);
  return {
    folders,
    base: queryPath && dirname(queryPath),
    unsaved,
    isConfined: true,
    isUntrusted: settings.general.untrusted,
  };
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
