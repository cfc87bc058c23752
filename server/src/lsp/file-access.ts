// What a query in the editor may read.
import { dirname } from 'node:path';
import { unlessRefused } from '../files/file-errors';
import { readBytes, realPathOf, stampOf, statsOf } from '../files/read';
import type { Question } from '../protocol';
import { mayReadFiles } from '../shared/expressions';
import type { FileAccess } from '../tasks/file-loader';
import { XenError } from '../tree/xen-error';
import { type OpenDocument, pathOf } from './documents';
import type { Server } from './server';

const compared = new WeakMap<OpenDocument, { stamp: string; isSaved: boolean }>();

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
