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

/** The status bar item with the path at the cursor. */
export class PathStatus implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem('xen.path', vscode.StatusBarAlignment.Left);
  private readonly latest = new Latest();
  private inXml = false;
  private readonly listeners = [
    vscode.window.onDidChangeActiveTextEditor,
    vscode.window.onDidChangeTextEditorSelection,
    // Also fires when a document's language changes.
    vscode.workspace.onDidOpenTextDocument,
    vscode.workspace.onDidChangeConfiguration,
  ].map((event) => event(() => this.schedule()));
  private readonly editing = vscode.workspace.onDidChangeTextDocument(({ document }) => {
    if (document === vscode.window.activeTextEditor?.document) this.schedule();
  });

  constructor(private readonly client: XenClient) {
    this.item.name = 'Xen Path';
    this.item.command = 'xen.copyPath';
    this.schedule();
  }

  dispose(): void {
    vscode.Disposable.from(this.item, this.latest, this.editing, ...this.listeners).dispose();
  }

  private schedule(): void {
    this.latest.after(PAUSE_MS, async (token) => {
      const path = await this.pathAtCursor(token).catch(() => undefined);
      if (!token.isCancellationRequested) this.show(path);
    });
  }

  private async pathAtCursor(token: vscode.CancellationToken): Promise<string | undefined> {
    const editor = vscode.window.activeTextEditor;
    const inXml = editor !== undefined && holdsXml(editor.document);
    if (inXml !== this.inXml) setContext('xen.holdsXml', (this.inXml = inXml));
    const settings = vscode.workspace.getConfiguration('xen', editor?.document.uri);
    const style = settings.get<PathStyle | 'off'>('statusBar.style', 'xpath');
    if (!inXml || style === 'off') return undefined;
    const paths = (await this.client.request('xen/path', nodeAt(editor.document, editor.selection), token))?.paths;
    return paths && (isPasteable(paths[style]) ? paths[style] : paths.xpath);
  }

  private show(path: string | undefined): void {
    if (path === undefined) return this.item.hide();
    this.item.text = plainText(clipStart(path, MAX_WIDTH));
    this.item.tooltip = `${path}\n\nClick to copy the path.`;
    this.item.show();
  }
}
