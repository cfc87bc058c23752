// Putting generated code into an editor.
import * as vscode from 'vscode';
import type { ConvertOptions, ConvertResult } from '../../../server/src/protocol';
import { setting } from './converter';
import { importInsertion } from './imports';
import { codeLanguageOf } from './languages';

/** Nobody tabs through more, and the editor slows down with thousands. */
const MOST_TAB_STOPS = 200;
/** The end of a line after which an expression is expected. */
const AWAITS_EXPRESSION = /(?:[=(,[]|\breturn|[-=]>)$/;

export interface Insertion {
  snippet: vscode.SnippetString;
  imports?: vscode.TextEdit;
}

/** What the server has to know of the place where the code goes. */
export function optionsAt(editor: vscode.TextEditor, { start }: vscode.Range): Partial<ConvertOptions> {
  const { document } = editor;
  const startsLine = start.character <= document.lineAt(start).firstNonWhitespaceCharacterIndex;
  const statement = startsLine && !AWAITS_EXPRESSION.test(lineAbove(document, start.line).trimEnd());
  return { indent: indentUnit(editor), statement, tabStops: setting('tabStops') };
}

/** VS Code indents a snippet's later lines as its first, and gives them the document's line ends. */
export function insertionOf(editor: vscode.TextEditor, range: vscode.Range, result: ConvertResult): Insertion {
  const { document } = editor;
  const { code, values = [] } = result;
  const margin = missingMargin(editor, range);
  const snippet = new vscode.SnippetString().appendText(margin);
  const appendCode = (start: number, end?: number): unknown =>
    snippet.appendText(code.slice(start, end).replace(/\n(?!\n)/g, `\n${margin}`));
  let written = 0;
  for (const [start, end] of values.length <= MOST_TAB_STOPS ? values : []) {
    appendCode(written, start);
    snippet.appendPlaceholder(code.slice(start, end));
    written = end;
  }
  appendCode(written);
  const imports = importInsertion(codeLanguageOf(document)!, document.getText(), result.imports, range.start.line);
  return { snippet, imports: imports && vscode.TextEdit.insert(new vscode.Position(imports.line, 0), imports.text) };
}

/** Replaces the range and adds the missing imports, as one undo step. */
export async function insert(editor: vscode.TextEditor, range: vscode.Range, result: ConvertResult): Promise<void> {
  const { snippet, imports } = insertionOf(editor, range, result);
  const added = imports ? imports.newText.split('\n').length - 1 : 0;
  const moved = new vscode.Range(range.start.translate(added), range.end.translate(added));
  const stops = { undoStopBefore: true, undoStopAfter: false };
  const done =
    (!imports || (await editor.edit((builder) => builder.insert(imports.range.start, imports.newText), stops))) &&
    (await editor.insertSnippet(snippet, moved, { undoStopBefore: !imports, undoStopAfter: true }));
  if (!done) throw new Error('The editor did not take the code. It may be read-only.');
}

function indentUnit({ options }: vscode.TextEditor): string {
  return options.insertSpaces ? ' '.repeat(Number(options.indentSize) || Number(options.tabSize)) : '\t';
}

/** Editors trim an empty line, so its indentation comes from the line above. In Python it is the user's to choose. */
function missingMargin(editor: vscode.TextEditor, { start }: vscode.Range): string {
  const { document } = editor;
  if (document.lineAt(start).text !== '') return '';
  const above = lineAbove(document, start.line).trimEnd();
  const opensBlock = /[{([:]$/.test(above);
  if (document.languageId === 'python' && !opensBlock) return '';
  return /^(?:[ \t]*(?= \*)|[ \t]*)/.exec(above)![0] + (opensBlock ? indentUnit(editor) : '');
}

/** The nearest that is not blank. */
function lineAbove(document: vscode.TextDocument, line: number): string {
  while (--line >= 0) if (!document.lineAt(line).isEmptyOrWhitespace) return document.lineAt(line).text;
  return '';
}
