import * as vscode from 'vscode';
import type { CodeParams, CodeResult, CodeTarget, FilesQuestion, TestTarget } from '../../../server/src/protocol';
import { copyText } from '../common/clipboard';
import { registerCommand, showWarnings } from '../common/commands';
import { activeEditor, nodePosition } from '../common/documents';
import { storedUri } from '../common/packed';
import { fromPosition, fromRange } from '../common/ranges';
import { clipEnd, oneLine } from '../../../server/src/shared/text';
import type { XenClient } from '../server/xen-client';

const LAST_TARGET = 'xen.lastCodeTarget';
const LAST_TEST_TARGET = 'xen.lastTestTarget';

const CHOICES: (vscode.QuickPickItem & { target: CodeTarget })[] = [
  { target: 'groovy', label: 'Groovy', description: 'XmlSlurper' },
  { target: 'java', label: 'Java', description: 'javax.xml.xpath' },
  { target: 'python', label: 'Python', description: 'lxml' },
  { target: 'csharp', label: 'C#', description: 'XPathNavigator' },
  { target: 'javascript', label: 'JavaScript', description: 'document.evaluate in a browser' },
  { target: 'xmllint', label: 'xmllint', description: 'a command for a POSIX shell' },
];
const TEST_CHOICES: (vscode.QuickPickItem & { target: TestTarget })[] = [
  { target: 'groovy', label: 'Groovy', description: 'assert on XmlSlurper, also for Spock and SoapUI' },
  { target: 'junit', label: 'JUnit 5', description: 'javax.xml.xpath' },
  { target: 'pytest', label: 'pytest', description: 'lxml' },
];

export function registerCopyAsCode(context: vscode.ExtensionContext, client: XenClient): void {
  // Menus pass the document's URI.
  registerCommand(context, 'xen.copyAsCode', (argument?: FilesQuestion | vscode.Uri) =>
    copyAsCode(context, client, argument && 'uris' in argument ? argument : undefined),
  );
  registerCommand(context, 'xen.copyAsAssertions', () => copyAsAssertions(context, client));
}

/** Without a query, it takes the node at the cursor. */
async function copyAsCode(
  { globalState }: vscode.ExtensionContext,
  client: XenClient,
  question?: FilesQuestion,
): Promise<void> {
  const [subject, shown] = question ? ofQuery(question) : await atCursor(client);
  const choice = await choose(globalState, LAST_TARGET, CHOICES, `Copy as Code: ${clipEnd(oneLine(shown), 60)}`);
  if (!choice) return;
  const params = { ...subject, ...fileAt(vscode.Uri.parse(subject.uri)), target: choice.target };
  await copy(await client.requestOrThrow('xen/code', params), choice);
}

async function copyAsAssertions({ globalState }: vscode.ExtensionContext, client: XenClient): Promise<void> {
  const { document, selections } = activeEditor();
  const ranges = selections.map((selection) => {
    const cursor = nodePosition(document, selection);
    return fromRange(selection.isEmpty ? new vscode.Range(cursor, cursor) : selection);
  });
  const choice = await choose(globalState, LAST_TEST_TARGET, TEST_CHOICES, 'Copy as Assertions');
  if (!choice) return;
  const params = { ...fileAt(document.uri), ranges, target: choice.target };
  await copy(await client.requestOrThrow('xen/assertions', params), choice);
}

/** The last choice, which is stored under `key`, comes first. */
async function choose<Choice extends vscode.QuickPickItem & { target: string }>(
  state: vscode.Memento,
  key: string,
  choices: Choice[],
  title: string,
): Promise<Choice | undefined> {
  const last = state.get(key);
  const sorted = choices.toSorted((a, b) => Number(b.target === last) - Number(a.target === last));
  const choice = await vscode.window.showQuickPick(sorted, {
    title,
    placeHolder: 'Language',
    matchOnDescription: true,
  });
  if (choice) await state.update(key, choice.target);
  return choice;
}

function fileAt(shown: vscode.Uri): Pick<CodeParams, 'uri' | 'file'> {
  const uri = storedUri(shown);
  return { uri: uri.toString(), file: uri.scheme === 'file' ? vscode.workspace.asRelativePath(uri, false) : undefined };
}

async function copy({ code, warnings }: CodeResult, { label }: vscode.QuickPickItem): Promise<void> {
  await copyText(code, `as ${label}`);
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
