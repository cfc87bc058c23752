// Format Document and Format Selection. They differ from the language client's own in what only VS Code knows.
import * as vscode from 'vscode';
import type { FormatParams } from '../../../server/src/protocol';
import { isDtdPart } from '../../../server/src/shared/file-names';
import { messageOf, plainText, showWarnings } from '../common/commands';
import { indentUnit } from '../common/documents';
import { fromRange, toRange } from '../common/ranges';
import { client } from '../server/xen-client';
import { checkFile } from './file-edit';

const MESSAGE_MS = 8000;

export function registerFormatter(): void {
  client.middleware.provideDocumentFormattingEdits = (document, options, token) =>
    prettyPrint(document, options, {}, token);
  client.middleware.provideDocumentRangeFormattingEdits = (document, range, options, token) => {
    const part = { ranges: [fromRange(range)], embedded: isSelected(document, range) };
    return prettyPrint(document, options, part, token);
  };
}

/** VS Code also formats ranges on paste and on save, and that must not change what a CDATA section says. */
function isSelected(document: vscode.TextDocument, range: vscode.Range): boolean {
  const editor = vscode.window.activeTextEditor;
  return editor?.document === document && editor.selections.some((selection) => selection.isEqual(range));
}

async function prettyPrint(
  document: vscode.TextDocument,
  options: vscode.FormattingOptions,
  part: Pick<FormatParams, 'ranges' | 'embedded'>,
  token: vscode.CancellationToken,
): Promise<vscode.TextEdit[]> {
  if (isDtdPart(document.uri.path)) return [];
  try {
    await checkFile(document);
    const indent = indentUnit(options);
    const params = { uri: document.uri.toString(), mode: 'pretty', indent, tabSize: options.tabSize, ...part } as const;
    const { edits, warnings } = await client.requestOrThrow('xen/format', params, token);
    // Else every save of unfinished XML would bring one.
    if (edits.length > 0) showWarnings(warnings);
    return edits.map(({ range, newText }) => vscode.TextEdit.replace(toRange(range), newText));
  } catch (error) {
    if (!token.isCancellationRequested) explainRefusal(document, plainText(messageOf(error)));
    return [];
  }
}

/** A notification at every save of unfinished XML would be a nuisance. */
function explainRefusal(document: vscode.TextDocument, message: string): void {
  const editor = vscode.workspace.getConfiguration('editor', document);
  const mayBeUnasked = editor.get('formatOnSave') || editor.get('formatOnPaste');
  if (mayBeUnasked) vscode.window.setStatusBarMessage(`$(warning) ${message}`, MESSAGE_MS);
  else void vscode.window.showWarningMessage(message);
}
