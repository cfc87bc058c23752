import * as vscode from 'vscode';

/** Opens a copy of the sample with the cursor on a book, and runs the command that a step is about. */
export async function openSample({ extensionUri }: vscode.ExtensionContext, command?: string): Promise<void> {
  const file = vscode.Uri.joinPath(extensionUri, 'test/samples/books.xml');
  const content = new TextDecoder().decode(await vscode.workspace.fs.readFile(file));
  const document =
    vscode.workspace.textDocuments.find((open) => open.isUntitled && open.getText() === content) ??
    (await vscode.workspace.openTextDocument({ language: 'xml', content }));
  const book = document.positionAt(document.getText().indexOf('<book ') + 1);
  await vscode.window.showTextDocument(document, { selection: new vscode.Range(book, book) });
  if (command?.startsWith('xen.')) await vscode.commands.executeCommand(command);
}
