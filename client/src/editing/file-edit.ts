// The edit of one file, from working it out to applying it. It holds no document, since VS Code closes the oldest of
// those that an extension has opened once there are about sixty.
import { createHash } from 'node:crypto';
import * as vscode from 'vscode';
import type { CheckFileResult, EditParams, EditResult } from '../../../server/src/protocol';
import { messageOf } from '../common/commands';
import { openDocument } from '../common/documents';
import { whyReadOnly } from '../common/packed';
import { toRange } from '../common/ranges';
import { client } from '../server/xen-client';

const MIXED_LINE_ENDS =
  'The file mixes line ends, and VS Code would save it with one kind. Use "xen edit", or save the file first.';

export interface FileEdit extends EditResult {
  uri: vscode.Uri;
  /** The same for all names of one file. */
  identity: string;
  /** The text before the edit, for Undo. */
  before: string;
  /** The digest of the text after it. */
  after: string;
  /** Of the file on disk, unless the text was unsaved. */
  stamp?: string;
}

/** Opens the file first: the edits must fit the editor's text, and not the disk's. */
export async function computeEdit(params: EditParams, token?: vscode.CancellationToken): Promise<FileEdit> {
  const refusal = whyReadOnly(params.uri);
  if (refusal) throw new Error(refusal);
  const given = vscode.Uri.parse(params.uri);
  if (vscode.workspace.fs.isWritableFileSystem(given.scheme) === false) throw new Error('The document is read-only.');
  const stamp = await stampOf(given);
  const document = await vscode.workspace.openTextDocument(given).then(undefined, (error: unknown) => {
    throw new Error(`VS Code cannot open it for an edit; the command "xen edit" may. ${messageOf(error)}`);
  });
  const { uri, isDirty } = document;
  const { identity, losesLineEnds } = await checkFile(document);
  const asked = { ...params, uri: uri.toString(), savesAs: encodingOf(document) };
  const result = await client.requestOrThrow('xen/edit', asked, token);
  if (result.version !== document.version) throw new Error('The document has changed meanwhile. Try again.');
  if (losesLineEnds && result.edits.length > 0) throw new Error(MIXED_LINE_ENDS);
  const [before, after] = [document.getText(), digestOf(editedText(document, result))];
  return { ...result, uri, identity, before, after, stamp: isDirty ? undefined : stamp };
}

export async function isCurrent({ uri, before, stamp }: FileEdit): Promise<boolean> {
  const document = openDocument(uri.toString());
  return document ? document.getText() === before : stamp !== undefined && stamp === (await stampOf(uri));
}

/** Throws if saving would garble the text: VS Code reads and saves a file by its settings, not by what it declares. */
export async function checkFile(document: vscode.TextDocument): Promise<CheckFileResult> {
  const { uri, isDirty } = document;
  return client.requestOrThrow('xen/checkFile', { uri: uri.toString(), encoding: encodingOf(document), isDirty });
}

/** VS Code tells a document's encoding from release 1.100 on. */
export function encodingOf(document: vscode.TextDocument & { encoding?: string }): string {
  return document.encoding ?? vscode.workspace.getConfiguration('files', document).get('encoding', 'utf8');
}

export function digestOf(text: string): string {
  return createHash('sha256').update(text).digest('base64');
}

function editedText(document: vscode.TextDocument, { edits }: EditResult): string {
  const text = document.getText();
  let [edited, at] = ['', 0];
  for (const { range, newText } of edits) {
    const { start, end } = toRange(range);
    edited += text.slice(at, document.offsetAt(start)) + newText;
    at = document.offsetAt(end);
  }
  return edited + text.slice(at);
}

function stampOf(uri: vscode.Uri): Thenable<string | undefined> {
  return vscode.workspace.fs.stat(uri).then(
    ({ mtime, size }) => `${mtime} ${size}`,
    () => undefined,
  );
}
