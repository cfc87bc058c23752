import * as vscode from 'vscode';
import { codeLanguageOf } from '../../../server/src/languages';
import type { CodeLanguage } from '../../../server/src/protocol';
import { tabs, textUriOf } from '../common/documents';
import { watchActiveEditor } from '../common/watch';

/** Remembers the code editors that the user was in. A hidden editor keeps its last selection. */
export class CodeEditors {
  private editors: vscode.TextEditor[] = [];

  constructor({ subscriptions }: vscode.ExtensionContext) {
    subscriptions.push(watchActiveEditor((editor) => this.note(editor)));
  }

  /** The last used first. */
  languages(): CodeLanguage[] {
    return this.open().flatMap(({ document }) => codeLanguageOf(document) ?? []);
  }

  last(language: CodeLanguage): vscode.TextEditor | undefined {
    return this.open().find(({ document }) => codeLanguageOf(document) === language);
  }

  private note(editor: vscode.TextEditor): void {
    const { scheme } = editor.document.uri;
    if (scheme !== 'untitled' && !vscode.workspace.fs.isWritableFileSystem(scheme)) return;
    const others = this.editors.filter(({ document }) => document !== editor.document && !document.isClosed);
    this.editors = [editor, ...others];
  }

  /** A document can outlive its tab. */
  private open(): vscode.TextEditor[] {
    const uris = tabs().map((tab) => textUriOf(tab)?.toString());
    return this.editors.filter(({ document }) => uris.includes(document.uri.toString()));
  }
}
