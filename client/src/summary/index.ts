import * as vscode from 'vscode';
import { copyText } from '../common/clipboard';
import { registerCommand } from '../common/commands';
import { activeSource } from '../common/documents';
import type { XenClient } from '../server/xen-client';
import { type Row, RUN_QUERY } from './tree';
import { SummaryView } from './view';

export function registerSummary(context: vscode.ExtensionContext, client: XenClient): void {
  const view = new SummaryView(client);
  context.subscriptions.push(view);
  const { executeCommand } = vscode.commands;
  const commands: Record<string, (argument: never) => unknown> = {
    'xen.showSummary': () => view.open(activeSource().uri, false),
    'xen.summarizeFolder': (folderOrArchive: vscode.Uri) => view.open(folderOrArchive, true),
    'xen.summary.followEditor': () => view.followEditorAgain(),
    [RUN_QUERY]: ({ expression }: Row) =>
      executeCommand('xen.showResults', { uris: view.uris, expression, dialect: 'xpath' }),
    'xen.summary.copyPath': ({ expression }: Row) => copyText(expression),
    'xen.summary.showAsTable': ({ expression }: Row) =>
      executeCommand('xen.showAsTable', { uri: view.uris[0], expression, dialect: 'xpath' }),
  };
  for (const [id, run] of Object.entries(commands)) registerCommand(context, id, run);
}
