import { posix } from 'node:path';
import * as vscode from 'vscode';
import { SHEET_LANGUAGE } from '../../../server/src/protocol';
import { holdsXml, openDocument } from '../common/documents';

/** Opens an unsaved sheet on the active XML file. It is going to be saved beside that file, so its source holds there. */
export async function newSheet(): Promise<void> {
  const document = vscode.window.activeTextEditor?.document;
  const uri = document && holdsXml(document) && document.uri.scheme === 'file' ? document.uri : undefined;
  const content = [
    `source: ${uri ? posix.basename(uri.path) : '**/*.xml'}`,
    '# One query a line. The source is a file or a glob, relative to the folder of this sheet.',
    '# After forbid: or assert:, a query is a rule, which the editor and "xen check" enforce.',
    '',
    'count(//*)',
    '',
  ].join('\n');
  const folder = uri ? vscode.Uri.joinPath(uri, '..') : vscode.workspace.workspaceFolders?.at(0)?.uri;
  const sheet = await (folder?.scheme === 'file'
    ? untitledIn(folder, uri ? posix.parse(uri.path).name : 'queries', content)
    : vscode.workspace.openTextDocument({ language: SHEET_LANGUAGE, content }));
  const end = sheet.positionAt(sheet.getText().length);
  await vscode.window.showTextDocument(sheet, {
    viewColumn: uri && vscode.ViewColumn.Beside,
    selection: new vscode.Range(end, end),
  });
}

async function untitledIn(folder: vscode.Uri, name: string, content: string): Promise<vscode.TextDocument> {
  const untitled = (await freeName(folder, name)).with({ scheme: 'untitled' });
  const sheet = await vscode.workspace.openTextDocument(untitled);
  const edit = new vscode.WorkspaceEdit();
  edit.insert(untitled, new vscode.Position(0, 0), content);
  await vscode.workspace.applyEdit(edit);
  return sheet;
}

/** A name that neither a file nor an unsaved sheet has. */
export async function freeName(folder: vscode.Uri, name: string): Promise<vscode.Uri> {
  for (let count = 1; ; count++) {
    const file = vscode.Uri.joinPath(folder, `${name}${count > 1 ? `-${count}` : ''}.xenq`);
    const untitled = file.with({ scheme: 'untitled' });
    const exists = await vscode.workspace.fs.stat(file).then(Boolean, () => false);
    if (!exists && !openDocument(untitled.toString())) return file;
  }
}
