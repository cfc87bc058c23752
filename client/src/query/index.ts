import * as vscode from 'vscode';
import { hasArchiveExtension } from '../../../server/src/shared/file-names';
import { registerCommands, setContext, withBusyBox } from '../common/commands';
import { activeEditor, activeSource, holdsXml, isStylesheet, nodeAt, type Source } from '../common/documents';
import { ownSelection } from '../common/jumps';
import { fromRange } from '../common/ranges';
import { client } from '../server/xen-client';
import { LastXml } from './last-xml';
import { QueryBox, type QueryBoxOptions } from './query-box';
import { Search } from './search';
import { selectedExpression } from './selected-expression';
import type { Query } from './types';

/** The argument of `xen.queryPath`. Menus pass the document's URI instead. */
interface QueryPathArgument extends Partial<Query> {
  uri?: string | vscode.Uri;
}

let openBox: QueryBox | undefined;

export function registerQuery(context: vscode.ExtensionContext): void {
  const lastXml = new LastXml(context);
  // Even a box that is shown at once takes a trip between two processes. So in an editor the key binding first opens
  // Go to Line, which is VS Code's own and takes the keyboard from the document until this box replaces it.
  const queryPath = async (argument: QueryPathArgument | vscode.Uri = {}): Promise<void> => {
    const { uri, ...query }: QueryPathArgument = argument instanceof vscode.Uri ? { uri: argument } : argument;
    const source = uri ? sourceOf(uri) : activeSource();
    const { editor } = source;
    if (!editor && hasArchiveExtension(source.uri.path))
      return vscode.commands.executeCommand('xen.queryArchive', source.uri, query);
    const selecting = editor && query.expression === undefined ? selectedExpression(editor) : undefined;
    const openOnSource = (): void => {
      if (editor) lastXml.noteQueried(editor);
      void open(context, source, query);
    };
    if (!editor || !selecting) return openOnSource();
    await withBusyBox(async () => {
      const selected = await selecting;
      if (!selected) return openOnSource();
      const subject = (await lastXml.show()) ?? (isStylesheet(editor.document) ? source : undefined);
      if (!subject) throw new Error('Open the XML to query first, and then run Query Path on the selected expression.');
      void open(context, subject, { ...query, ...selected, within: undefined });
    });
  };
  registerCommands(context, {
    'xen.queryPath': queryPath,
    'xen.completeQuery': () => openBox?.complete(),
    'xen.copyActiveValue': () => openBox?.copyValue(),
    'xen.showQueryResults': () => openBox?.showResults(),
    'xen.queryByExample': () => withBusyBox(() => queryByExample()),
    'xen.selectSimilar': () => withBusyBox(() => queryByExample(1)),
  });
}

/** Opens the query box with a path for the nodes at the first `count` selections, or at all of them. */
async function queryByExample(count?: number): Promise<void> {
  const { document, selections } = activeEditor();
  const uri = document.uri.toString();
  const positions = selections.slice(0, count).map((selection) => nodeAt(document, selection).position);
  const { expression } = await client.requestOrThrow('xen/example', { uri, positions });
  // The selections are the examples, and no limit.
  await vscode.commands.executeCommand('xen.queryPath', { expression, uri, within: undefined });
}

/**
 * Asks the user for a query. Matches and completions come from `uri`, or else from the XML in the active editor;
 * with neither, the box is a plain input that offers recent queries.
 */
export function askQuery(
  context: vscode.ExtensionContext,
  { uri, ...options }: QueryBoxOptions & Pick<QueryPathArgument, 'uri'> & { purpose: string },
): Promise<Query | undefined> {
  const editor = vscode.window.activeTextEditor;
  const sample = uri ?? (editor && holdsXml(editor.document) ? editor.document.uri : undefined);
  return open(context, sample ? sourceOf(sample) : undefined, options);
}

async function open(
  context: vscode.ExtensionContext,
  source: Source | undefined,
  options: QueryBoxOptions,
): Promise<Query | undefined> {
  void openBox?.cancel();
  const search = source && new Search(source, limitOf(source, options), options.findFiles);
  const box = new QueryBox(context.workspaceState, search, options);
  setOpenBox(box);
  const query = await box.closed;
  if (openBox === box) setOpenBox(undefined);
  return query;
}

/** The selection, unless the caller has said which limit it wants, or that it wants none. */
function limitOf({ editor }: Source, options: QueryBoxOptions): Query['within'] {
  if (options.findFiles) return undefined;
  if ('within' in options) return options.within;
  const selection = editor && ownSelection(editor);
  return selection && fromRange(selection);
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
