import { posix } from 'node:path';
import * as vscode from 'vscode';
import type { SummaryResult } from '../../../server/src/protocol';
import { hasXmlExtension } from '../../../server/src/shared/file-names';
import { counted } from '../../../server/src/shared/text';
import { messageOf, plainText, setContext } from '../common/commands';
import { holdsXml, openDocument, RESULTS_SCHEME, UNSEEN_CHANGES, urisWithUnseenChanges } from '../common/documents';
import { Latest, QUIET_MS } from '../common/scheduling';
import { watchFiles, watchTexts } from '../common/watch';
import { folderScope } from '../results/scopes';
import { client } from '../server/xen-client';
import { SummaryTree } from './tree';

const VIEW_ID = 'xen.summary';

/** Shows the XML that was last active, or a folder or an archive until the user leaves it. While hidden, it asks nothing. */
export class SummaryView implements vscode.Disposable {
  /** The files that the rows on show were made from. */
  uris: string[] = [];
  private subject?: { uri: vscode.Uri; isFolder: boolean };
  private isStale = false;
  private readonly latest = new Latest();
  private readonly tree = new SummaryTree();
  private readonly view = vscode.window.createTreeView(VIEW_ID, { treeDataProvider: this.tree, showCollapseAll: true });
  /** Made with the first summary, so that a view that stays closed costs nothing. */
  private watchers?: vscode.Disposable;
  private readonly listeners = vscode.Disposable.from(
    this.latest,
    this.view,
    vscode.window.onDidChangeActiveTextEditor(() => this.followEditor()),
    // A file that is too large for extensions has a tab, but no editor.
    vscode.window.tabGroups.onDidChangeTabs(() => this.followEditor()),
    this.view.onDidChangeVisibility(() => this.catchUp()),
  );

  constructor() {
    this.followEditor();
  }

  async open(uri: vscode.Uri, isFolder: boolean): Promise<void> {
    this.show({ uri, isFolder });
    await vscode.commands.executeCommand('setContext', 'xen.hasSummary', true);
    await vscode.commands.executeCommand(`${VIEW_ID}.focus`);
  }

  followEditorAgain(): void {
    this.show(undefined);
    this.followEditor();
  }

  dispose(): void {
    this.watchers?.dispose();
    this.listeners.dispose();
  }

  private followEditor(): void {
    const document = vscode.window.activeTextEditor?.document;
    const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
    const uri = document?.uri ?? (input instanceof vscode.TabInputText ? input.uri : undefined);
    if (!uri || this.subject?.isFolder || uri.scheme === RESULTS_SCHEME || `${uri}` === `${this.subject?.uri}`) return;
    if (document ? holdsXml(document) : hasXmlExtension(uri.path)) this.show({ uri, isFolder: false });
  }

  private show(subject: SummaryView['subject']): void {
    this.subject = subject;
    this.latest.dispose();
    setContext('xen.hasSummary', true);
    setContext('xen.summarizesFolder', subject?.isFolder ?? false);
    this.draw([], { rows: [], warnings: subject ? [] : ['Open an XML document to see what it holds.'] });
    this.isStale = true;
    void this.catchUp();
  }

  private noteChanged(uri: vscode.Uri): void {
    const [changed, top] = [`${uri}`, `${this.subject?.uri}`];
    // The watcher reports a new folder without its files. A name without a dot may be one.
    const isNew = changed.startsWith(`${top}/`) && (hasXmlExtension(changed) || !changed.includes('.', top.length));
    if (changed !== top && !isNew && !this.uris.some((each) => `${each}/`.startsWith(`${changed}/`))) return;
    this.isStale = true;
    this.latest.after(QUIET_MS, () => this.catchUp());
  }

  private async catchUp(): Promise<void> {
    if (!this.subject || !this.isStale || !this.view.visible) return;
    this.isStale = false;
    const note = (changed: vscode.Uri): void => this.noteChanged(changed);
    this.watchers ??= vscode.Disposable.from(watchFiles('**/*', note), watchTexts(note));
    const { uri, isFolder } = this.subject;
    const document = openDocument(`${uri}`);
    if (!document && uri.scheme === 'untitled') return this.followEditorAgain();
    const token = this.latest.next();
    try {
      await vscode.window.withProgress({ location: { viewId: VIEW_ID } }, async () => {
        const uris = isFolder ? await folderScope(uri).find(token) : [`${uri}`];
        const result = await client.requestAbout<SummaryResult>(document, 'xen/summary', { uris }, token);
        if (urisWithUnseenChanges().some((each) => uris.includes(each))) result.warnings.unshift(UNSEEN_CHANGES);
        this.draw(uris, uris.length > 0 ? result : { rows: [], warnings: ['No XML file is there.'] });
      });
    } catch (error) {
      if (!token.isCancellationRequested) this.draw([], { rows: [], warnings: [messageOf(error)] });
    }
  }

  private draw(uris: string[], { rows, warnings, error }: SummaryResult): void {
    const { subject, view } = this;
    this.uris = uris;
    const files = subject?.isFolder && uris.length > 0 ? `, ${counted(uris.length, 'file')}` : '';
    const name = subject && posix.basename(subject.uri.path) + files;
    const others = warnings.length > 1 && `There are warnings on ${counted(warnings.length - 1, 'other file')}.`;
    view.message = plainText([name, error?.message ?? warnings[0], others].filter(Boolean).join(' · '));
    this.tree.show(rows);
  }
}
