import * as vscode from 'vscode';

/** The pause in typing after which a view follows its documents. */
export const QUIET_MS = 300;

/** Hands out tokens, each of which cancels the one before, so that only the latest piece of work counts. */
export class Latest implements vscode.Disposable {
  private source?: vscode.CancellationTokenSource;

  next(): vscode.CancellationToken {
    this.dispose();
    this.source = new vscode.CancellationTokenSource();
    return this.source.token;
  }

  /** Starts the work after a pause, unless newer work has cancelled it by then. */
  after(ms: number, work: (token: vscode.CancellationToken) => unknown): void {
    const token = this.next();
    setTimeout(() => token.isCancellationRequested || work(token), ms);
  }

  dispose(): void {
    this.source?.cancel();
  }
}

/** Runs steps one after another. A step that fails does not stop those after it. */
export class Queue {
  private last: Promise<unknown> = Promise.resolve();

  run(step: () => Promise<void>): Promise<void> {
    const running = this.last.then(step);
    this.last = running.catch(() => {});
    return running;
  }
}
