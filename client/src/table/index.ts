import * as vscode from 'vscode';
import type { FilesQuestion, Question } from '../../../server/src/protocol';
import { registerCommands } from '../common/commands';
import { activeEditor, editorOf, nodeAt, showDocument } from '../common/documents';
import type { XenClient } from '../server/xen-client';
import { addColumn, chooseColumns, copyTable, exportTable } from './commands';
import { TablePanel } from './panel';

/** The query box passes `uris`, menus the document's URI, and the palette nothing. */
type Argument = Question | FilesQuestion | vscode.Uri | undefined;

export function registerTables(context: vscode.ExtensionContext, client: XenClient): void {
  const tables = new Set<TablePanel>();
  const showAsTable = async (argument: Argument): Promise<void> => {
    const question = await questionFor(client, argument);
    if (!question.together && !editorOf(question.uri))
      await showDocument(vscode.Uri.parse(question.uri), { viewColumn: vscode.ViewColumn.One });
    const source = editorOf(question.uri)?.viewColumn;
    const column = [...tables].map(({ panel }) => panel.viewColumn).find((each) => each !== source);
    const panel = vscode.window.createWebviewPanel('xenTable', 'Table', column ?? vscode.ViewColumn.Beside, {
      enableScripts: true,
      enableForms: false,
      retainContextWhenHidden: true,
      localResourceRoots: [vscode.Uri.joinPath(context.extensionUri, 'dist')],
    });
    const table = new TablePanel(client, panel, question, context.extensionUri);
    tables.add(table);
    panel.onDidDispose(() => tables.delete(table));
  };
  const activeTable = (): TablePanel => {
    const all = [...tables];
    const table = all.find(({ panel }) => panel.active) ?? all.find(({ panel }) => panel.visible);
    if (!table) throw new Error('Show a table first.');
    return table;
  };
  registerCommands(context, {
    'xen.showAsTable': showAsTable,
    'xen.table.addColumn': () => addColumn(context, client, activeTable()),
    'xen.table.chooseColumns': () => chooseColumns(activeTable()),
    'xen.table.copy': () => copyTable(client, activeTable()),
    'xen.table.export': () => exportTable(client, activeTable()),
  });
}

async function questionFor(client: XenClient, argument: Argument): Promise<Question> {
  if (argument && 'expression' in argument) {
    const { uris, ...question } = argument as Question & Partial<FilesQuestion>;
    return { ...question, uri: vscode.Uri.parse(question.uri ?? uris![0]).toString() };
  }
  const { document, selection } = activeEditor();
  const place = nodeAt(document, selection);
  const { expression } = await client.requestOrThrow('xen/records', place);
  return { uri: place.uri, expression, dialect: 'xpath' };
}
