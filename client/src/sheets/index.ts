import { posix } from 'node:path';
import * as vscode from 'vscode';
import { type FilesQuestion, type RuleKind, SHEET_LANGUAGE } from '../../../server/src/protocol';
import { plainText } from '../common/commands';
import { holdsXml, nameOf, openDocument } from '../common/documents';
import { storedUri } from '../common/packed';
import { client } from '../server/xen-client';

const TITLE = 'Save to Sheet';
const KINDS: (vscode.QuickPickItem & { rule?: RuleKind })[] = [
  { label: 'Query', description: 'shows its result in the sheet' },
  { label: 'Rule: forbid', description: 'each match is a violation', rule: 'forbid' },
  { label: 'Rule: assert', description: 'must be true or match in each file', rule: 'assert' },
];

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
  const viewColumn = uri && vscode.ViewColumn.Beside;
  await vscode.window.showTextDocument(sheet, { viewColumn, selection: new vscode.Range(end, end) });
}

/** Adds the query of the box to the end of a sheet, and shows it there. */
export async function saveToSheet({ uris: [shown], ...query }: FilesQuestion): Promise<void> {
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

async function untitledIn(folder: vscode.Uri, name: string, content: string): Promise<vscode.TextDocument> {
  const untitled = (await freeName(folder, name)).with({ scheme: 'untitled' });
  const sheet = await vscode.workspace.openTextDocument(untitled);
  const edit = new vscode.WorkspaceEdit();
  edit.insert(untitled, new vscode.Position(0, 0), content);
  await vscode.workspace.applyEdit(edit);
  return sheet;
}

/** A name that neither a file nor an unsaved sheet has. */
async function freeName(folder: vscode.Uri, name: string): Promise<vscode.Uri> {
  for (let count = 1; ; count++) {
    const file = vscode.Uri.joinPath(folder, `${name}${count > 1 ? `-${count}` : ''}.xenq`);
    const untitled = file.with({ scheme: 'untitled' });
    const exists = await vscode.workspace.fs.stat(file).then(Boolean, () => false);
    if (!exists && !openDocument(untitled.toString())) return file;
  }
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
