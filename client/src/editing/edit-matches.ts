import * as vscode from 'vscode';
import type { Operation, Question } from '../../../server/src/protocol';
import { clipEnd, counted, oneLine } from '../../../server/src/shared/text';
import { messageOf, plainText } from '../common/commands';
import { activeSource, nameOf } from '../common/documents';
import { whyReadOnly } from '../common/packed';
import { askQuery } from '../query';
import { client } from '../server/xen-client';
import { askOperation, type Subject } from './ask-operation';
import { previewEdits } from './edit-preview';
import { computeEdit, type FileEdit } from './file-edit';

export interface Matches extends Omit<Question, 'uri'> {
  uris: string[];
  /** Files that were searched and have no match. What is missing is created in them too. */
  others?: string[];
}

const MAX_REASONS_SHOWN = 5;
/** Fewer are done before a notification with a Cancel button could be read. */
const MANY_FILES = 20;

/** Resolves to true once the edit is applied. Menus pass a document's URI, and the palette nothing. */
export async function editMatches(context: vscode.ExtensionContext, argument?: Matches | vscode.Uri): Promise<boolean> {
  const matches = argument && 'uris' in argument ? argument : await askMatches(context, argument);
  if (!matches) return false;
  const title = `Edit ${clipEnd(oneLine(matches.expression), 50)}`;
  const operation = await askOperation(title, await subjectOf(matches));
  if (!operation) return false;
  const creates = 'ensure' in operation && operation.ensure;
  const others = (creates && matches.others) || [];
  const { Notification, Window } = vscode.ProgressLocation;
  const location = matches.uris.length + others.length > MANY_FILES ? Notification : Window;
  const { files, refusals } = await vscode.window.withProgress(
    { location, title: 'Preparing the edit', cancellable: true },
    (progress, token) => computeEdits({ ...matches, others }, operation, progress, token),
  );
  const changed = files.filter(({ edits }) => edits.length > 0);
  if (changed.length === 0) {
    if (refusals.length > 0) throw new Error(refusals[0]);
    const isMatched = files.some(({ count }) => count > 0);
    const nothing = creates ? 'Nothing matches the start of the path, so the rest has no place.' : 'Nothing matches.';
    const [reason = 'The matches need no change.'] = files.flatMap(({ warnings = [] }) => warnings);
    void vscode.window.showInformationMessage(isMatched ? plainText(reason) : nothing);
    return false;
  }
  const isWanted =
    (await confirmRefusals(refusals)) &&
    (await confirmCreation(changed, others, matches.expression)) &&
    (await confirmSideEffects(changed));
  return isWanted && previewEdits(context, changed);
}

async function askMatches(context: vscode.ExtensionContext, uri = activeSource().uri): Promise<Matches | undefined> {
  const query = await askQuery(context, { purpose: 'Edit Matches', uri });
  return query && { ...query, uris: [uri.toString()] };
}

/** Throws if the matches are all in compressed files or archives, before the user is asked for anything. */
async function subjectOf({ uris, others = [], ...question }: Matches): Promise<Subject> {
  const all = uris.length > 0 ? uris : others;
  if (all.length > 0 && all.every(whyReadOnly)) throw new Error(whyReadOnly(all[0]));
  if (uris.length !== 1) return { html: question.html, isUnmatched: uris.length === 0 };
  const { html, total, error } = await client.request('xen/query', { ...question, uri: uris[0], limit: 0 });
  return { html, isUnmatched: total === 0 && !error };
}

async function computeEdits(
  { uris, others = [], ...question }: Matches,
  operation: Operation,
  progress: vscode.Progress<{ increment: number }>,
  token: vscode.CancellationToken,
): Promise<{ files: FileEdit[]; refusals: string[] }> {
  const files = new Map<string, FileEdit>();
  const refusals: string[] = [];
  const all = new Set([...uris, ...others]);
  const unmatched = new Set(others);
  for (const uri of all) {
    try {
      progress.report({ increment: 100 / all.size });
      const params = { ...question, uri, operation };
      if (unmatched.has(uri)) {
        // Most of these are other kinds of document, which VS Code need not open.
        const { edits } = await client.requestOrThrow('xen/edit', params, token);
        if (edits.length === 0) continue;
      }
      const file = await computeEdit(params, token);
      // Of two names for one file, that with unsaved text counts.
      if (!files.has(file.identity) || file.stamp === undefined) files.set(file.identity, file);
    } catch (error) {
      if (error instanceof vscode.CancellationError) throw error;
      refusals.push(`${nameOf(uri)}: ${messageOf(error)}`);
    }
  }
  return { files: [...files.values()], refusals };
}

function confirmRefusals(refusals: string[]): Promise<boolean> {
  const files = refusals.length === 1 ? 'One file' : `${refusals.length} files`;
  return confirm(`${files} cannot be edited.`, refusals, 'Edit the Others');
}

async function confirmCreation(changed: FileEdit[], others: string[], expression: string): Promise<boolean> {
  if (expression.trimStart().startsWith('/')) return true;
  const unmatched = new Set(others);
  const names = changed.filter(({ uri }) => unmatched.has(uri.toString())).map(({ uri }) => nameOf(uri));
  const where = `It will be created in ${counted(names.length, 'file')} without a match.`;
  return confirm(`The path names no root, so it fits any XML. ${where}`, names, 'Create It');
}

function confirmSideEffects(changed: FileEdit[]): Promise<boolean> {
  const warnings = changed.flatMap(({ uri, warnings = [] }) => warnings.map((warning) => `${nameOf(uri)}: ${warning}`));
  return confirm('The edit has a side effect.', warnings, 'Edit Anyway');
}

/** True at once if there is no reason to ask. */
async function confirm(message: string, reasons: string[], button: string): Promise<boolean> {
  if (reasons.length === 0) return true;
  const detail = [...reasons.slice(0, MAX_REASONS_SHOWN), ...(reasons.length > MAX_REASONS_SHOWN ? ['…'] : [])];
  const options = { modal: true, detail: plainText(detail.join('\n\n')) };
  return (await vscode.window.showWarningMessage(message, options, button)) !== undefined;
}
