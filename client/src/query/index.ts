import * as vscode from 'vscode';
import { registerCommand, setContext } from '../common/commands';
import { activeEditor, activeSource, holdsXml, type Source } from '../common/documents';
import type { XenClient } from '../server/xen-client';
import { queryByExample } from './example';
import { QueryMemory } from './memory';
import { QueryBox, type QueryBoxOptions } from './query-box';
import { Search } from './search';
import type { Query } from './types';

export type { Query } from './types';

/** The argument of `xen.queryPath`. Menus pass the document's URI instead. */
interface QueryPathArgument extends Omit<Partial<Query>, 'context'> {
  uri?: string | vscode.Uri;
}

let openBox: QueryBox | undefined;

export function registerQuery(context: vscode.ExtensionContext, client: XenClient): void {
  registerCommand(context, 'xen.queryPath', (argument: QueryPathArgument | vscode.Uri = {}) => {
    const { uri, ...query } = argument instanceof vscode.Uri ? { uri: argument } : argument;
    void open(context, client, uri ? sourceOf(uri) : activeSource(), query);
  });
  registerCommand(context, 'xen.completeQuery', () => openBox?.complete());
  registerCommand(context, 'xen.queryByExample', () =>
    queryByExample(client, activeEditor().document, activeEditor().selections),
  );
  registerCommand(context, 'xen.selectSimilar', () =>
    queryByExample(client, activeEditor().document, [activeEditor().selection]),
  );
}

/**
 * Asks the user for a query. Matches and completions come from `uri`, or else from the XML in the active editor;
 * with neither, the box is a plain input that offers recent queries.
 */
export function askQuery(
  context: vscode.ExtensionContext,
  client: XenClient,
  { title, uri, ...query }: QueryPathArgument & Pick<QueryBoxOptions, 'isSample'> & { title: string },
): Promise<Query | undefined> {
  const editor = vscode.window.activeTextEditor;
  const sample = uri ?? (editor && holdsXml(editor.document) ? editor.document.uri : undefined);
  return open(context, client, sample ? sourceOf(sample) : undefined, { ...query, purpose: title });
}

async function open(
  context: vscode.ExtensionContext,
  client: XenClient,
  source: Source | undefined,
  options: QueryBoxOptions,
): Promise<Query | undefined> {
  void openBox?.cancel();
  const box = new QueryBox(new QueryMemory(context.workspaceState), source && new Search(client, source), options);
  setOpenBox(box);
  const query = await box.closed;
  if (openBox === box) setOpenBox(undefined);
  return query;
}

function setOpenBox(box: QueryBox | undefined): void {
  openBox = box;
  setContext('xen.inQueryBox', box !== undefined);
}

function sourceOf(uri: string | vscode.Uri): Source {
  const parsed = typeof uri === 'string' ? vscode.Uri.parse(uri) : uri;
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  return { uri: parsed, editor: editors.find((editor) => editor?.document.uri.toString() === parsed.toString()) };
}
