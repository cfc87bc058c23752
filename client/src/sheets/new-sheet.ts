import * as vscode from 'vscode';
import { SHEET_LANGUAGE } from '../../../server/src/protocol';
import { holdsXml } from '../common/documents';

/** Opens an unsaved sheet on the active XML file, beside it. */
export async function newSheet(): Promise<void> {
  const document = vscode.window.activeTextEditor?.document;
  const uri = document && holdsXml(document) && document.uri.scheme === 'file' ? document.uri : undefined;
  const content = [
    '# One query a line. The source is a file or a glob, relative to the folder of this sheet.',
    `source: ${uri ? sourceFor(uri) : '**/*.xml'}`,
    '',
    'count(//*)',
    '',
  ].join('\n');
  const sheet = await vscode.workspace.openTextDocument({ language: SHEET_LANGUAGE, content });
  const end = sheet.positionAt(content.length);
  await vscode.window.showTextDocument(sheet, {
    viewColumn: uri && vscode.ViewColumn.Beside,
    selection: new vscode.Range(end, end),
  });
}

/** Until it is saved, a sheet counts as lying in the workspace's first folder. */
function sourceFor(uri: vscode.Uri): string {
  return vscode.workspace.getWorkspaceFolder(uri)?.index === 0
    ? vscode.workspace.asRelativePath(uri, false)
    : uri.fsPath;
}
