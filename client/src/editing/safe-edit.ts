// VS Code reads and saves a file by its settings, not by what the file declares.
import * as vscode from 'vscode';
import type { CheckFileResult } from '../../../server/src/protocol';
import { activeEditor, holdsXml } from '../common/documents';
import type { XenClient } from '../server/xen-client';

/** VS Code tells a document's encoding from release 1.100 on. */
export function encodingOf(document: vscode.TextDocument & { encoding?: string }): string {
  return document.encoding ?? vscode.workspace.getConfiguration('files', document).get('encoding', 'utf8');
}

/** Throws if saving the document would garble its text. */
export async function checkFile(client: XenClient, document: vscode.TextDocument): Promise<CheckFileResult> {
  const { uri, isDirty } = document;
  return client.requestOrThrow('xen/checkFile', { uri: uri.toString(), encoding: encodingOf(document), isDirty });
}

export async function editorToChange(client: XenClient): Promise<vscode.TextEditor> {
  const editor = activeEditor();
  if (holdsXml(editor.document)) await checkFile(client, editor.document);
  return editor;
}
