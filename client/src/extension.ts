import type * as vscode from 'vscode';
import type { FilesQuestion } from '../../server/src/protocol';
import { registerCommands } from './common/commands';
import { followJumps } from './common/jumps';
import { registerConvert } from './convert';
import { registerDiff } from './diff';
import { registerEditing } from './editing';
import { registerPaths } from './paths';
import { registerQuery } from './query';
import { registerCopyAsCode } from './query-code/copy-as-code';
import { registerResults } from './results';
import { XenClient } from './server/xen-client';
import { newSheet } from './sheets/new-sheet';
import { saveToSheet } from './sheets/save-to-sheet';
import { registerSummary } from './summary';
import { registerTables } from './table';
import { registerUnpacked } from './unpacked';
import { openSample } from './walkthrough';

const FEATURES = [
  registerQuery,
  registerPaths,
  registerConvert,
  registerEditing,
  registerResults,
  registerSummary,
  registerTables,
  registerCopyAsCode,
  registerUnpacked,
  registerDiff,
];

let client: XenClient | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const started = (client = new XenClient(context.asAbsolutePath('dist/server.js')));
  registerCommands(context, {
    'xen.restartServer': () => started.restart(),
    'xen.newSheet': newSheet,
    'xen.saveToSheet': (query: FilesQuestion) => saveToSheet(started, query),
    'xen.openSample': (command?: string) => openSample(context, command),
  });
  context.subscriptions.push(followJumps());
  for (const register of FEATURES) register(context, started);
}

export function deactivate(): Promise<void> | undefined {
  return client?.dispose();
}
