// Run Query File: the XQuery in the editor, on the XML that was last in view.
import * as vscode from 'vscode';
import { activeEditor } from '../common/documents';
import { watchTexts } from '../common/watch';
import { LastXml } from '../query/last-xml';
import type { ResultsDocument } from './document';
import { documentScope } from './scopes';
import { failureOf } from './tree';
import type { ResultsView } from './view';

export class QueryFileRunner implements vscode.Disposable {
  private readonly lastXml = new LastXml();
  private readonly errors = vscode.languages.createDiagnosticCollection('xen-query');
  private readonly listener = watchTexts((uri) => this.errors.delete(uri));

  constructor(
    private readonly view: ResultsView,
    private readonly output: ResultsDocument,
  ) {}

  async run(): Promise<void> {
    const { document } = activeEditor();
    const subject = this.lastXml.find()?.document;
    if (!subject) throw new Error('Open the XML to query first, and then run the query file.');
    const { version } = document;
    this.errors.delete(document.uri);
    await this.view.show(
      { expression: document.getText(), dialect: 'xquery', queryUri: document.uri.toString() },
      documentScope([subject.uri.toString()]),
    );
    const results = await this.view.finished();
    const failure = failureOf(results);
    if (!failure) return results.state === 'done' ? this.output.show(results) : undefined;
    // The view shows the message in any case.
    if (failure.start === undefined || document.version !== version) return;
    const range = new vscode.Range(
      document.positionAt(failure.start),
      document.positionAt(failure.end ?? failure.start),
    );
    this.errors.set(document.uri, [Object.assign(new vscode.Diagnostic(range, failure.message), { source: 'Xen' })]);
    const editor = vscode.window.visibleTextEditors.find((each) => each.document === document);
    editor?.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }

  dispose(): void {
    vscode.Disposable.from(this.lastXml, this.errors, this.listener).dispose();
  }
}
