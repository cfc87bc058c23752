import * as vscode from 'vscode';
import { showFailure } from '../common/commands';
import { Latest, QUIET_MS } from '../common/scheduling';
import { followingChanges } from '../common/ranges';
import { type TextChanges, watchFiles, watchTexts } from '../common/watch';
import type { ResultSet } from './result-set';

/** Keeps a result set true to its files. While the view is hidden, it only notes which have changed. */
export class Follower implements vscode.Disposable {
  private readonly changed = new Set<string>();
  private needsListing = false;
  private readonly latest = new Latest();
  private readonly listeners = vscode.Disposable.from(
    this.latest,
    watchFiles('**/*', (uri, type) => {
      if (type === vscode.FileChangeType.Changed) this.note(uri.toString());
      else this.noteCreatedOrDeleted(uri.toString());
      // The parts of an archive lie in the folder `archive!`, and any change to it may add or remove some.
      this.noteCreatedOrDeleted(uri.with({ path: `${uri.path}!` }).toString());
    }),
    watchTexts((uri, changes) => this.edited(uri.toString(), changes)),
  );

  constructor(
    private readonly results: ResultSet,
    private readonly isWatched: () => boolean,
  ) {}

  note(uri: string): void {
    const { answers, state } = this.results;
    // During the first run, an answer for the old text may still be on its way.
    if (answers.has(uri) || state === 'running') this.schedule(uri);
    this.noteReaders([uri]);
  }

  /** While the first run lasts it does nothing, since that run's answer could come after a newer one. */
  async catchUp(): Promise<void> {
    if (this.changed.size === 0 || this.results.state === 'running') return;
    const token = this.latest.next();
    try {
      await this.results.update(this.changed, this.needsListing, token);
      if (token.isCancellationRequested) return;
      this.changed.clear();
      this.needsListing = false;
    } catch (error) {
      // A further change has put this off. The command that waits for it goes on with the answers as they are.
      if (!token.isCancellationRequested) throw error;
    }
  }

  dispose(): void {
    this.listeners.dispose();
  }

  /** The watcher reports a folder without its files, and a rename as a deletion and a creation. */
  private noteCreatedOrDeleted(uri: string): void {
    this.noteReaders([uri, uri.replace(/\/[^/]*$/, '')]);
    if (!this.results.everListed.has(uri)) return;
    this.needsListing = true;
    this.schedule(uri);
  }

  /** Notes the files whose query has read one of these, with `doc()` or the like. */
  private noteReaders(changed: string[]): void {
    for (const { uri, reads } of this.results.answers.values())
      if (reads?.some((each) => changed.includes(each))) this.schedule(uri);
  }

  private schedule(uri: string): void {
    this.changed.add(uri);
    this.latest.after(QUIET_MS, () => this.isWatched() && this.catchUp().catch(showFailure));
  }

  private edited(uri: string, changes: TextChanges): void {
    const { results } = this;
    if (results.answers.has(uri)) results.query = followingChanges(results.query, changes);
    this.note(uri);
  }
}
