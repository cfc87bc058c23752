// Putting generated code into an editor.
import * as vscode from 'vscode';
import { codeLanguageOf, LANGUAGES } from '../../../server/src/languages';
import { importInsertion } from '../../../server/src/languages/reading/imports';
import type { ConvertOptions, ConvertResult } from '../../../server/src/protocol';
import { indentUnit } from '../common/indent';
import { setting } from './converter';

/** Nobody tabs through more values than this, and the editor slows down with thousands. */
const MOST_TAB_STOPS = 200;
/** The end of code after which an expression is expected. */
const AWAITS_EXPRESSION = /(?:[=(,[+]|\breturn|[-=]>)\s*$/;

export interface Insertion {
  snippet: vscode.SnippetString;
  /** Whole lines that go in above it. */
  above: vscode.TextEdit[];
}

/** What the server has to know of the place where the code goes. */
export function optionsAt(editor: vscode.TextEditor, { start, end }: vscode.Range): Partial<ConvertOptions> {
  const { document } = editor;
  const text = document.getText();
  const offset = document.offsetAt(start);
  return {
    indent: indentUnit(editor.options),
    statement: !awaitsExpression(document, start),
    tabStops: setting('tabStops', document),
    destination: {
      text: `${text.slice(0, offset)} ${text.slice(document.offsetAt(end))}`,
      offset,
      fileName: document.uri.path,
    },
  };
}

export function insertionOf(editor: vscode.TextEditor, range: vscode.Range, result: ConvertResult): Insertion {
  const { document } = editor;
  // Statements cannot stand where an expression is expected, so they go above, and their variable stands there.
  const variable = awaitsExpression(document, range.start) ? result.variable : undefined;
  const line = variable ? statementStart(document, range.start.line) : range.start.line;
  const imports = importInsertion(
    LANGUAGES[codeLanguageOf(document)!].imports,
    document.getText(),
    result.imports,
    line,
  );
  const above = imports ? [vscode.TextEdit.insert(new vscode.Position(imports.line, 0), imports.text)] : [];
  if (!variable) return { snippet: snippetOf(result, missingMargin(editor, range)), above };
  const { text, firstNonWhitespaceCharacterIndex } = document.lineAt(line);
  const statements = result.code.replace(/^(?=.)/gm, text.slice(0, firstNonWhitespaceCharacterIndex));
  above.push(vscode.TextEdit.insert(new vscode.Position(line, 0), `${statements}\n`));
  return { snippet: new vscode.SnippetString().appendText(variable), above };
}

/** Replaces the range and adds the missing imports, as one undo step. */
export async function insert(editor: vscode.TextEditor, range: vscode.Range, result: ConvertResult): Promise<void> {
  const { snippet, above } = insertionOf(editor, range, result);
  const added = above.reduce((lines, { newText }) => lines + newText.split('\n').length - 1, 0);
  const moved = new vscode.Range(range.start.translate(added), range.end.translate(added));
  const addAbove = (builder: vscode.TextEditorEdit): void => {
    for (const edit of above) builder.insert(edit.range.start, edit.newText);
  };
  const done =
    (added === 0 || (await editor.edit(addAbove, { undoStopBefore: true, undoStopAfter: false }))) &&
    (await editor.insertSnippet(snippet, moved, { undoStopBefore: added === 0, undoStopAfter: true }));
  if (!done) throw new Error('The editor did not take the code. It may be read-only.');
}

/** VS Code indents a snippet's later lines as its first, and gives them the document's line ends. */
function snippetOf({ code, values = [] }: ConvertResult, margin: string): vscode.SnippetString {
  const snippet = new vscode.SnippetString().appendText(margin);
  const indented = (start: number, end?: number): string => code.slice(start, end).replace(/\n(?!\n)/g, `\n${margin}`);
  let written = 0;
  for (const [start, end] of values.length <= MOST_TAB_STOPS ? values : []) {
    snippet.appendText(indented(written, start)).appendPlaceholder(code.slice(start, end));
    written = end;
  }
  return snippet.appendText(indented(written));
}

function awaitsExpression(document: vscode.TextDocument, { line, character }: vscode.Position): boolean {
  const before = document.lineAt(line).text.slice(0, character);
  return before.trim() === '' ? continuesLineAbove(document, line) : AWAITS_EXPRESSION.test(before);
}

function continuesLineAbove(document: vscode.TextDocument, line: number): boolean {
  const above = line > 0 ? document.lineAt(line - 1).text : '';
  return AWAITS_EXPRESSION.test(above) && !/^\s*(\/\/|#|\*)/.test(above);
}

function statementStart(document: vscode.TextDocument, line: number): number {
  while (line > 0 && (continuesLineAbove(document, line) || /^\s*[.+]/.test(document.lineAt(line).text))) line--;
  return line;
}

/** Editors trim an empty line, so its indentation comes from the line above. In Python it is the user's to choose. */
function missingMargin(editor: vscode.TextEditor, { start }: vscode.Range): string {
  const { document } = editor;
  if (document.lineAt(start).text !== '') return '';
  const above = lineAbove(document, start.line).trimEnd();
  const opensBlock = /[{([:]$/.test(above);
  if (document.languageId === 'python' && !opensBlock) return '';
  return /^(?:[ \t]*(?= \*)|[ \t]*)/.exec(above)![0] + (opensBlock ? indentUnit(editor.options) : '');
}

/** The nearest line above that is not blank. */
function lineAbove(document: vscode.TextDocument, line: number): string {
  while (--line >= 0) if (!document.lineAt(line).isEmptyOrWhitespace) return document.lineAt(line).text;
  return '';
}
