// A match that Xen has selected is not a selection that the user made to act on.
import * as vscode from 'vscode';
import { readableUri } from './packed';

const jumps = new Map<string, vscode.Range>();

/** Call before the match is selected. */
export function noteJump(uri: vscode.Uri | string, range: vscode.Range | undefined): void {
  if (range) jumps.set(readableUri(uri).toString(), range);
}

export function isJump({ uri }: vscode.TextDocument, range: vscode.Range): boolean {
  return jumps.get(uri.toString())?.isEqual(range) ?? false;
}

/** Once the user has selected something else, the same range counts as their own. */
export function followJumps(): vscode.Disposable {
  const { Keyboard, Mouse } = vscode.TextEditorSelectionChangeKind;
  return vscode.window.onDidChangeTextEditorSelection(({ textEditor: { document }, selections: [selection], kind }) => {
    if ((kind === Keyboard || kind === Mouse) && !isJump(document, selection)) jumps.delete(document.uri.toString());
  });
}

/** The one selection, if the user has made it. */
export function ownSelection({ document, selection, selections }: vscode.TextEditor): vscode.Selection | undefined {
  return selections.length > 1 || selection.isEmpty || isJump(document, selection) ? undefined : selection;
}
