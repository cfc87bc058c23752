import { setTimeout as delay } from 'node:timers/promises';
import * as vscode from 'vscode';
import { messageOf } from '../common/commands';
import { Latest } from '../common/scheduling';
import type { Row, View } from './types';
import { failureView } from './views';

/** Skips the work for keys that come in a burst. */
const TYPING_DELAY_MS = 30;
/** A progress bar that flashed at every key would distract. */
const BUSY_DELAY_MS = 200;

/** A quick pick whose rows are computed, not filtered. A late view never replaces a newer one. */
export class LivePick implements vscode.Disposable {
  readonly pick = vscode.window.createQuickPick<Row>();
  private readonly latest = new Latest();
  private pending?: Promise<void>;
  private startRow?: Row;

  constructor(private readonly decorate: (view: View) => View) {
    // Not in the stable typings. Without it, rows that resemble the typed text would leave document order.
    Object.assign(this.pick, { sortByLabel: false });
  }

  /** The rows, unless newer ones are on their way. */
  get current(): readonly Row[] | undefined {
    return this.pending ? undefined : this.pick.items;
  }

  load(compute: (token: vscode.CancellationToken) => View | Promise<View>): void {
    const token = this.latest.next();
    const busy = setTimeout(() => token.isCancellationRequested || (this.pick.busy = true), BUSY_DELAY_MS);
    this.pending = delay(TYPING_DELAY_MS)
      .then(() => (token.isCancellationRequested ? undefined : compute(token)))
      .catch((error) => failureView(messageOf(error)))
      .then((view) => {
        clearTimeout(busy);
        if (view && !token.isCancellationRequested) this.show(this.decorate(view));
      });
  }

  /** The row that a key press means. A press that outruns the answer waits for it, and is dropped if typing goes on. */
  async activeRow(): Promise<Row | undefined> {
    if (!this.pending) return this.pick.activeItems[0] ?? this.startRow;
    await this.pending;
    return this.current && this.startRow;
  }

  dispose(): void {
    this.latest.dispose();
    this.pick.dispose();
  }

  private show({ summary, rows, active }: View): void {
    this.pending = undefined;
    this.startRow = active ?? rows.find((row) => row.action);
    this.pick.busy = false;
    this.pick.title = summary;
    this.pick.items = rows;
    this.pick.activeItems = this.startRow ? [this.startRow] : [];
  }
}
