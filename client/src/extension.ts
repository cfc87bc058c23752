import type * as vscode from 'vscode';
import { registerConvert } from './convert';
import { registerEditing } from './editing';
import { registerPaths } from './paths';
import { registerQuery } from './query';
import { XenClient } from './server/xen-client';
import { registerCommand } from './common/commands';
import { registerWalkthrough } from './walkthrough';
import { registerWorkbench } from './workbench';

let client: XenClient | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const started = (client = new XenClient(context.asAbsolutePath('dist/server.js')));
  registerCommand(context, 'xen.restartServer', () => started.restart());
  registerWalkthrough(context);
  for (const register of [registerQuery, registerPaths, registerConvert, registerEditing, registerWorkbench])
    register(context, started);
}

export function deactivate(): Promise<void> | undefined {
  return client?.dispose();
}
