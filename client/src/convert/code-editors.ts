import * as vscode from 'vscode';
import { codeLanguageOf } from '../../../server/src/languages';
import type { CodeLanguage } from '../../../server/src/protocol';
import { tabs } from '../common/documents';

/** Remembers the code editors that the user was in. A hidden editor keeps its last selection. */
export class CodeEditors implements vscode.Disposable {
  private editors: vscode.TextEditor[] = [];
  private readonly listener = vscode.window.onDidChangeActiveTextEditor((editor) => this.note(editor));

  constructor() {
    for (const editor of [...vscode.window.visibleTextEditors, vscode.window.activeTextEditor]) this.note(editor);
  }

  /** The last used first. */
  languages(): CodeLanguage[] {
    return this.open().flatMap(({ document }) => codeLanguageOf(document) ?? []);
  }

  last(language: CodeLanguage): vscode.TextEditor | undefined {
    return this.open().find(({ document }) => codeLanguageOf(document) === language);
  }

  dispose(): void {
    this.listener.dispose();
  }

  private note(editor: vscode.TextEditor | undefined): void {
    if (!editor) return;
    const { scheme } = editor.document.uri;
    if (scheme !== 'untitled' && !vscode.workspace.fs.isWritableFileSystem(scheme)) return;
    this.editors = [
      editor,
      ...this.editors.filter(({ document }) => document !== editor.document && !document.isClosed),
    ];
  }

  /** A document can outlive its tab. */
  private open(): vscode.TextEditor[] {
    const uris = tabs().flatMap(({ input }) => (input instanceof vscode.TabInputText ? [input.uri.toString()] : []));
    return this.editors.filter(({ document }) => uris.includes(document.uri.toString()));
  }
}
