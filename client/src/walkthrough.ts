import * as vscode from 'vscode';
import { registerCommand } from './common/commands';

export function registerWalkthrough(context: vscode.ExtensionContext): void {
  // Opens a copy of the sample with the cursor on a book, and runs the command that a step is about.
  registerCommand(context, 'xen.openSample', async (command?: string) => {
    const file = vscode.Uri.joinPath(context.extensionUri, 'test/samples/books.xml');
    const content = new TextDecoder().decode(await vscode.workspace.fs.readFile(file));
    const document =
      vscode.workspace.textDocuments.find((open) => open.isUntitled && open.getText() === content) ??
      (await vscode.workspace.openTextDocument({ language: 'xml', content }));
    const book = document.positionAt(document.getText().indexOf('<book ') + 1);
    await vscode.window.showTextDocument(document, { selection: new vscode.Range(book, book) });
    if (command?.startsWith('xen.')) await vscode.commands.executeCommand(command);
  });
}
