import * as vscode from 'vscode';
import { counted, type Operation, type Question } from '../../../server/src/protocol';
import { messageOf, plainText } from '../common/commands';
import { activeSource } from '../common/documents';
import { isPacked, PACKED_IS_READ_ONLY } from '../common/packed';
import { toRange } from '../common/ranges';
import { clipEnd, oneLine } from '../common/text';
import { askQuery } from '../query';
import type { XenClient } from '../server/xen-client';
import { askOperation, type Subject } from './ask-operation';
import { computeEdit, digestOf, type FileEdit, isCurrent } from './file-edit';

export interface Matches extends Omit<Question, 'uri'> {
  uris: string[];
  /** Files that were searched and have no match. What is missing is created in them too. */
  others?: string[];
}

const MAX_REASONS_SHOWN = 5;
/** Fewer are done before a notification with a Cancel button could be read. */
const MANY_FILES = 20;

/** Resolves to true once the edit is applied. Menus pass a document's URI, and the palette nothing. */
export async function editMatches(
  context: vscode.ExtensionContext,
  client: XenClient,
  argument?: Matches | vscode.Uri,
): Promise<boolean> {
  const matches = argument && 'uris' in argument ? argument : await askMatches(context, client, argument);
  if (!matches) return false;
  const title = `Edit ${clipEnd(oneLine(matches.expression), 50)}`;
  const operation = await askOperation(client, title, await subjectOf(client, matches));
  if (!operation) return false;
  const creates = 'ensure' in operation && operation.ensure;
  const others = (creates && matches.others) || [];
  const { Notification, Window } = vscode.ProgressLocation;
  const { files, refusals } = await vscode.window.withProgress(
    {
      location: matches.uris.length + others.length > MANY_FILES ? Notification : Window,
      title: 'Preparing the edit',
      cancellable: true,
    },
    (progress, token) => computeEdits(client, { ...matches, others }, operation, progress, token),
  );
  const changed = files.filter(({ edits }) => edits.length > 0);
  if (changed.length === 0) {
    if (refusals.length > 0) throw new Error(refusals[0]);
    const isMatched = files.some(({ count }) => count > 0);
    const nothing = creates ? 'Nothing matches the start of the path, so the rest has no place.' : 'Nothing matches.';
    void vscode.window.showInformationMessage(isMatched ? 'The matches need no change.' : nothing);
    return false;
  }
  const refused = `${refusals.length === 1 ? 'One file' : `${refusals.length} files`} cannot be edited.`;
  if (!(await confirm(refused, refusals, 'Edit the Others'))) return false;
  const unmatched = new Set(others);
  const strangers = changed.filter(({ uri }) => unmatched.has(uri.toString())).map(({ uri }) => nameOf(uri));
  const fitsAny = `The path names no root, so it fits any XML. It will be created in ${counted(strangers.length, 'file')} without a match.`;
  if (!matches.expression.trimStart().startsWith('/') && !(await confirm(fitsAny, strangers, 'Create It')))
    return false;
  const warnings = changed.flatMap(({ uri, warnings = [] }) => warnings.map((warning) => `${nameOf(uri)}: ${warning}`));
  if (!(await confirm('The edit has a side effect.', warnings, 'Edit Anyway'))) return false;
  return preview(context, changed);
}

async function askMatches(
  context: vscode.ExtensionContext,
  client: XenClient,
  uri = activeSource().uri,
): Promise<Matches | undefined> {
  const query = await askQuery(context, client, { title: 'Edit Matches', uri });
  return query && { ...query, uris: [uri.toString()] };
}

/** Throws if the matches are all in compressed files, before the user is asked for anything. */
async function subjectOf(client: XenClient, { uris, others = [], ...question }: Matches): Promise<Subject> {
  const all = uris.length > 0 ? uris : others;
  if (all.length > 0 && all.every(isPacked)) throw new Error(PACKED_IS_READ_ONLY);
  if (uris.length !== 1) return { html: question.html, isUnmatched: uris.length === 0 };
  const { html, total, error } = await client.request('xen/query', { ...question, uri: uris[0], limit: 0 });
  return { html, isUnmatched: total === 0 && !error };
}

