// Putting generated code into an editor. The server decides where each part goes.
import * as vscode from 'vscode';
import type { ConvertSource, InsertResult } from '../../../server/src/protocol';
import { indentUnit } from '../common/documents';
import { fromRange, toRange } from '../common/ranges';
import { client } from '../server/xen-client';
import type { Choice } from './target-picker';

/** Nobody tabs through more values than this, and the editor slows down with thousands. */
const MOST_TAB_STOPS = 200;

export interface Insertion {
  editor: vscode.TextEditor;
  range: vscode.Range;
  /** Default: the XML in the range. */
  source?: ConvertSource;
}

export function setting(name: 'loops' | 'tabStops', { uri }: vscode.TextDocument): boolean {
  return vscode.workspace.getConfiguration('xen.convert', uri).get(name, false);
}

/** Throws if the XML is refused. If only the place is, the result has the code and an `error`. */
export async function planInsertion(
  { editor: { document, options }, range, source }: Insertion,
  { target, ...choice }: Choice,
  token?: vscode.CancellationToken,
): Promise<InsertResult & { code: string }> {
  const place = { uri: document.uri.toString(), range: fromRange(range), indent: indentUnit(options) };
  const params = { ...place, ...choice, source, target: target.id, tabStops: setting('tabStops', document) };
  const { code, ...result } = await client.request('xen/insert', params, token);
  if (code === undefined) throw new Error(result.error!.message);
  return { ...result, code };
}

/** All edits are one, so that neither an undo nor an auto-save can come between them. */
export async function applyInsertion({ editor, range: cursor }: Insertion, { edits }: InsertResult): Promise<void> {
  const { document } = editor;
  const hasTabStops = edits.flatMap(({ values = [] }) => values).length <= MOST_TAB_STOPS;
  const distances = edits.map(({ range }) => Math.abs(range.end.line - cursor.end.line));
  const nearest = distances.lastIndexOf(Math.min(...distances));
  let free = new vscode.Position(0, 0);
  const snippets = edits.map(({ range, newText, values = [] }, index) => {
    // VS Code indents a snippet's lines like the text before it. From the start of the line, there is none.
    const { start, end } = toRange(range);
    const from = start.line > free.line ? start.with({ character: 0 }) : free;
    const snippet = new vscode.SnippetString().appendText(document.getText(new vscode.Range(from, start)));
    let written = 0;
    for (const [valueStart, valueEnd] of hasTabStops ? values : []) {
      snippet.appendText(newText.slice(written, valueStart)).appendPlaceholder(newText.slice(valueStart, valueEnd));
      written = valueEnd;
    }
    snippet.appendText(newText.slice(written));
    if (index === nearest) snippet.appendTabstop(0);
    free = end;
    // From release 1.98 on, this keeps VS Code from turning tabs into spaces, or spaces into tabs.
    return Object.assign(new vscode.SnippetTextEdit(new vscode.Range(from, end), snippet), { keepWhitespace: true });
  });
  const edit = new vscode.WorkspaceEdit();
  edit.set(document.uri, snippets);
  if (!(await vscode.workspace.applyEdit(edit)))
    throw new Error('The editor did not take the code. It may be read-only.');
}
