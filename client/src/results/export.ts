import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { EXPORT_FORMATS, type ExportParams, type ExportResult, FORMAT_CHOICES } from '../../../server/src/protocol';
import { counted } from '../../../server/src/shared/text';
import { copyText, plainText } from '../common/commands';
import { nameOf } from '../common/documents';
import type { XenClient } from '../server/xen-client';
import type { ResultSet } from './result-set';

const FORMATS = EXPORT_FORMATS.map((format) => ({ format, ...FORMAT_CHOICES[format] }));

export async function copyResults(client: XenClient, results: ResultSet): Promise<void> {
  const choice = await askFormat('Copy', results);
  if (!choice) return;
  const { text, count } = await requestExport(client, results, { format: choice.format });
  await copyText(text, `${counted(count, 'match', 'matches')} as ${choice.label}`);
}

export async function exportResults(client: XenClient, results: ResultSet): Promise<void> {
  const choice = await askFormat('Export', results);
  if (!choice) return;
  const exportTo = (file: vscode.Uri): Promise<ExportResult> =>
    requestExport(client, results, { format: choice.format, target: file.toString() });
  await exportToFile('Results', choice, exportTo, (count) => counted(count, 'match', 'matches'));
}

/** Asks for the file, and then says what it holds. */
export async function exportToFile(
  subject: string,
  choice: { label: string; extension: string },
  exportTo: (file: vscode.Uri) => Promise<ExportResult>,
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
async function throughDisk(
  target: vscode.Uri,
  exportTo: (file: vscode.Uri) => Promise<ExportResult>,
): Promise<ExportResult> {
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

export async function requestExport(
  client: XenClient,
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
