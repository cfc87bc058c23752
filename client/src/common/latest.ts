import * as vscode from 'vscode';

/** Hands out tokens, each of which cancels the one before, so that only the latest piece of work counts. */
export class Latest implements vscode.Disposable {
  private source?: vscode.CancellationTokenSource;

  next(): vscode.CancellationToken {
    this.dispose();
    this.source = new vscode.CancellationTokenSource();
    return this.source.token;
  }

  dispose(): void {
    this.source?.cancel();
  }
}
