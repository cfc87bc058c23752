import * as vscode from 'vscode';

type Indentation = Pick<vscode.TextEditorOptions, 'insertSpaces' | 'indentSize' | 'tabSize'>;

const USUAL_SIZE = 2;

/** One level of indentation. */
export function indentUnit({ insertSpaces, indentSize, tabSize }: Indentation): string {
  return insertSpaces ? ' '.repeat(Number(indentSize) || Number(tabSize) || USUAL_SIZE) : '\t';
}

/** What the settings give for new XML that comes from this document. */
export function xmlIndentFor(uri: vscode.Uri | undefined): string {
  const settings = vscode.workspace.getConfiguration('editor', { uri, languageId: 'xml' });
  return indentUnit({ insertSpaces: settings.get('insertSpaces'), tabSize: settings.get('tabSize') });
}
