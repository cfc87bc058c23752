import * as vscode from 'vscode';
import { LANGUAGES } from '../../../server/src/languages';
import type { CodeLanguage } from '../../../server/src/protocol';
import { tabs, textUriOf } from '../common/documents';
import { Queue } from '../common/scheduling';

export const PREVIEW_SCHEME = 'xen-builder';

/** Shows code while the user chooses a target: read-only, and below the active editor, where the list does not cover it. */
export class Preview implements vscode.TextDocumentContentProvider {
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;
  private code = '';
  private group?: vscode.TabGroup;
  /** Steps run in turn, so that no editor opens after the preview has closed. */
  private readonly steps = new Queue();

  provideTextDocumentContent(): string {
    return this.code;
  }

  /** Opens an editor group for the preview. That moves the focus, so call it before showing the quick pick. */
  open(): Promise<void> {
    return this.steps.run(async () => {
      await vscode.commands.executeCommand('workbench.action.newGroupBelow');
      this.group = vscode.window.tabGroups.activeTabGroup;
      await vscode.commands.executeCommand('workbench.action.focusAboveGroup');
    });
  }

  show(code: string, language: CodeLanguage): Promise<void> {
    return this.steps.run(async () => {
      const uri = vscode.Uri.from({ scheme: PREVIEW_SCHEME, path: `/Preview.${LANGUAGES[language].extensions[0]}` });
      this.code = code;
      this.changes.fire(uri);
      // Not a preview tab, which would replace one of the user's.
      const viewColumn = this.group?.viewColumn ?? vscode.ViewColumn.Beside;
      await vscode.window.showTextDocument(uri, { viewColumn, preserveFocus: true, preview: false });
      await closePreviews(uri);
    });
  }

  close(): Promise<void> {
    return this.steps.run(async () => {
      await closePreviews();
      const { tabGroups } = vscode.window;
      await tabGroups.close(tabGroups.all.filter((group) => group === this.group && group.tabs.length === 0));
      this.group = undefined;
      this.code = '';
    });
  }
}

async function closePreviews(except?: vscode.Uri): Promise<void> {
  const isOther = (uri?: vscode.Uri): boolean => uri?.scheme === PREVIEW_SCHEME && uri.path !== except?.path;
  const previews = tabs().filter((tab) => isOther(textUriOf(tab)));
  await vscode.window.tabGroups.close(previews, true);
}
