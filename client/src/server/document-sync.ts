import * as vscode from 'vscode';
import { fromRange } from '../common/ranges';

/**
 * Keeps the server's copies of documents in step. The language client's own synchronisation picks documents by
 * language, but XML also comes as .xhtml, .plist or untitled text, and an XML file's hidden Git original need not be sent.
 */
export class DocumentSync implements vscode.Disposable {
  /** With the sending of each one's text. */
  private readonly shared = new Map<vscode.TextDocument, Promise<void>>();
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument((event) => this.change(event)),
    vscode.workspace.onDidCloseTextDocument((document) => this.close(document)),
  );

  constructor(private readonly notify: (method: string, params: object) => Promise<void>) {}

  has(document: vscode.TextDocument): boolean {
    return this.shared.has(document);
  }

  /** Resolves once the server has been sent the document. */
  share(document: vscode.TextDocument): Promise<void> | undefined {
    if (document.isClosed || this.has(document)) return this.shared.get(document);
    const textDocument = { ...identify(document), languageId: document.languageId, text: document.getText() };
    this.shared.set(document, this.notify('textDocument/didOpen', { textDocument }));
    return this.shared.get(document);
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private change({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (contentChanges.length === 0 || !this.has(document)) return;
    void this.notify('textDocument/didChange', {
      textDocument: identify(document),
      contentChanges: contentChanges.map(({ range, text }) => ({ range: fromRange(range), text })),
    });
  }

  private close(document: vscode.TextDocument): void {
    if (!this.shared.delete(document)) return;
    void this.notify('textDocument/didClose', { textDocument: { uri: document.uri.toString() } });
  }
}

function identify({ uri, version }: vscode.TextDocument): { uri: string; version: number } {
  return { uri: uri.toString(), version };
}
