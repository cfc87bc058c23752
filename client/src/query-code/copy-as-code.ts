import * as vscode from 'vscode';
import type { CodeParams, CodeTarget, FilesQuestion } from '../../../server/src/protocol';
import { copyText } from '../common/clipboard';
import { registerCommand, showWarnings } from '../common/commands';
import { activeEditor, nodePosition } from '../common/documents';
import { packedUri, UNPACKED_SCHEME } from '../common/packed';
import { fromPosition } from '../common/ranges';
import { clipEnd, oneLine } from '../../../server/src/shared/text';
import type { XenClient } from '../server/xen-client';

const LAST_TARGET = 'xen.lastCodeTarget';

const CHOICES: (vscode.QuickPickItem & { target: CodeTarget })[] = [
  { target: 'groovy', label: 'Groovy', description: 'XmlSlurper' },
  { target: 'java', label: 'Java', description: 'javax.xml.xpath' },
  { target: 'python', label: 'Python', description: 'lxml' },
  { target: 'csharp', label: 'C#', description: 'XPathNavigator' },
  { target: 'javascript', label: 'JavaScript', description: 'document.evaluate in a browser' },
  { target: 'xmllint', label: 'xmllint', description: 'a command for a POSIX shell' },
];

export function registerCopyAsCode(context: vscode.ExtensionContext, client: XenClient): void {
  // Menus pass the document's URI.
  registerCommand(context, 'xen.copyAsCode', (argument?: FilesQuestion | vscode.Uri) =>
    copyAsCode(context, client, argument && 'uris' in argument ? argument : undefined),
  );
}

/** Without a query, it takes the node at the cursor. */
async function copyAsCode(
  { globalState }: vscode.ExtensionContext,
  client: XenClient,
  question?: FilesQuestion,
): Promise<void> {
  const [subject, shown] = question ? ofQuery(question) : await atCursor(client);
  const last = globalState.get<CodeTarget>(LAST_TARGET);
  const choices = CHOICES.toSorted((a, b) => Number(b.target === last) - Number(a.target === last));
  const title = `Copy as Code: ${clipEnd(oneLine(shown), 60)}`;
  const choice = await vscode.window.showQuickPick(choices, {
    title,
    placeHolder: 'Language',
    matchOnDescription: true,
  });
  if (!choice) return;
  await globalState.update(LAST_TARGET, choice.target);

  const shownUri = vscode.Uri.parse(subject.uri);
  const uri = shownUri.scheme === UNPACKED_SCHEME ? packedUri(shownUri) : shownUri;
  const file = uri.scheme === 'file' ? vscode.workspace.asRelativePath(uri, false) : undefined;
  const params = { ...subject, uri: uri.toString(), target: choice.target, file };
  const { code, warnings } = await client.requestOrThrow('xen/code', params);
  await copyText(code, `as ${choice.label}`);
  showWarnings(warnings.join(' '));
}

type Subject = [params: Omit<CodeParams, 'target'>, shown: string];

function ofQuery({ uris: [uri], ...query }: FilesQuestion): Subject {
  return [{ ...query, uri }, query.expression];
}

async function atCursor(client: XenClient): Promise<Subject> {
  const { document, selection } = activeEditor();
  const subject = { uri: document.uri.toString(), position: fromPosition(nodePosition(document, selection)) };
  const found = await client.request('xen/path', subject);
  if (!found) throw new Error('Put the cursor on an element or an attribute.');
  return [subject, found.paths.xpath];
}
