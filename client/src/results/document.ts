// Open Results: the matches as one read-only document, which each later run replaces.
import * as vscode from 'vscode';
import { type ExportFormat, FORMAT_CHOICES } from '../../../server/src/protocol';
import { RESULTS_SCHEME } from '../common/documents';
import { xmlIndentFor } from '../common/indent';
import type { XenClient } from '../server/xen-client';
import { requestExport } from './export';
import type { ResultSet } from './result-set';

export class ResultsDocument implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;
  private readonly texts = new Map<string, string>();
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.registerTextDocumentContentProvider(RESULTS_SCHEME, this),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => uri.scheme === RESULTS_SCHEME && this.texts.delete(uri.path)),
  );

  constructor(private readonly client: XenClient) {}

  provideTextDocumentContent({ path }: vscode.Uri): string {
    return this.texts.get(path) ?? '';
  }

  /** The keyboard stays where it is, so that a query can be changed and run again. */
  async show(results: ResultSet): Promise<void> {
    const [first] = results.matching;
    const format = formatFor(results);
    const indent = xmlIndentFor(first && vscode.Uri.parse(first.uri));
    const { text } = await requestExport(this.client, results, { format, indent });
    const uri = vscode.Uri.from({ scheme: RESULTS_SCHEME, path: `/Results.${FORMAT_CHOICES[format].extension}` });
    this.texts.set(uri.path, text);
    this.changes.fire(uri);
    const shown = vscode.window.visibleTextEditors.find(({ document }) => document.uri.scheme === RESULTS_SCHEME);
    const viewColumn = shown?.viewColumn ?? vscode.ViewColumn.Beside;
    await vscode.window.showTextDocument(uri, { viewColumn, preserveFocus: true, preview: true });
  }

  dispose(): void {
    this.listeners.dispose();
    this.changes.dispose();
  }
}

/** Goes by the first match of each file. Both XML and JSON can hold whatever else follows. */
function formatFor({ matching, total }: ResultSet): ExportFormat {
  const kinds = matching.map(({ items }) => items[0].kind);
  if (total > 0 && kinds.every((kind) => kind === 'map' || kind === 'array')) return 'json';
  // A lone value is shown as it is: it may be a report, or what `serialize` has made.
  return total === 1 && ['string', 'number', 'boolean'].includes(kinds[0]) ? 'values' : 'xml';
}
