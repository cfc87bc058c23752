import * as vscode from 'vscode';
import { COPY_COMMAND, copyText, registerCommands } from './common/commands';
import { followJumps } from './common/jumps';
import { registerConvert } from './convert';
import { registerDiff } from './diff';
import { registerEditing } from './editing';
import { registerPaths } from './paths';
import { registerQuery } from './query';
import { registerCopyAsCode } from './query-code/copy-as-code';
import { registerResults } from './results';
import { client } from './server/xen-client';
import { newSheet, saveToSheet } from './sheets';
import { registerSummary } from './summary';
import { registerTables } from './table';
import { registerUnpacked } from './unpacked';

const FEATURES = [
  registerQuery,
  registerPaths,
  registerConvert,
  registerEditing,
  registerResults,
  registerSummary,
  registerTables,
  registerCopyAsCode,
  registerUnpacked,
  registerDiff,
];

export function activate(context: vscode.ExtensionContext): void {
  client.activate(context);
  registerCommands(context, {
    'xen.restartServer': () => client.restart(),
    [COPY_COMMAND]: (text: unknown) => typeof text === 'string' && copyText(text),
    'xen.newSheet': newSheet,
    'xen.saveToSheet': saveToSheet,
    'xen.openSample': (command?: string) => openSample(context, command),
  });
  context.subscriptions.push(followJumps());
  for (const register of FEATURES) register(context);
}

export function deactivate(): Promise<void> {
  return client.dispose();
}

/** Opens a copy of the sample with the cursor on a book, and runs the command that a step is about. */
async function openSample({ extensionUri }: vscode.ExtensionContext, command?: string): Promise<void> {
  const file = vscode.Uri.joinPath(extensionUri, 'test/samples/books.xml');
  const content = new TextDecoder().decode(await vscode.workspace.fs.readFile(file));
  const document =
    vscode.workspace.textDocuments.find((open) => open.isUntitled && open.getText() === content) ??
    (await vscode.workspace.openTextDocument({ language: 'xml', content }));
  const book = document.positionAt(document.getText().indexOf('<book ') + 1);
  await vscode.window.showTextDocument(document, { selection: new vscode.Range(book, book) });
  if (command?.startsWith('xen.')) await vscode.commands.executeCommand(command);
}
