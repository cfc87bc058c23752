import * as vscode from 'vscode';
import type { CodeLanguage } from '../../../server/src/protocol';
import { tabs } from './code-editors';
import { FILE_EXTENSIONS } from './languages';

export const PREVIEW_SCHEME = 'xen-builder';

/** A read-only editor beside the active one, which shows code while the user chooses a target. */
export class Preview implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;
  private code = '';
  private column?: vscode.ViewColumn;
  /** Steps run in turn, so that no editor opens after the preview has closed. */
  private lastStep: Promise<unknown> = Promise.resolve();

  provideTextDocumentContent(): string {
    return this.code;
  }

  show(code: string, language: CodeLanguage): Promise<void> {
    return this.inTurn(async () => {
      const uri = vscode.Uri.from({ scheme: PREVIEW_SCHEME, path: `/Preview.${FILE_EXTENSIONS[language][0]}` });
      this.code = code;
      this.changes.fire(uri);
      // Not a preview tab, which would replace one of the user's.
      const options = { viewColumn: this.column ?? vscode.ViewColumn.Beside, preserveFocus: true, preview: false };
      this.column = (await vscode.window.showTextDocument(uri, options)).viewColumn;
      await closePreviews(uri);
    });
  }

  close(): Promise<void> {
    return this.inTurn(async () => {
      await closePreviews();
      this.column = undefined;
      this.code = '';
    });
  }

  dispose(): void {
    this.changes.dispose();
  }

  private inTurn(step: () => Promise<void>): Promise<void> {
    return (this.lastStep = this.lastStep.then(step, step));
  }
}

async function closePreviews(except?: vscode.Uri): Promise<void> {
  const previews = tabs().filter(
    ({ input }) =>
      input instanceof vscode.TabInputText && input.uri.scheme === PREVIEW_SCHEME && input.uri.path !== except?.path,
  );
  await vscode.window.tabGroups.close(previews, true);
}
