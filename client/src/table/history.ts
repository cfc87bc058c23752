import * as vscode from 'vscode';
import type { RowPlace } from '../../../server/src/protocol';
import { openDocument } from '../common/documents';

interface Change {
  offset: number;
  removed: number;
  added: number;
}

/** For a text that is replaced unseen, as when a file is opened, or changes on disk. */
const EVERYTHING: Change = { offset: 0, removed: Infinity, added: 0 };

/** The changes to a document, with which a row that was read from an earlier text is found again. */
export class ChangeHistory implements vscode.Disposable {
  readonly changes: Change[] = [];
  private readonly listeners: vscode.Disposable;

  constructor(uri: vscode.Uri, onChange: (edits: readonly vscode.TextDocumentContentChangeEvent[]) => void) {
    const isOurs = (other: vscode.Uri): boolean => other.toString() === uri.toString();
    const replaced = (other: vscode.Uri): void => {
      if (!isOurs(other)) return;
      this.changes.push(EVERYTHING);
      onChange([]);
    };
    const pattern = new vscode.RelativePattern(vscode.Uri.joinPath(uri, '..'), '*');
    const watcher = vscode.workspace.createFileSystemWatcher(pattern);
    this.listeners = vscode.Disposable.from(
      watcher,
      ...[watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete].map((on) =>
        on((file) => openDocument(uri.toString()) ?? replaced(file)),
      ),
      vscode.workspace.onDidOpenTextDocument((document) => replaced(document.uri)),
      vscode.workspace.onDidCloseTextDocument((document) => replaced(document.uri)),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (!isOurs(document.uri) || contentChanges.length === 0) return;
        for (const { rangeOffset, rangeLength, text } of contentChanges)
          this.changes.push({ offset: rangeOffset, removed: rangeLength, added: text.length });
        onChange(contentChanges);
      }),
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
