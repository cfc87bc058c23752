// XML to JSON and back. The result opens as a new document.
import * as vscode from 'vscode';
import type { ConvertedText, Range } from '../../../server/src/protocol';
import { showWarnings } from '../common/commands';
import { activeEditor, activeSource } from '../common/documents';
import { indentUnit, xmlIndentFor } from '../common/indent';
import { ownSelection } from '../common/jumps';
import { fromRange } from '../common/ranges';
import type { XenClient } from '../server/xen-client';

export const TO_JSON_COMMAND = 'xen.convertToJson';

/** VS Code gives extensions no longer document. */
const MAX_CHARACTERS = 50 * 1024 * 1024;

/** A code action passes its range. Otherwise it takes the selection, or else the document. */
export async function convertToJson(client: XenClient, argument?: { range?: Range }): Promise<void> {
  const { uri, editor } = activeSource();
  const selection = editor && ownSelection(editor);
  const range = argument?.range ?? (selection && fromRange(selection));
  const indent = editor && indentUnit(editor.options);
  await show('json', await client.requestOrThrow('xen/toJson', { uri: uri.toString(), range, indent }));
}

export async function convertToXml(client: XenClient): Promise<void> {
  const { document, selection } = activeEditor();
  const text = document.getText(selection.isEmpty ? undefined : selection);
  await show('xml', await client.requestOrThrow('xen/fromJson', { text, indent: xmlIndentFor(document.uri) }));
}

async function show(language: string, { text, warnings }: ConvertedText): Promise<void> {
  if (text.length > MAX_CHARACTERS)
    throw new Error(`The result is too large to open. Run "xen convert ${language}" in a terminal.`);
  const untitled = { language, content: text, encoding: 'utf8' };
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument(untitled));
  showWarnings(warnings.join(' '));
}
