import * as vscode from 'vscode';
import type { FilesQuestion, RuleKind } from '../../../server/src/protocol';
import { plainText } from '../common/commands';
import { nameOf } from '../common/documents';
import { storedUri } from '../common/packed';
import type { XenClient } from '../server/xen-client';
import { freeName } from './new-sheet';

const TITLE = 'Save to Sheet';
const KINDS: (vscode.QuickPickItem & { rule?: RuleKind })[] = [
  { label: 'Query', description: 'shows its result in the sheet' },
  { label: 'Rule: forbid', description: 'each match is a violation', rule: 'forbid' },
  { label: 'Rule: assert', description: 'must be true or match in each file', rule: 'assert' },
];

/** Adds the query of the box to the end of a sheet, and shows it there. */
export async function saveToSheet(client: XenClient, { uris: [shown], ...query }: FilesQuestion): Promise<void> {
  const file = storedUri(vscode.Uri.parse(shown));
  if (file.scheme !== 'file') throw new Error('A sheet reads files on disk. Save the document first.');
  if (query.context || query.within)
    throw new Error('A sheet asks the whole file, so it cannot keep a query from the cursor or in a selection.');
  const kind = await vscode.window.showQuickPick(KINDS, { title: TITLE, placeHolder: 'Save it as' });
  const prompt = 'The message for a violation. If it is empty, the rule itself is shown.';
  const message = kind?.rule ? await vscode.window.showInputBox({ title: TITLE, prompt }) : '';
  if (!kind || message === undefined) return;
  const choice = await vscode.window.showQuickPick(sheetChoices(file), { title: TITLE, placeHolder: 'Sheet' });
  if (!choice) return;

  const { uri, isNew } = choice;
  const existing = isNew ? undefined : await vscode.workspace.openTextDocument(uri);
  const params = { ...query, uri: uri.toString(), source: file.toString(), rule: kind.rule, message };
  const { text } = await client.requestOrThrow('xen/sheetLines', params);
  // The user's own unsaved changes are theirs to save.
  const wasDirty = existing?.isDirty;
  if (isNew) await vscode.workspace.fs.writeFile(uri, new Uint8Array());
  const editor = await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside, preview: false });
  const { document } = editor;
  const end = (): vscode.Position => document.lineAt(document.lineCount - 1).range.end;
  if (!(await editor.edit((edit) => edit.insert(end(), text)))) throw new Error('The sheet could not be changed.');
  editor.selection = new vscode.Selection(end(), end());
  editor.revealRange(editor.selection);
  if (!wasDirty && !(await document.save())) throw new Error('The sheet could not be saved.');
}

async function sheetChoices(file: vscode.Uri): Promise<(vscode.QuickPickItem & { uri: vscode.Uri; isNew?: true })[]> {
  const labelOf = (uri: vscode.Uri): string => plainText(nameOf(uri));
  const sheets = await vscode.workspace.findFiles('**/*.xenq', '**/node_modules/**');
  const fresh = await freeName(vscode.Uri.joinPath(file, '..'), 'queries');
  return [
    ...sheets.map((uri) => ({ label: labelOf(uri), uri })).sort((a, b) => a.label.localeCompare(b.label)),
    { label: '$(add) New Sheet', description: labelOf(fresh), uri: fresh, isNew: true },
  ];
}
