import * as vscode from 'vscode';
import type { CodeParams, CodeResult, CodeTarget, FilesQuestion, TestTarget } from '../../../server/src/protocol';
import { copyText, pickLastFirst, registerCommands, showWarnings } from '../common/commands';
import { activeEditor, nodeAt, nodePosition } from '../common/documents';
import { storedUri } from '../common/packed';
import { fromRange } from '../common/ranges';
import { clipEnd, oneLine } from '../../../server/src/shared/text';
import { client } from '../server/xen-client';

const LAST_TARGET = 'xen.lastCodeTarget';
const LAST_TEST_TARGET = 'xen.lastTestTarget';
const PICKER = { placeHolder: 'Language', matchOnDescription: true };

const CHOICES: (vscode.QuickPickItem & { id: CodeTarget })[] = [
  { id: 'groovy', label: 'Groovy', description: 'XmlSlurper' },
  { id: 'java', label: 'Java', description: 'javax.xml.xpath' },
  { id: 'python', label: 'Python', description: 'lxml' },
  { id: 'csharp', label: 'C#', description: 'XPathNavigator' },
  { id: 'javascript', label: 'JavaScript', description: 'document.evaluate in a browser' },
  { id: 'xmllint', label: 'xmllint', description: 'a command for a POSIX shell' },
];
const TEST_CHOICES: (vscode.QuickPickItem & { id: TestTarget })[] = [
  { id: 'groovy', label: 'Groovy', description: 'assert on XmlSlurper, also for Spock and SoapUI' },
  { id: 'junit', label: 'JUnit 5', description: 'javax.xml.xpath' },
  { id: 'pytest', label: 'pytest', description: 'lxml' },
];

export function registerCopyAsCode(context: vscode.ExtensionContext): void {
  registerCommands(context, {
    // Menus pass the document's URI.
    'xen.copyAsCode': (argument?: FilesQuestion | vscode.Uri) =>
      copyAsCode(context, argument && 'uris' in argument ? argument : undefined),
    'xen.copyAsAssertions': () => copyAsAssertions(context),
  });
}

/** Without a query, it takes the node at the cursor. */
async function copyAsCode({ globalState }: vscode.ExtensionContext, question?: FilesQuestion): Promise<void> {
  const [subject, shown] = question ? ofQuery(question) : await atCursor();
  const title = `Copy as Code: ${clipEnd(oneLine(shown), 60)}`;
  const choice = await pickLastFirst(globalState, LAST_TARGET, CHOICES, { ...PICKER, title });
  if (!choice) return;
  const params = { ...subject, ...fileAt(vscode.Uri.parse(subject.uri)), target: choice.id };
  await copy(await client.requestOrThrow('xen/code', params), choice);
}

async function copyAsAssertions({ globalState }: vscode.ExtensionContext): Promise<void> {
  const { document, selections } = activeEditor();
  const ranges = selections.map((selection) => {
    const cursor = nodePosition(document, selection);
    return fromRange(selection.isEmpty ? new vscode.Range(cursor, cursor) : selection);
  });
  const title = 'Copy as Assertions';
  const choice = await pickLastFirst(globalState, LAST_TEST_TARGET, TEST_CHOICES, { ...PICKER, title });
  if (!choice) return;
  const params = { ...fileAt(document.uri), ranges, target: choice.id };
  await copy(await client.requestOrThrow('xen/assertions', params), choice);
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

async function atCursor(): Promise<Subject> {
  const { document, selection } = activeEditor();
  const subject = nodeAt(document, selection);
  const found = await client.request('xen/path', subject);
  if (!found) throw new Error('Put the cursor on an element or an attribute.');
  return [subject, found.paths.xpath];
}
