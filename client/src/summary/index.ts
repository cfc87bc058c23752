import * as vscode from 'vscode';
import { hasArchiveExtension } from '../../../server/src/shared/file-names';
import { copyText, registerCommands } from '../common/commands';
import { activeSource } from '../common/documents';
import { browseFor } from '../results/scopes';
import { type Row, RUN_QUERY } from './tree';
import { SummaryView } from './view';

export function registerSummary(context: vscode.ExtensionContext): void {
  const view = new SummaryView();
  context.subscriptions.push(view);
  const { executeCommand } = vscode.commands;
  registerCommands(context, {
    'xen.showSummary': () => view.open(activeSource().uri, hasArchiveExtension(activeSource().uri.path)),
    'xen.summarizeFolder': async (folderOrArchive?: vscode.Uri) =>
      view.open(folderOrArchive ?? (await browseFor('Folder')), true),
    'xen.summary.followEditor': () => view.followEditorAgain(),
    [RUN_QUERY]: ({ expression }: Row) =>
      executeCommand('xen.showResults', { uris: view.uris, expression, dialect: 'xpath' }),
    'xen.summary.copyPath': ({ expression }: Row) => copyText(expression),
    'xen.summary.showAsTable': ({ expression }: Row) =>
      executeCommand('xen.showAsTable', { uri: view.uris[0], expression, dialect: 'xpath' }),
  });
}
