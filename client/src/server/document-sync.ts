import * as vscode from 'vscode';
import { fromRange } from '../common/ranges';

/**
 * Keeps the server's copies of documents in step. The language client's own synchronisation picks documents by
 * language, but XML also comes as .xhtml, .plist or untitled text, and an XML file's hidden Git original need not be sent.
 */
export class DocumentSync implements vscode.Disposable {
  private readonly shared = new Set<vscode.TextDocument>();
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument((event) => this.change(event)),
    vscode.workspace.onDidCloseTextDocument((document) => this.close(document)),
  );

  constructor(private readonly notify: (method: string, params: object) => void) {}

  has(document: vscode.TextDocument): boolean {
    return this.shared.has(document);
  }

  share(document: vscode.TextDocument): void {
    if (document.isClosed || this.has(document)) return;
    this.shared.add(document);
    const textDocument = { ...identify(document), languageId: document.languageId, text: document.getText() };
    this.notify('textDocument/didOpen', { textDocument });
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private change({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (contentChanges.length === 0 || !this.has(document)) return;
    this.notify('textDocument/didChange', {
      textDocument: identify(document),
      contentChanges: contentChanges.map(({ range, text }) => ({ range: fromRange(range), text })),
    });
  }

  private close(document: vscode.TextDocument): void {
    if (!this.shared.delete(document)) return;
    this.notify('textDocument/didClose', { textDocument: { uri: document.uri.toString() } });
  }
}

function identify({ uri, version }: vscode.TextDocument): { uri: string; version: number } {
  return { uri: uri.toString(), version };
}
