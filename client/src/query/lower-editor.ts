import * as vscode from 'vscode';
import { showFailure } from '../common/commands';
import { InTurn } from '../common/in-turn';

/** Of the height of all editors. With more, its first lines would lie under the box while the panel is open. */
const SHARE = 0.35;
const ROWS = 1;

/** As the commands `vscode.getEditorLayout` and `vscode.setEditorLayout` have it. */
interface Layout {
  orientation?: number;
  size?: number;
  groups?: Layout[];
}

/** A second view of a document below all editors, for lines that cannot be scrolled out from under the query box. */
export class LowerEditor {
  editor?: vscode.TextEditor;
  /** The layout to go back to. Groups are known by their column, since VS Code makes their objects anew. */
  private made?: { before: Layout; column: vscode.ViewColumn; uri: string };
  /** Steps run in turn, so that no editor opens after the box has closed. */
  private readonly steps = new InTurn();

  /** It leaves the focus where it is. */
  open(document: vscode.TextDocument): Promise<void> {
    return this.inTurn(async () => {
      if (this.made) return;
      const before = await vscode.commands.executeCommand<Layout>('vscode.getEditorLayout');
      // With editors in a second window, there is no telling which column the new group would get.
      if (countGroups(before) !== vscode.window.tabGroups.all.length) return;
      const column = countGroups(before) + 1;
      this.made = { before, column, uri: document.uri.toString() };
      await vscode.commands.executeCommand('vscode.setEditorLayout', withRowBelow(before));
      this.editor = await vscode.window.showTextDocument(document, { viewColumn: column, preserveFocus: true });
    });
  }

  close(): Promise<void> {
    return this.inTurn(async () => {
      const { made } = this;
      this.made = this.editor = undefined;
      if (!made) return;
      const { tabGroups } = vscode.window;
      const isOwn = ({ input }: vscode.Tab): boolean =>
        input instanceof vscode.TabInputText && input.uri.toString() === made.uri;
      const group = tabGroups.all.find(({ viewColumn }) => viewColumn === made.column);
      // A group in which the user has opened something else is theirs now.
      if (!group?.tabs.every(isOwn)) return;
      await tabGroups.close(group, true);
      const count = countGroups(made.before);
      if (count > 1 && count === tabGroups.all.length) {
        await vscode.commands.executeCommand('vscode.setEditorLayout', made.before);
      }
    });
  }

  private inTurn(step: () => Promise<void>): Promise<void> {
    return this.steps.run(step).catch(showFailure);
  }
}

function withRowBelow({ orientation, groups = [] }: Layout): Layout {
  const total = groups.reduce((sum, { size = 1 }) => sum + size, 0);
  const scaled = (share: number): Layout[] =>
    groups.map((group) => ({ ...group, size: (share * (group.size ?? 1)) / total }));
  const above =
    orientation === ROWS || groups.length === 1 ? scaled(1 - SHARE) : [{ groups: scaled(1), size: 1 - SHARE }];
  return { orientation: ROWS, groups: [...above, { size: SHARE }] };
}

function countGroups({ groups }: Layout): number {
  return groups ? groups.reduce((count, group) => count + countGroups(group), 0) : 1;
}