async function computeEdits(
  client: XenClient,
  { uris, others = [], ...question }: Matches,
  operation: Operation,
  progress: vscode.Progress<{ increment: number }>,
  token: vscode.CancellationToken,
): Promise<{ files: FileEdit[]; refusals: string[] }> {
  const files = new Map<string, FileEdit>();
  const refusals: string[] = [];
  const [all, unmatched] = [new Set([...uris, ...others]), new Set(others)];
  for (const uri of all) {
    try {
      progress.report({ increment: 100 / all.size });
      const params = { ...question, uri, operation };
      if (unmatched.has(uri)) {
        // Most of these are other kinds of document, which VS Code need not open.
        const { edits, error } = await client.request('xen/edit', params, token);
        if (error) throw new Error(error.message);
        if (edits.length === 0) continue;
      }
      const file = await computeEdit(client, params, token);
      // Of two names for one file, that with unsaved text counts.
      if (!files.has(file.identity) || file.stamp === undefined) files.set(file.identity, file);
    } catch (error) {
      if (error instanceof vscode.CancellationError) throw error;
      refusals.push(`${nameOf(vscode.Uri.parse(uri))}: ${messageOf(error)}`);
    }
  }
  return { files: [...files.values()], refusals };
}

async function confirm(message: string, reasons: string[], button: string): Promise<boolean> {
  if (reasons.length === 0) return true;
  const detail = [...reasons.slice(0, MAX_REASONS_SHOWN), ...(reasons.length > MAX_REASONS_SHOWN ? ['…'] : [])];
  const options = { modal: true, detail: plainText(detail.join('\n\n')) };
  return (await vscode.window.showWarningMessage(message, options, button)) !== undefined;
}

/** From here on VS Code watches the documents, and refuses the edit if one changes while the preview is open. */
async function preview(context: vscode.ExtensionContext, files: FileEdit[]): Promise<boolean> {
  const stale = files[(await Promise.all(files.map(isCurrent))).indexOf(false)];
  if (stale) throw new Error(`${nameOf(stale.uri)} has changed meanwhile, so nothing was edited. Try again.`);
  const edit = new vscode.WorkspaceEdit();
  for (const { uri, edits } of files)
    for (const { range, newText } of edits) edit.replace(uri, toRange(range), newText);
  // The preview opens only if an entry needs confirmation, and such entries start unticked. This one does nothing,
  // since the file exists, so it is not listed and the real ones start ticked.
  const existing = vscode.Uri.joinPath(context.extensionUri, 'package.json');
  edit.createFile(existing, { ignoreIfExists: true }, { label: 'Edit Matches', needsConfirmation: true });

  const outcomes = new Map<string, string>();
  const listener = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    const uri = document.uri.toString();
    if (contentChanges.length > 0 && !outcomes.has(uri)) outcomes.set(uri, digestOf(document.getText()));
  });
  try {
    const isApplied = await vscode.workspace.applyEdit(edit, { isRefactoring: true });
    if (isApplied) void vscode.window.showInformationMessage(summaryOf(files, outcomes));
    return isApplied;
  } finally {
    listener.dispose();
  }
}

/** The user may have unticked files, or some of a file's edits. `outcomes` are digests by URI. */
function summaryOf(files: FileEdit[], outcomes: Map<string, string>): string {
  const touched = files.filter(({ uri }) => outcomes.has(uri.toString()));
  const total = touched.reduce((sum, { changed = 0 }) => sum + changed, 0);
  const isWhole = touched.every(({ uri, after }) => outcomes.get(uri.toString()) === after);
  const matches = (isWhole ? '' : 'some of ') + counted(total, 'match', 'matches');
  return `Changed ${matches} in ${counted(touched.length, 'file')}.`;
}

function nameOf(uri: vscode.Uri): string {
  return vscode.workspace.asRelativePath(uri);
}
