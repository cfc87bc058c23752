import * as vscode from 'vscode';
import { counted } from '../../../server/src/shared/text';
import { closeView, plainText, setContext, showFailure } from '../common/commands';
import { Follower } from './follower';
import { type Match, type Query, ResultSet, type Scope } from './result-set';
import { headline, ResultsTree, type Row } from './tree';

const VIEW_ID = 'xen.results';
const REDRAW_MS = 150;
/** Each redraw sends every file's row, so a long list is redrawn less often. */
const REDRAW_MS_PER_FILE = 0.2;

/** The Results view, and the one result set that it shows. */
export class ResultsView implements vscode.Disposable {
  private readonly tree = new ResultsTree();
  private readonly view = vscode.window.createTreeView(VIEW_ID, { treeDataProvider: this.tree, showCollapseAll: true });
  private shown?: { results: ResultSet; follower: Follower; finished: Promise<void> };
  private redraw?: NodeJS.Timeout;
  /** VS Code would show a new query as far down as the last one was scrolled. */
  private scrolling?: Promise<void>;
  private needsScrollToTop = false;

  constructor() {
    this.view.onDidChangeVisibility(({ visible }) => visible && this.shown?.follower.catchUp().catch(showFailure));
    // F4 steps through the list that the user has last looked at: this one, or the differences.
    this.view.onDidChangeVisibility(({ visible }) => visible && setContext('xen.stepsResults', true));
  }

  /** As they are, even while the query runs. */
  get results(): ResultSet {
    if (!this.shown) throw new Error('There are no results. Run Query Path or Query Workspace first.');
    return this.shown.results;
  }

  /** Resolves when the run has ended. */
  show(query: Query, scope: Scope): Promise<void> {
    setContext('xen.stepsResults', true);
    this.tree.forgetOpenRows();
    // An empty view is at its top already, and a scroll would bring it to the front a moment later.
    this.needsScrollToTop = this.shown !== undefined;
    return this.run(query, scope);
  }

  /** Keeps the place and the open rows. */
  refresh(): Promise<void> {
    return this.run(this.results.query, this.results.scope);
  }

  /** With every edit so far taken in. A run that has found nothing yet is waited for, lest it pass for empty. */
  async current(): Promise<ResultSet> {
    if (this.results.total === 0) await this.shown?.finished;
    const { results } = this;
    await this.shown?.follower.catchUp();
    return results;
  }

  /** For what must not act on a part of the matches: waits for the run to end. */
  async finished(): Promise<ResultSet> {
    await this.shown?.finished;
    return this.current();
  }

  /** The same, for what needs a match. */
  async complete(): Promise<ResultSet> {
    const results = await this.finished();
    if (results.total === 0) throw new Error('There are no matches.');
    return results;
  }

  noteChanged(uri: string): void {
    this.shown?.follower.note(uri);
  }

  select(match: Match): Promise<void> {
    return this.reveal({ kind: 'match', match }, true);
  }

  async clear(): Promise<void> {
    // A scroll that is under way would open the view again.
    await this.scrolling;
    this.forget();
    this.draw();
    if (this.view.visible) await closeView(VIEW_ID, 'xen');
    if (!this.shown) setContext('xen.hasResults', false);
  }

  dispose(): void {
    this.forget();
    this.view.dispose();
  }

  private async run(query: Query, scope: Scope): Promise<void> {
    this.forget();
    const results: ResultSet = new ResultSet(query, scope, () => this.changed(results));
    const follower = new Follower(results, () => this.view.visible);
    const finished = results.start();
    this.shown = { results, follower, finished };
    this.draw();
    await vscode.commands.executeCommand('setContext', 'xen.hasResults', true);
    await vscode.commands.executeCommand(`${VIEW_ID}.focus`, { preserveFocus: true });
    await vscode.window.withProgress({ location: { viewId: VIEW_ID } }, () => finished);
    if (this.shown?.results === results) await follower.catchUp();
  }

  private forget(): void {
    const { shown } = this;
    this.shown = undefined;
    shown?.results.stop();
    shown?.follower.dispose();
  }

  private changed(results: ResultSet): void {
    if (results !== this.shown?.results) return;
    if (results.state !== 'running') this.draw();
    else this.redraw ??= setTimeout(() => this.draw(), REDRAW_MS + results.matching.length * REDRAW_MS_PER_FILE);
  }

  private draw(): void {
    const results = this.shown?.results;
    clearTimeout(this.redraw);
    this.redraw = undefined;
    setContext('xen.isQuerying', results?.state === 'running');
    const total = results?.total;
    this.view.message = results && plainText(headline(results));
    this.view.badge = total ? { value: total, tooltip: counted(total, 'match', 'matches') } : undefined;
    this.tree.show(results);
    this.scrollToTopOnce();
  }

  private scrollToTopOnce(): void {
    const first = this.needsScrollToTop ? this.tree.firstRow() : undefined;
    if (!first) return;
    this.needsScrollToTop = false;
    this.scrolling = this.reveal(first, false);
  }

  private async reveal(row: Row, select: boolean): Promise<void> {
    // A redraw may overtake it, which does no harm.
    if (this.view.visible) await this.view.reveal(row, { select }).then(undefined, () => {});
  }
}
