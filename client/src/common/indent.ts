import type * as vscode from 'vscode';

type Indentation = Pick<vscode.TextEditorOptions, 'insertSpaces' | 'indentSize' | 'tabSize'>;

const USUAL_SIZE = 2;

/** One level of indentation. */
export function indentUnit({ insertSpaces, indentSize, tabSize }: Indentation): string {
  return insertSpaces ? ' '.repeat(Number(indentSize) || Number(tabSize) || USUAL_SIZE) : '\t';
}
