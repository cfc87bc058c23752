import * as vscode from 'vscode';
import type { PathStyle } from '../../../server/src/protocol';
import { isPasteable } from '../../../server/src/shared/paths';
import { plainText, setContext } from '../common/commands';
import { holdsXml, nodeAt } from '../common/documents';
import { Latest } from '../common/scheduling';
import { clipStart } from '../../../server/src/shared/text';
import type { XenClient } from '../server/xen-client';

/** VS Code cuts off the end of an item that is too wide for the window, and the end of a path matters most. */
const MAX_WIDTH = 48;
const PAUSE_MS = 60;

/** Keeps the path at the cursor in the status bar, and tells menus whether the active document holds XML. */
export function registerPathStatus(context: vscode.ExtensionContext, client: XenClient): void {
  const item = vscode.window.createStatusBarItem('xen.path', vscode.StatusBarAlignment.Left);
  item.name = 'Xen Path';
  item.command = 'xen.copyPath';
  const latest = new Latest();
  let wasInXml = false;

  const pathAtCursor = async (token: vscode.CancellationToken): Promise<string | undefined> => {
    const editor = vscode.window.activeTextEditor;
    const inXml = editor !== undefined && holdsXml(editor.document);
    if (inXml !== wasInXml) setContext('xen.holdsXml', (wasInXml = inXml));
    const settings = vscode.workspace.getConfiguration('xen', editor?.document.uri);
    const style = settings.get<PathStyle | 'off'>('statusBar.style', 'xpath');
    if (!inXml || style === 'off') return undefined;
    const paths = (await client.request('xen/path', nodeAt(editor.document, editor.selection), token))?.paths;
    return paths && (isPasteable(paths[style]) ? paths[style] : paths.xpath);
  };
  const update = async (token: vscode.CancellationToken): Promise<void> => {
    const path = await pathAtCursor(token).catch(() => undefined);
    if (token.isCancellationRequested) return;
    if (path === undefined) return item.hide();
    item.text = plainText(clipStart(path, MAX_WIDTH));
    item.tooltip = `${path}\n\nClick to copy the path.`;
    item.show();
  };
  const schedule = (): void => latest.after(PAUSE_MS, update);

  context.subscriptions.push(
    item,
    latest,
    vscode.window.onDidChangeActiveTextEditor(schedule),
    vscode.window.onDidChangeTextEditorSelection(schedule),
    // Also fires when a document's language changes.
    vscode.workspace.onDidOpenTextDocument(schedule),
    vscode.workspace.onDidChangeConfiguration(schedule),
    vscode.workspace.onDidChangeTextDocument(
      ({ document }) => document === vscode.window.activeTextEditor?.document && schedule(),
    ),
  );
  schedule();
}
