// Run Query File: the XQuery in the editor, on the XML that was last in view.
import * as vscode from 'vscode';
import { registerCommands } from '../common/commands';
import { activeEditor } from '../common/documents';
import { watchTexts } from '../common/watch';
import { LastXml } from '../query/last-xml';
import type { ResultsDocument } from './export';
import { documentScope } from './scopes';
import { failureOf } from './tree';
import type { ResultsView } from './view';

export function registerQueryFiles(context: vscode.ExtensionContext, view: ResultsView, output: ResultsDocument): void {
  const lastXml = new LastXml(context);
  const errors = vscode.languages.createDiagnosticCollection('xen-query');
  const clearOnEdit = watchTexts((uri) => errors.delete(uri));
  context.subscriptions.push(errors, clearOnEdit);
  registerCommands(context, { 'xen.runQueryFile': run });

  async function run(): Promise<void> {
    const { document } = activeEditor();
    const subject = lastXml.find()?.document;
    if (!subject) throw new Error('Open the XML to query first, and then run the query file.');
    const { version } = document;
    errors.delete(document.uri);
    const query = { expression: document.getText(), dialect: 'xquery', queryUri: document.uri.toString() } as const;
    await view.show(query, documentScope([subject.uri.toString()]));
    const results = await view.finished();
    const failure = failureOf(results);
    if (!failure) return results.state === 'done' ? output.show(results) : undefined;
    const { start, end, message } = failure;
    // The view shows the message in any case.
    if (start === undefined || document.version !== version) return;
    const range = new vscode.Range(document.positionAt(start), document.positionAt(end ?? start));
    errors.set(document.uri, [Object.assign(new vscode.Diagnostic(range, message), { source: 'Xen' })]);
    const editor = vscode.window.visibleTextEditors.find((each) => each.document === document);
    editor?.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }
}
