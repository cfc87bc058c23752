import * as vscode from 'vscode';
import { plainText } from './commands';
import { clipEnd, oneLine } from '../../../server/src/shared/text';

/** Copies, and says so in the status bar. */
export async function copyText(text: string, shown = plainText(clipEnd(oneLine(text), 50))): Promise<void> {
  await vscode.env.clipboard.writeText(text);
  vscode.window.setStatusBarMessage(`$(check) Copied ${shown}`, 3000);
}
