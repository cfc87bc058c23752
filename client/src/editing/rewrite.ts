// Commands that change the active editor at its selections.
import * as vscode from 'vscode';
import type { EscapeParams, FormatParams, TextEdit } from '../../../server/src/protocol';
import { clipEnd } from '../../../server/src/shared/text';
import { plainText, showWarnings } from '../common/commands';
import { activeEditor, holdsXml, indentUnit } from '../common/documents';
import { fromRange, toRange } from '../common/ranges';
import { client } from '../server/xen-client';
import { checkFile, encodingOf } from './file-edit';

const PREVIEW_WIDTH = 200;

/** With nothing selected, the whole document. */
export async function formatSelections(mode: FormatParams['mode']): Promise<void> {
  const editor = await editorToChange();
  const selected = selectionsOf(editor);
  const { edits, version, warnings } = await client.requestOrThrow('xen/format', {
    uri: editor.document.uri.toString(),
    mode,
    ranges: selected.length > 0 ? selected.map(fromRange) : undefined,
    indent: indentUnit(editor.options),
    tabSize: Number(editor.options.tabSize),
  });
  await replace(editor, version, edits);
  showWarnings(warnings);
}

export async function escapeSelections(mode: EscapeParams['mode']): Promise<void> {
  const editor = await editorToChange();
  const { document } = editor;
  const { version } = document;
  const selected = selectionsOf(editor);
  if (selected.length === 0) throw new Error('Select some text first.');
  const before = selected.map((selection) => document.getText(selection));
  const file = holdsXml(document) && { uri: document.uri.toString(), savesAs: encodingOf(document) };
  const { texts, warning } = await client.requestOrThrow('xen/escape', { texts: before, mode, ...file });
  const edits = selected.map((range, index) => ({ range, newText: texts[index] }));
  const changing = edits.filter(({ newText }, index) => newText !== before[index]);
  await replace(editor, version, changing);
  showWarnings(warning);
}

export async function insertElements(): Promise<void> {
  const editor = await editorToChange();
  const path = await vscode.window.showInputBox({
    title: 'Insert Elements from Path',
    prompt: '/ nests, # sets id, . sets class, {name=value} sets attributes, [n] repeats.',
    placeHolder: 'div#main/ul.nav{lang=en}/li[3]',
    async validateInput(text) {
      if (text === '') return undefined;
      const { xml, error } = await client.request('xen/generate', { path: text });
      if (error) return plainText(error.message);
      return { message: plainText(clipEnd(xml, PREVIEW_WIDTH)), severity: vscode.InputBoxValidationSeverity.Info };
    },
  });
  if (!path) return;
  const { snippet } = await client.requestOrThrow('xen/generate', { path });
  await editor.insertSnippet(new vscode.SnippetString(snippet));
}

function selectionsOf(editor: vscode.TextEditor): vscode.Selection[] {
  return editor.selections.filter((selection) => !selection.isEmpty);
}

/** As one undo step, and only on the text that the edits were made for. */
async function replace(editor: vscode.TextEditor, version: number | null, edits: TextEdit[]): Promise<void> {
  if (edits.length === 0) return void vscode.window.setStatusBarMessage('Xen: nothing to change', 3000);
  const isApplied =
    editor.document.version === version &&
    (await editor.edit((builder) => edits.forEach(({ range, newText }) => builder.replace(toRange(range), newText))));
  if (!isApplied) throw new Error('The document has changed meanwhile or is read-only, so it was left as it is.');
}

async function editorToChange(): Promise<vscode.TextEditor> {
  const editor = activeEditor();
  if (holdsXml(editor.document)) await checkFile(editor.document);
  return editor;
}
