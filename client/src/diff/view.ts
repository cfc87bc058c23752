import * as vscode from 'vscode';
import type { Change, DiffItem, DiffResult } from '../../../server/src/protocol';
import { clipEnd, counted, formatCount } from '../../../server/src/shared/text';
import { closeView, plainText, setContext, showFailure } from '../common/commands';
import { nameOf, showDocument, UNSEEN_CHANGES, urisWithUnseenChanges } from '../common/documents';
import { toRange } from '../common/ranges';
import { Latest, Queue, QUIET_MS } from '../common/scheduling';
import { watchFile, watchTexts } from '../common/watch';
import { client } from '../server/xen-client';
import { sideName } from './sources';

export const OPEN_DIFFERENCE = 'xen.differences.open';

const VIEW_ID = 'xen.differences';
const MAX_ROWS = 5000;
/** For each value, so that the path stays in sight. */
const LABEL_WIDTH = 70;
const ICONS: Record<Change, [icon: string, colour: string]> = {
  added: ['diff-added', 'charts.green'],
  removed: ['diff-removed', 'charts.red'],
  changed: ['diff-modified', 'charts.yellow'],
  moved: ['diff-renamed', 'charts.blue'],
};

/** The Differences view, and the one comparison that it shows. */
export class DifferencesView implements vscode.TreeDataProvider<DiffItem>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView(VIEW_ID, { treeDataProvider: this });
  private readonly latest = new Latest();
  private readonly steps = new Queue();
  /** Left and right. Empty while nothing is compared. */
  private uris: vscode.Uri[] = [];
  private items: DiffItem[] = [];
  private hidden: string[] = [];
  private ignoresOrder = false;
  private isStale = false;
  /** The difference last shown, and its place in the list. */
  private last?: { item: DiffItem; index: number };
  private listeners?: vscode.Disposable;

  constructor() {
    this.view.onDidChangeVisibility(({ visible }) => {
      if (visible) setContext('xen.stepsResults', false);
      if (visible) this.catchUp().catch(showFailure);
    });
  }

  getChildren = (): DiffItem[] => this.items;
  getParent = (): undefined => undefined;

  getTreeItem(item: DiffItem): vscode.TreeItem {
    const { change, left, right, summary, pattern } = item;
    const name = summary.startsWith('"') ? `${pattern.replace(/.*\//, '')}: ` : '';
    const sides = [left, right].map(
      (side, at) => side && `${sideName(this.uris[at])}, line ${side.line}: ${side.path}`,
    );
    return {
      id: idOf(item),
      label: clipEnd(name + summary, change === 'changed' ? 2 * LABEL_WIDTH : LABEL_WIDTH),
      description: (change === 'changed' ? '' : `${change} · `) + (right ?? left)!.path,
      tooltip: [summary, ...sides].filter(Boolean).join('\n'),
      iconPath: new vscode.ThemeIcon(ICONS[change][0], new vscode.ThemeColor(ICONS[change][1])),
      command: { command: OPEN_DIFFERENCE, title: 'Show Difference', arguments: [item] },
    };
  }

  async show(uris: vscode.Uri[]): Promise<void> {
    this.reset(uris);
    this.listeners = vscode.Disposable.from(
      ...uris.filter(({ scheme }) => scheme === 'file').map((uri) => watchFile(uri, () => this.noteChanged(uri))),
      watchTexts((uri) => this.noteChanged(uri)),
    );
    setContext('xen.stepsResults', false);
    await vscode.commands.executeCommand('setContext', 'xen.hasDifferences', true);
    await vscode.commands.executeCommand(`${VIEW_ID}.focus`, { preserveFocus: true });
    await this.refresh();
  }

  ignoreOrder(ignores: boolean): Promise<void> {
    setContext('xen.ignoresOrder', (this.ignoresOrder = ignores));
    return this.refresh();
  }

  /** Without a difference, it shows all again. */
  hideLike(item?: DiffItem): Promise<void> {
    this.hidden = item ? [...this.hidden, item.pattern] : [];
    setContext('xen.hidesDifferences', item !== undefined);
    return this.refresh();
  }

  async open(listed: DiffItem, preserveFocus: boolean): Promise<void> {
    setContext('xen.stepsResults', false);
    await this.catchUp();
    const index = this.items.findIndex((each) => idOf(each) === idOf(listed));
    if (index < 0) throw new Error('The documents have changed, and this difference is gone.');
    const item = this.items[index];
    this.last = { item, index };
    for (const [at, uri] of this.uris.entries()) {
      const selection = toRange(item.ranges[at]);
      await showDocument(uri, { selection, viewColumn: at + 1, preserveFocus: preserveFocus || at === 0 });
    }
  }

  step(direction: 1 | -1): Promise<void> {
    return this.steps.run(async () => {
      await this.catchUp();
      const { items, last } = this;
      if (items.length === 0) throw new Error(this.view.message || 'Nothing is being compared.');
      let index = direction > 0 ? 0 : -1;
      if (last) {
        const at = items.findIndex((each) => idOf(each) === idOf(last.item));
        // If it has just been mended, the next has taken its place.
        index = at >= 0 ? at + direction : last.index + Math.min(direction, 0);
      }
      const item = items.at(index % items.length)!;
      if (this.view.visible) this.view.reveal(item).then(undefined, () => {});
      await this.open(item, false);
    });
  }

  async clear(): Promise<void> {
    this.reset([]);
    if (this.view.visible) await closeView(VIEW_ID, 'xen-differences');
    setContext('xen.hasDifferences', this.uris.length > 0);
  }

  dispose(): void {
    this.reset([]);
    this.view.dispose();
  }

  private reset(uris: vscode.Uri[]): void {
    this.latest.dispose();
    this.listeners?.dispose();
    this.uris = uris;
    this.hidden = [];
    this.last = undefined;
    this.isStale = false;
    setContext('xen.hidesDifferences', false);
    this.draw({ items: [], total: 0, warnings: [] }, '');
  }

  private noteChanged(changed: vscode.Uri): void {
    if (!this.uris.some((uri) => uri.toString() === changed.toString())) return;
    this.isStale = true;
    this.latest.after(QUIET_MS, () => this.view.visible && this.catchUp().catch(showFailure));
  }

  private async catchUp(): Promise<void> {
    if (this.isStale) await this.refresh();
  }

  private async refresh(): Promise<void> {
    if (this.uris.length === 0) return;
    const [leftUri, uri] = this.uris.map(String);
    const params = { leftUri, uri, ignoreOrder: this.ignoresOrder, hide: this.hidden, limit: MAX_ROWS };
    const asking = client.request('xen/diff', params, this.latest.next());
    const result = await vscode.window.withProgress({ location: { viewId: VIEW_ID } }, () => asking);
    this.isStale = false;
    this.draw(result, this.headline(result));
  }

  private draw({ items, total }: DiffResult, message: string): void {
    this.items = items;
    this.view.message = plainText(message);
    this.view.badge = total ? { value: total, tooltip: counted(total, 'difference') } : undefined;
    this.changed.fire();
  }

  private headline({ items, total, warnings, error }: DiffResult): string {
    if (error) return error.message;
    const [left, right] = this.uris.map(sideName);
    const names = left === right ? this.uris.map(nameOf) : [left, right];
    const ignored = [...(this.ignoresOrder ? ['order'] : []), ...this.hidden];
    const sentences = [
      `${names.join(' → ')}: ${total > 0 ? counted(total, 'difference') : 'no differences'}.`,
      items.length < total && `The first ${formatCount(items.length)} are listed.`,
      ignored.length > 0 && `Ignored: ${ignored.join(', ')}.`,
      this.uris.some((uri) => urisWithUnseenChanges().includes(uri.toString())) && UNSEEN_CHANGES,
    ];
    return [...sentences, ...warnings].filter(Boolean).join(' ');
  }
}

/** An element can have both a new namespace and a new text, which the summary tells apart. */
function idOf({ change, left, right, summary }: DiffItem): string {
  return JSON.stringify([change, left?.path, right?.path, summary.startsWith('"{') && summary]);
}
