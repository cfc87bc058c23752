// Taking the matches away: to the clipboard, a file or an editor.
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { EXPORT_FORMATS, type ExportParams, type ExportResult, FORMAT_CHOICES } from '../../../server/src/protocol';
import { counted } from '../../../server/src/shared/text';
import { copyText, plainText } from '../common/commands';
import { nameOf, RESULTS_SCHEME, xmlIndentFor } from '../common/documents';
import { client } from '../server/xen-client';
import type { ResultSet } from './result-set';

const FORMATS = EXPORT_FORMATS.map((format) => ({ format, ...FORMAT_CHOICES[format] }));

type ExportTo = (file: vscode.Uri) => Promise<ExportResult>;

export async function copyResults(results: ResultSet): Promise<void> {
  const choice = await askFormat('Copy', results);
  if (!choice) return;
  const { text, count } = await requestExport(results, { format: choice.format });
  await copyText(text, `${counted(count, 'match', 'matches')} as ${choice.label}`);
}

export async function exportResults(results: ResultSet): Promise<void> {
  const choice = await askFormat('Export', results);
  if (!choice) return;
  const exportTo: ExportTo = (file) => requestExport(results, { format: choice.format, target: file.toString() });
  await exportToFile('Results', choice, exportTo, (count) => counted(count, 'match', 'matches'));
}

/** Open Results: the matches as one read-only document, which each later run replaces. */
export class ResultsDocument implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;
  private readonly texts = new Map<string, string>();
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.registerTextDocumentContentProvider(RESULTS_SCHEME, this),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => uri.scheme === RESULTS_SCHEME && this.texts.delete(uri.path)),
  );

  provideTextDocumentContent({ path }: vscode.Uri): string {
    return this.texts.get(path) ?? '';
  }

  /** The keyboard stays where it is, so that a query can be changed and run again. */
  async show(results: ResultSet): Promise<void> {
    const [first] = results.matching;
    const format = formatFor(results);
    const indent = xmlIndentFor(first && vscode.Uri.parse(first.uri));
    const { text } = await requestExport(results, { format, indent });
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

/** Asks for the file, and then says what it holds. */
export async function exportToFile(
  subject: string,
  choice: { label: string; extension: string },
  exportTo: ExportTo,
  describe: (count: number) => string,
): Promise<void> {
  const folder = vscode.workspace.workspaceFolders?.at(0)?.uri;
  const target = await vscode.window.showSaveDialog({
    title: `Export ${subject}`,
    defaultUri: folder && vscode.Uri.joinPath(folder, `${subject.toLowerCase()}.${choice.extension}`),
    filters: { [choice.label]: [choice.extension] },
  });
  if (!target) return;
  const { count } = await (target.scheme === 'file' ? exportTo(target) : throughDisk(target, exportTo));
  const message = `Exported ${describe(count)} to ${nameOf(target)}.`;
  void vscode.window
    .showInformationMessage(plainText(message), 'Open')
    .then((open) => open && vscode.commands.executeCommand('vscode.open', target));
}

/** The server writes only to a disk, and only VS Code can write to a virtual file system. */
async function throughDisk(target: vscode.Uri, exportTo: ExportTo): Promise<ExportResult> {
  const folder = await mkdtemp(join(tmpdir(), 'xen-export-'));
  try {
    const draft = join(folder, 'results');
    const result = await exportTo(vscode.Uri.file(draft));
    await vscode.workspace.fs.writeFile(target, await readFile(draft));
    return result;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function askFormat(verb: string, { total, state }: ResultSet): Thenable<(typeof FORMATS)[number] | undefined> {
  const partly = state === 'stopped' ? ', Found Before the Query Was Stopped' : '';
  const title = `${verb} ${counted(total, 'Match', 'Matches')}${partly}`;
  return vscode.window.showQuickPick(FORMATS, { title, placeHolder: 'Format' });
}

async function requestExport(
  { query, scope, matching }: ResultSet,
  options: Pick<ExportParams, 'format' | 'target' | 'indent'>,
): Promise<ExportResult> {
  const uris = matching.map(({ uri }) => uri);
  const names = uris.map(nameOf);
  // A total is in no file.
  const namesFiles = query.together ? matching[0].items[0].uri !== undefined : scope.name !== undefined;
  const params = { ...query, uris, names, namesFiles, ...options, rounded: true };
  return whileCollecting((token) => client.requestOrThrow('xen/export', params, token));
}

export function whileCollecting<Result>(work: (token: vscode.CancellationToken) => Promise<Result>): Thenable<Result> {
  return vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title: 'Collecting the matches', cancellable: true },
    (_, token) => work(token),
  );
}

/** Goes by the first match of each file. Both XML and JSON can hold whatever else follows. */
function formatFor({ matching, total }: ResultSet): 'json' | 'values' | 'xml' {
  const kinds = matching.map(({ items }) => items[0].kind);
  if (total > 0 && kinds.every((kind) => kind === 'map' || kind === 'array')) return 'json';
  // A lone value is shown as it is: it may be a report, or what `serialize` has made.
  return total === 1 && ['string', 'number', 'boolean'].includes(kinds[0]) ? 'values' : 'xml';
}
