import * as vscode from 'vscode';
import { clipEnd, oneLine } from '../../../server/src/shared/text';

/** Copies its one string argument. It is the only command that a hover's links may run. */
export const COPY_COMMAND = 'xen.copyText';
/** The server's code actions carry this command. */
export const CONVERT_COMMAND = 'xen.convert';

/** Registers commands by their ids. A failure reaches the user as one message, and a cancellation is silent. */
export function registerCommands(
  context: vscode.ExtensionContext,
  commands: Record<string, (...args: never[]) => unknown>,
): void {
  for (const [id, run] of Object.entries(commands)) {
    const guarded = async (...args: never[]): Promise<unknown> => {
      try {
        return await run(...args);
      } catch (error) {
        return showFailure(error);
      }
    };
    context.subscriptions.push(vscode.commands.registerCommand(id, guarded));
  }
}

/** Copies, and says so in the status bar. */
export async function copyText(text: string, shown = plainText(clipEnd(oneLine(text), 50))): Promise<void> {
  await vscode.env.clipboard.writeText(text);
  vscode.window.setStatusBarMessage(`$(check) Copied ${shown}`, 3000);
}

/** A picker that lists the last choice first. The `id` of that choice is stored under `key`. */
export async function pickLastFirst<Choice extends vscode.QuickPickItem & { id: string }>(
  state: vscode.Memento,
  key: string,
  choices: Choice[],
  options: vscode.QuickPickOptions,
): Promise<Choice | undefined> {
  const last = state.get(key);
  const sorted = choices.toSorted((a, b) => Number(b.id === last) - Number(a.id === last));
  const choice = await vscode.window.showQuickPick(sorted, options);
  if (choice) await state.update(key, choice.id);
  return choice;
}

/** Shows an empty box until the work replaces it with a picker, so that keys typed ahead stay out of the document. */
export async function withBusyBox<Result>(work: () => Promise<Result>): Promise<Result> {
  const box = vscode.window.createQuickPick();
  box.busy = true;
  box.show();
  try {
    return await work();
  } finally {
    box.dispose();
  }
}

export function showFailure(error: unknown): undefined {
  if (!(error instanceof vscode.CancellationError)) void vscode.window.showErrorMessage(plainText(messageOf(error)));
  return undefined;
}

export function showWarnings(warnings: string | string[] = []): void {
  for (const warning of [warnings].flat()) if (warning) void vscode.window.showWarningMessage(plainText(warning));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Keeps `[a](command:b)` from becoming a link in a notification, and `$(a)` an icon in a label. */
export function plainText(text: string): string {
  return text.replace(/(?<=[\]$])\(/g, '\u200b(');
}

/** Closes the panel that shows a view, unless the user has moved it. Left without a view, a panel may start a terminal. */
export async function closeView(view: string, container: string): Promise<void> {
  await vscode.commands.executeCommand(`${view}.focus`);
  await vscode.commands.executeCommand(`workbench.view.extension.${container}`);
}

/** Sets a key that the manifest's `when` clauses read. */
export function setContext(key: string, value: boolean): void {
  void vscode.commands.executeCommand('setContext', key, value);
}
