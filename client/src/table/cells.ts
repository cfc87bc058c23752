// From a cell of the grid to its node in the document as it is now.
import * as vscode from 'vscode';
import type { CellResult, TableQuestion } from '../../../server/src/protocol';
import { ROW_HAS_CHANGED } from '../../../server/src/shared/expressions';
import { showWarnings } from '../common/commands';
import { toRange } from '../common/ranges';
import { computeEdit } from '../editing/file-edit';
import type { XenClient } from '../server/xen-client';
import { type ChangeHistory, movedPlace } from './history';
import type { SeenCell } from './messages';

const NOT_ONE_VALUE = 'This cell is not the text of one element or attribute. Change its row in the editor.';

export class Cells {
  constructor(
    private readonly client: XenClient,
    private readonly history: ChangeHistory,
  ) {}

  async find(question: TableQuestion, { place: seen, revision, column }: SeenCell): Promise<CellResult> {
    if (!seen) throw new Error('This row is not written in the document.');
    const [place, now] = [movedPlace(seen, this.history.changes.slice(revision)), this.history.revision];
    const cell = place && (await this.client.requestOrThrow('xen/tableCell', { ...question, place, column }));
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
    const { edits, count, warnings } = await computeEdit(this.client, { ...target, operation });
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
