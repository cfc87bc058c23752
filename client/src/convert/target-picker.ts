import * as vscode from 'vscode';
import type { TargetInfo } from '../../../server/src/protocol';
import { labelOf } from '../../../server/src/shared/targets';
import { plainText } from '../common/commands';
import { Latest } from '../common/latest';
import type { Choice } from './converter';
import type { Preview } from './preview';

const TITLE = 'XML to Builder Code';

interface TargetItem extends vscode.QuickPickItem {
  target: TargetInfo;
}

/** Gives the code for a choice, and what to say of it. */
export type Generate = (
  choice: Choice,
  token: vscode.CancellationToken,
) => Promise<{ code: string; warnings: string[] }>;

/** Lets the user choose a target while its code is on show. Throws if the XML is refused. */
export async function pickTarget(
  targets: TargetInfo[],
  loops: boolean,
  generate: Generate,
  preview: Preview,
): Promise<Choice | undefined> {
  const pick = vscode.window.createQuickPick<TargetItem>();
  const latest = new Latest();
  pick.items = targets.map((target) => ({ label: labelOf(target), description: target.id, target }));
  pick.title = TITLE;
  pick.placeholder = 'Choose the library to write code for';
  pick.matchOnDescription = true;
  // So that the preview can be scrolled.
  pick.ignoreFocusOut = true;

  const refresh = async (): Promise<void> => {
    const tooltip = loops ? 'Write Every Element Out' : 'Fold Like Siblings into Loops';
    pick.buttons = [{ iconPath: new vscode.ThemeIcon(loops ? 'unfold' : 'fold'), tooltip }];
    const target = pick.activeItems.at(0)?.target;
    if (!target) return;
    pick.busy = true;
    const result = await generate({ target, loops }, latest.next());
    pick.busy = false;
    pick.title = result.warnings.length > 0 ? plainText(`${TITLE}: ${result.warnings[0]}`) : TITLE;
    await preview.show(result.code, target.language);
  };

  try {
    await preview.open();
    return await new Promise((resolve, reject) => {
      const update = (): void =>
        void refresh().catch((error) => error instanceof vscode.CancellationError || reject(error));
      pick.onDidChangeActive(update);
      pick.onDidTriggerButton(() => {
        loops = !loops;
        update();
      });
      pick.onDidAccept(() => pick.selectedItems.length > 0 && resolve({ target: pick.selectedItems[0].target, loops }));
      pick.onDidHide(() => resolve(undefined));
      pick.show();
    });
  } finally {
    latest.dispose();
    pick.dispose();
    await preview.close();
  }
}
