import type * as vscode from 'vscode';
import type { XenClient } from '../server/xen-client';
import { copyText } from '../common/clipboard';
import { COPY_COMMAND, registerCommand, withBusyBox } from '../common/commands';
import { copyPath } from './copy-path';
import { PathStatus } from './path-status';

export function registerPaths(context: vscode.ExtensionContext, client: XenClient): void {
  registerCommand(context, COPY_COMMAND, (text: unknown) => typeof text === 'string' && copyText(text));
  registerCommand(context, 'xen.copyPath', (argument: unknown) => {
    const copy = (): Promise<void> => copyPath(client, context.globalState, argument);
    // A key binding that names the style needs no picker.
    return typeof argument === 'string' ? copy() : withBusyBox(copy);
  });
  context.subscriptions.push(new PathStatus(client));
}
