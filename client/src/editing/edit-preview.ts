// Applying edits to files through VS Code's refactoring preview, and taking them back.
import * as vscode from 'vscode';
import { counted } from '../../../server/src/shared/text';
import { messageOf, plainText, showFailure } from '../common/commands';
import { nameOf } from '../common/documents';
import { toRange } from '../common/ranges';
import { digestOf, type FileEdit, isCurrent } from './file-edit';
import { replacementOf, saveAsMeant } from './save';

/** A file that the edit has changed. The user may have unticked files, or some of a file's edits. */
interface Applied extends FileEdit {
  /** The digest of its text now. */
  outcome: string;
  isSaved: boolean;
}

interface Changed {
  document: vscode.TextDocument;
  text: string;
}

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
  const changed = await changesBy(edit);
  if (!changed) return false;

  const applied = files.flatMap((file) => {
    const { document, text } = changed.get(file.uri.toString()) ?? {};
    if (!document || text === undefined || text === file.before) return [];
    return { ...file, outcome: digestOf(text), isSaved: isToBeSaved(document, files.length) };
  });
  const toSave = applied.filter(({ isSaved }) => isSaved).map(({ uri }) => changed.get(uri.toString())!);
  const failure = await saveAsMeant(new Map(toSave.map(({ document, text }) => [document, text]))).catch(messageOf);
  const closing = failure
    ? vscode.window.showWarningMessage(plainText(`${summaryOf(applied)} ${failure}`), 'Undo')
    : vscode.window.showInformationMessage(summaryOf(applied), ...(applied.length > 0 ? ['Undo'] : []));
  void closing.then((choice) => (choice ? undo(applied).catch(showFailure) : undefined));
  return true;
}

/** Applies the edit, and gives each document with its text right after that, before an auto-save can trim it. */
async function changesBy(edit: vscode.WorkspaceEdit): Promise<Map<string, Changed> | undefined> {
  const changed = new Map<string, Changed>();
  const listener = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    const uri = document.uri.toString();
    if (contentChanges.length > 0 && edit.has(document.uri) && !changed.has(uri))
      changed.set(uri, { document, text: document.getText() });
  });
  try {
    // VS Code would save a refactoring itself, and format the files as it does so.
    return (await vscode.workspace.applyEdit(edit, { isRefactoring: false })) ? changed : undefined;
  } finally {
    listener.dispose();
  }
}

/** As VS Code would, except that its auto-save comes later, and with formatting. */
function isToBeSaved(document: vscode.TextDocument, fileCount: number): boolean {
  const settings = vscode.workspace.getConfiguration('files', document);
  const isAutomatic = settings.get('autoSave') !== 'off' || (fileCount > 1 && settings.get('refactoring.autoSave'));
  return !document.isUntitled && isAutomatic === true;
}

function summaryOf(applied: Applied[]): string {
  const total = applied.reduce((sum, { changed = 0 }) => sum + changed, 0);
  const isWhole = applied.every(({ outcome, after }) => outcome === after);
  const matches = (isWhole ? '' : 'some of ') + counted(total, 'match', 'matches');
  return `Changed ${matches} in ${counted(applied.length, 'file')}.`;
}

/** All files or none. Those whose edit has reached the disk are saved again. */
async function undo(applied: Applied[]): Promise<void> {
  const edit = new vscode.WorkspaceEdit();
  const saved = new Map<vscode.TextDocument, string>();
  for (const { uri, before, outcome, isSaved } of applied) {
    const document = await vscode.workspace.openTextDocument(uri);
    const text = document.getText();
    // The editor's own Undo may have taken it back already, but that does not save.
    if (text !== before && digestOf(text) !== outcome)
      throw new Error(`${nameOf(uri)} has changed since the edit, so nothing was undone.`);
    if (text !== before) edit.set(uri, [replacementOf(document, before)]);
    if (isSaved || !document.isDirty) saved.set(document, before);
  }
  if (!(await vscode.workspace.applyEdit(edit)))
    throw new Error('The files have changed meanwhile, so nothing was undone.');
  await saveAsMeant(saved);
  void vscode.window.showInformationMessage(`Undid the edit in ${counted(applied.length, 'file')}.`);
}
