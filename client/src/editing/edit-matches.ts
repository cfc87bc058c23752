import * as vscode from 'vscode';
import type { EditParams, EditResult, Operation, Question } from '../../../server/src/protocol';
import { askQuery } from '../query';
import type { XenClient } from '../server/xen-client';
import { messageOf, plainText } from '../common/commands';
import { activeSource } from '../common/documents';
import { toRange } from '../common/ranges';
import { clipEnd, oneLine } from '../common/text';
import { askOperation } from './ask-operation';

export interface Matches extends Omit<Question, 'uri'> {
  uris: string[];
}

type FileEdit = EditResult & { document: vscode.TextDocument };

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
  const operation = matches && (await askOperation(client, `Edit ${clipEnd(oneLine(matches.expression), 50)}`));
  if (!matches || !operation) return false;
  const { Notification, Window } = vscode.ProgressLocation;
  const { files, refusals } = await vscode.window.withProgress(
    {
      location: matches.uris.length > MANY_FILES ? Notification : Window,
      title: 'Preparing the edit',
      cancellable: true,
    },
    (_, token) => computeEdits(client, matches, operation, token),
  );
  const changed = files.filter(({ edits }) => edits.length > 0);
  if (changed.length === 0) {
    if (refusals.length > 0) throw new Error(refusals[0]);
    const isMatched = files.some(({ count }) => count > 0);
    void vscode.window.showInformationMessage(isMatched ? 'The matches need no change.' : 'Nothing matches.');
    return false;
  }
  if (refusals.length > 0 && !(await confirmWithout(refusals))) return false;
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

async function computeEdits(
  client: XenClient,
  { uris, ...question }: Matches,
  operation: Operation,
  token: vscode.CancellationToken,
): Promise<{ files: FileEdit[]; refusals: string[] }> {
  const files: FileEdit[] = [];
  const refusals: string[] = [];
  for (const uri of new Set(uris)) {
    try {
      files.push(await computeEdit(client, { ...question, uri, operation, ignoresDeclaredEncoding: true }, token));
    } catch (error) {
      if (error instanceof vscode.CancellationError) throw error;
      refusals.push(`${nameOf(vscode.Uri.parse(uri))}: ${messageOf(error)}`);
    }
  }
  return { files, refusals };
}

/** Opens the file first: the edits must fit the editor's text, which has a version, and not the disk's. */
async function computeEdit(client: XenClient, params: EditParams, token: vscode.CancellationToken): Promise<FileEdit> {
  const uri = vscode.Uri.parse(params.uri);
  if (vscode.workspace.fs.isWritableFileSystem(uri.scheme) === false) throw new Error('The document is read-only.');
  const document = await vscode.workspace.openTextDocument(uri).then(undefined, (error: unknown) => {
    throw new Error(`VS Code cannot open it for an edit; the command "xen edit" may. ${messageOf(error)}`);
  });
  const result = await client.request('xen/edit', { ...params, uri: document.uri.toString() }, token);
  if (result.error) throw new Error(result.error.message);
  return { ...result, document };
}

async function confirmWithout(refusals: string[]): Promise<boolean> {
  const message = `${refusals.length === 1 ? 'One file' : `${refusals.length} files`} cannot be edited.`;
  const detail = [...refusals.slice(0, MAX_REASONS_SHOWN), ...(refusals.length > MAX_REASONS_SHOWN ? ['…'] : [])];
  const options = { modal: true, detail: plainText(detail.join('\n\n')) };
  return (await vscode.window.showWarningMessage(message, options, 'Edit the Others')) !== undefined;
}

/** From here on VS Code watches the documents, and refuses the edit if one changes while the preview is open. */
async function preview(context: vscode.ExtensionContext, files: FileEdit[]): Promise<boolean> {
  const edit = new vscode.WorkspaceEdit();
  for (const { document, version, edits } of files) {
    if (document.isClosed || document.version !== version) {
      throw new Error(`${nameOf(document.uri)} has changed meanwhile, so nothing was edited. Try again.`);
    }
    for (const { range, newText } of edits) edit.replace(document.uri, toRange(range), newText);
  }
  // The preview opens only if an entry needs confirmation, and such entries start unticked. This one does nothing,
  // since the file exists, so it is not listed and the real ones start ticked.
  const existing = vscode.Uri.joinPath(context.extensionUri, 'package.json');
  edit.createFile(existing, { ignoreIfExists: true }, { label: 'Edit Matches', needsConfirmation: true });
  return vscode.workspace.applyEdit(edit, { isRefactoring: true });
}

function nameOf(uri: vscode.Uri): string {
  return vscode.workspace.asRelativePath(uri);
}
