import type * as vscode from 'vscode';
import type { XenClient } from '../server/xen-client';
import { copyText } from '../common/clipboard';
import { COPY_COMMAND, registerCommand } from '../common/commands';
import { copyPath } from './copy-path';
import { PathStatus } from './path-status';

export function registerPaths(context: vscode.ExtensionContext, client: XenClient): void {
  registerCommand(context, COPY_COMMAND, (text: unknown) => typeof text === 'string' && copyText(text));
  registerCommand(context, 'xen.copyPath', (argument: unknown) => copyPath(client, context.globalState, argument));
  context.subscriptions.push(new PathStatus(client));
}
