import * as vscode from 'vscode';
import type { RowPlace } from '../../../server/src/protocol';
import { openDocument } from '../common/documents';
import { type TextChanges, watchFile, watchTexts } from '../common/watch';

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
