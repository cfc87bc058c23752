import * as vscode from 'vscode';
import { holdsXml, isHtml, isPlainText, isStylesheet, RESULTS_SCHEME, type Source } from '../common/documents';
import { watchActiveEditor } from '../common/watch';

/** Remembers the XML that was in view, for an expression that is selected somewhere else. */
export class LastXml {
  private last?: vscode.TextEditor;

  constructor({ subscriptions }: vscode.ExtensionContext) {
    subscriptions.push(watchActiveEditor((editor) => isSubject(editor) && (this.last = editor)));
  }

  /** For what only a query shows to be XML, such as a log. */
  noteQueried(editor: vscode.TextEditor): void {
    if (isPlainText(editor.document)) this.last = editor;
  }

  /** What is still on show comes before what is hidden. */
  find(): vscode.TextEditor | undefined {
    const shown = vscode.window.visibleTextEditors;
    const editor = shown.find(({ document }) => document === this.last?.document) ?? shown.find(isSubject) ?? this.last;
    return editor?.document.isClosed && editor.document.isUntitled ? undefined : editor;
  }

  /** Brings it back into view, without the keyboard. */
  async show(): Promise<Source | undefined> {
    const editor = this.find();
    if (!editor) return undefined;
    const { uri } = editor.document;
    const options = { viewColumn: editor.viewColumn, preview: false, preserveFocus: true };
    return { uri, editor: await vscode.window.showTextDocument(uri, options) };
  }
}

function isSubject({ document }: vscode.TextEditor): boolean {
  return (holdsXml(document) || isHtml(document)) && !isStylesheet(document) && document.uri.scheme !== RESULTS_SCHEME;
}
