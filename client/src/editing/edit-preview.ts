// Applying edits to files through VS Code's refactoring preview.
import * as vscode from 'vscode';
import { counted } from '../../../server/src/protocol';
import { toRange } from '../common/ranges';
import { digestOf, type FileEdit, isCurrent, nameOf } from './file-edit';

/** From here on VS Code watches the documents, and refuses the edit if one changes while the preview is open. */
export async function previewEdits(context: vscode.ExtensionContext, files: FileEdit[]): Promise<boolean> {
  const areCurrent = await Promise.all(files.map(isCurrent));
  const stale = files.find((_, at) => !areCurrent[at]);
  if (stale) throw new Error(`${nameOf(stale.uri)} has changed meanwhile, so nothing was edited. Try again.`);
  const edit = new vscode.WorkspaceEdit();
  for (const { uri, edits } of files)
    for (const { range, newText } of edits) edit.replace(uri, toRange(range), newText);
  // The preview opens only if an entry needs confirmation, and such entries start unticked. This one does nothing,
  // since the file exists, so it is not listed and the real ones start ticked.
  const existing = vscode.Uri.joinPath(context.extensionUri, 'package.json');
  edit.createFile(existing, { ignoreIfExists: true }, { label: 'Edit Matches', needsConfirmation: true });

  const outcomes = new Map<string, string>();
  const listener = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    const uri = document.uri.toString();
    if (contentChanges.length > 0 && !outcomes.has(uri)) outcomes.set(uri, digestOf(document.getText()));
  });
  try {
    const isApplied = await vscode.workspace.applyEdit(edit, { isRefactoring: true });
    if (isApplied) void vscode.window.showInformationMessage(summaryOf(files, outcomes));
    return isApplied;
  } finally {
    listener.dispose();
  }
}

/** The user may have unticked files, or some of a file's edits. `outcomes` are digests by URI. */
function summaryOf(files: FileEdit[], outcomes: Map<string, string>): string {
  const touched = files.filter(({ uri }) => outcomes.has(uri.toString()));
  const total = touched.reduce((sum, { changed = 0 }) => sum + changed, 0);
  const isWhole = touched.every(({ uri, after }) => outcomes.get(uri.toString()) === after);
  const matches = (isWhole ? '' : 'some of ') + counted(total, 'match', 'matches');
  return `Changed ${matches} in ${counted(touched.length, 'file')}.`;
}
