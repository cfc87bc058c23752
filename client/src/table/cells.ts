// From a cell of the grid to its node in the document as it is now.
import * as vscode from 'vscode';
import type { CellResult, RowPlace, TableQuestion } from '../../../server/src/protocol';
import { ROW_HAS_CHANGED } from '../../../server/src/shared/expressions';
import { showWarnings } from '../common/commands';
import { openDocument } from '../common/documents';
import { toRange } from '../common/ranges';
import { type TextChanges, watchFile, watchTexts } from '../common/watch';
import { computeEdit } from '../editing/file-edit';
import { client } from '../server/xen-client';
import type { SeenCell } from './messages';

/** For a text that is replaced unseen, as when a file is opened, or changes on disk. */
const EVERYTHING: Change = { offset: 0, removed: Infinity, added: 0 };
const NOT_ONE_VALUE = 'This cell is not the text of one element or attribute. Change its row in the editor.';

interface Change {
  offset: number;
  removed: number;
  added: number;
}

export class Cells {
  constructor(private readonly history: ChangeHistory) {}

  async find(question: TableQuestion, { place: seen, revision, column }: SeenCell): Promise<CellResult> {
    if (!seen) throw new Error('This row is not written in the document.');
    const [place, now] = [movedPlace(seen, this.history.changes.slice(revision)), this.history.revision];
    const cell = place && (await client.requestOrThrow('xen/tableCell', { ...question, place, column }));
    if (!cell || this.history.revision !== now) throw new Error(ROW_HAS_CHANGED);
    return cell;
  }

  /** An ordinary Set Value edit, which is made only if the cell still holds what the user has seen. */
  async set(question: TableQuestion, seen: SeenCell, value: string): Promise<void> {
    const { revision } = this.history;
    const { text, path, isMissing } = await this.find(question, seen);
    if (text !== seen.text) throw new Error(ROW_HAS_CHANGED);
    if (!path) throw new Error(NOT_ONE_VALUE);
    const { uri, html, namespaces } = question;
    const target = { uri, html, namespaces, strictNamespaces: false, expression: path, dialect: 'xpath' } as const;
    const operation = { kind: 'setValue', value, ensure: isMissing } as const;
    const { edits, count, warnings } = await computeEdit({ ...target, operation });
    if (this.history.revision !== revision) throw new Error(ROW_HAS_CHANGED);
    // A missing child would be created in each of several parents.
    if (count !== 1) throw new Error(NOT_ONE_VALUE);
    const edit = new vscode.WorkspaceEdit();
    for (const { range, newText } of edits) edit.replace(vscode.Uri.parse(uri), toRange(range), newText);
    // VS Code refuses it if the text has changed in a way that extensions have not heard of yet.
    if (!(await vscode.workspace.applyEdit(edit))) throw new Error('The document has changed or is read-only.');
    showWarnings(warnings);
  }
}

/** The changes to a document, with which a row that was read from an earlier text is found again. */
export class ChangeHistory implements vscode.Disposable {
  readonly changes: Change[] = [];
  private readonly listeners: vscode.Disposable;

  constructor(uri: vscode.Uri, onChange: (changes: TextChanges) => void) {
    const note = (changed: vscode.Uri, changes: TextChanges = []): void => {
      if (changed.toString() !== uri.toString()) return;
      if (changes.length === 0) this.changes.push(EVERYTHING);
      for (const { rangeOffset, rangeLength, text } of changes)
        this.changes.push({ offset: rangeOffset, removed: rangeLength, added: text.length });
      onChange(changes);
    };
    this.listeners = vscode.Disposable.from(
      watchFile(uri, () => openDocument(uri.toString()) ?? note(uri)),
      watchTexts(note),
      vscode.workspace.onDidOpenTextDocument((document) => note(document.uri)),
    );
  }

  /** Unlike a document's version, it never starts again. */
  get revision(): number {
    return this.changes.length;
  }

  dispose(): void {
    this.listeners.dispose();
  }
}

/** Undefined if a change has replaced the row's start, or has reached across its end. */
export function movedPlace(place: RowPlace, changes: Change[]): RowPlace | undefined {
  let { start, end } = place;
  for (const { offset, removed, added } of changes) {
    if (offset >= end) continue;
    if (offset + removed <= start) start += added - removed;
    else if (offset <= start || offset + removed > end) return undefined;
    end += added - removed;
  }
  return { ...place, start, end };
}
