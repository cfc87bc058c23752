import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import type { TablePage, TableParams, TableQuestion, TableView } from '../../../server/src/protocol';
import { clipStart, counted, oneLine } from '../../../server/src/shared/text';
import { copyText, messageOf, showFailure } from '../common/commands';
import { editorOf, showDocument } from '../common/documents';
import { noteJump } from '../common/jumps';
import { followingChanges, toRange } from '../common/ranges';
import { Latest, Queue, QUIET_MS } from '../common/scheduling';
import { client } from '../server/xen-client';
import { Cells, ChangeHistory } from './cells';
import type { FromGrid, SeenCell, ToGrid } from './messages';

const EDITOR_COMMANDS = { undo: 'undo', redo: 'redo', save: 'workbench.action.files.save' };

/** One table. The grid in its webview holds the sorting and the filters, and asks for the rows that it shows. */
export class TablePanel {
  /** The one that the grid has got last. */
  page?: TablePage;
  view: TableView = {};
  private readonly id = randomUUID();
  private readonly history: ChangeHistory;
  private readonly cells: Cells;
  /** The first page builds the table in the server, and the others then find it there. */
  private readonly pages = new Queue();
  private readonly actions = new Queue();
  private readonly latest = new Latest();
  /** A change to the document cancels it. */
  private token = this.latest.next();
  private readonly refreshing = new Latest();
  private isStale = false;

  constructor(
    readonly panel: vscode.WebviewPanel,
    public question: TableQuestion,
    extension: vscode.Uri,
  ) {
    const uri = vscode.Uri.parse(question.uri);
    this.history = new ChangeHistory(uri, (changes) => {
      this.question = followingChanges(this.question, changes);
      this.token = this.latest.next();
      this.refreshSoon();
    });
    this.cells = new Cells(this.history);
    const name = /[^/]*$/;
    const rows = /^[^[(]*$/.test(question.expression) ? name.exec(question.expression)![0] : question.expression;
    const source = question.together ? counted(question.together.length, 'file') : name.exec(uri.path)![0];
    panel.title = `${clipStart(oneLine(rows), 30)} · ${source}`;
    panel.webview.html = pageFor(panel.webview, extension);
    panel.webview.onDidReceiveMessage((message: FromGrid) => this.receive(message).catch(showFailure));
    panel.onDidChangeViewState(() => this.isStale && this.refreshSoon());
    panel.onDidDispose(() => vscode.Disposable.from(this.history, this.latest, this.refreshing).dispose());
  }

  get params(): TableParams {
    return { ...this.question, view: this.view, id: this.id };
  }

  /** Resolves once the cells that were changed are in the document. */
  whenEdited(): Promise<void> {
    return this.actions.run(async () => {});
  }

  post(message: ToGrid): void {
    // Only a closed panel has a token that stays cancelled.
    if (!this.token.isCancellationRequested) void this.panel.webview.postMessage(message);
  }

  private refreshSoon(): void {
    this.isStale = true;
    this.refreshing.after(QUIET_MS, () => {
      if (this.token.isCancellationRequested || !this.panel.visible) return;
      this.isStale = false;
      this.post({ kind: 'refresh' });
    });
  }

  private async receive(message: FromGrid): Promise<void> {
    if ('view' in message) this.view = message.view;
    if (message.kind === 'rows') await this.pages.run(() => this.sendPage(message));
    else if (message.kind !== 'view') await this.actions.run(() => this.act(message));
  }

  private async sendPage({ id, offset, limit, view }: FromGrid & { kind: 'rows' }): Promise<void> {
    const { revision } = this.history;
    const page = await client
      .request('xen/table', { ...this.params, view, offset, limit }, this.token)
      .catch((error: unknown) => {
        if (error instanceof vscode.CancellationError) return undefined;
        return { columns: [], rows: [], total: 0, shown: 0, error: { message: messageOf(error) } };
      });
    if (page && !page.error) this.page = page;
    this.post({ kind: 'page', id, revision, page });
  }

  private async act(message: Exclude<FromGrid, { view: TableView }>): Promise<void> {
    switch (message.kind) {
      case 'select':
      case 'goTo':
        return this.select(message.cell, message.kind === 'select');
      case 'copy':
        // The grid has only the start of a long text.
        return copyText(
          message.cell.place ? (await this.cells.find(this.question, message.cell)).text : message.cell.text,
        );
      case 'set':
        return this.cells.set(this.question, message.cell, message.value).finally(() => this.refreshSoon());
      default:
        // These commands act on the editor that has the keyboard.
        await this.showSource();
        await vscode.commands.executeCommand(EDITOR_COMMANDS[message.kind]);
        this.panel.reveal();
    }
  }

  private async select(cell: SeenCell, preserveFocus: boolean): Promise<void> {
    if (!cell.place) return;
    const ranges = (await this.cells.find(this.question, cell)).ranges.map(toRange);
    noteJump(this.question.uri, ranges[0]);
    // Showing an editor makes its group the active one, and the table would lose its buttons.
    if (!preserveFocus || !editorOf(this.question.uri)) {
      await this.showSource(ranges[0]);
      if (preserveFocus) this.panel.reveal();
    }
    const editor = editorOf(this.question.uri);
    if (editor) editor.selections = ranges.map(({ start, end }) => new vscode.Selection(start, end));
    editor?.revealRange(ranges[0], vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }

  /** Never in the table's own group, where it would cover the table. */
  private showSource(selection?: vscode.Range): Promise<void> {
    const { One, Two } = vscode.ViewColumn;
    const viewColumn = editorOf(this.question.uri)?.viewColumn ?? (this.panel.viewColumn === One ? Two : One);
    return showDocument(vscode.Uri.parse(this.question.uri), { selection, viewColumn });
  }
}

/** The webview's page holds nothing of a document. Its policy lets only Xen's own script run, and lets nothing leave. */
function pageFor(webview: vscode.Webview, extension: vscode.Uri): string {
  const nonce = randomUUID();
  const address = (file: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(extension, 'dist', file)).toString();
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'; img-src data:`;
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="UTF-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <link rel="stylesheet" nonce="${nonce}" href="${address('table.css')}">
  </head>
  <body data-vscode-context='{"preventDefaultContextMenuItems": true}'>
    <header>
      <input id="search" aria-label="Filter rows" placeholder="Filter rows" spellcheck="false">
      <span id="count" role="status">Loading…</span>
    </header>
    <p id="problem" role="alert"></p>
    <main id="grid"></main>
    <script nonce="${nonce}" src="${address('table.js')}"></script>
  </body>
</html>`;
}
