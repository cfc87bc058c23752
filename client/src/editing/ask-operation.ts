import * as vscode from 'vscode';
import type { Operation } from '../../../server/src/protocol';
import type { XenClient } from '../server/xen-client';
import { plainText } from '../common/commands';

interface Choice extends vscode.QuickPickItem {
  /** Asks for what the operation needs. */
  read(ask: Ask): Promise<Operation | undefined>;
}

/** Gives the operation made from the answer, which the server checks as the user types. */
type Ask = <Made extends Operation>(
  prompt: string,
  make: (answer: string) => Made,
  placeHolder?: string,
) => Promise<Made | undefined>;

const withXml =
  (kind: 'append' | 'insertBefore' | 'insertAfter' | 'replace'): Choice['read'] =>
  (ask) =>
    ask('The new XML.', (xml) => ({ kind, xml }), '<name>text</name>');

const CHOICES: Choice[] = [
  {
    label: '$(edit) Set Value',
    description: "an element's content, or an attribute's value",
    read: (ask) => ask('The new value, as plain text.', (value) => ({ kind: 'setValue', value })),
  },
  {
    label: '$(symbol-property) Set Attribute',
    description: 'add or change it on each element',
    async read(ask) {
      const named = await ask("The attribute's name.", (name) => ({ kind: 'setAttribute', name, value: '' }));
      return named && ask("The attribute's value, as plain text.", (value) => ({ ...named, value }));
    },
  },
  {
    label: '$(tag) Rename',
    read: (ask) => ask('The new name, with its prefix if it has one.', (name) => ({ kind: 'rename', name })),
  },
  { label: '$(trash) Remove', read: async () => ({ kind: 'remove' }) },
  { label: '$(add) Append XML', description: 'as the last child', read: withXml('append') },
  { label: '$(arrow-up) Insert XML Before', read: withXml('insertBefore') },
  { label: '$(arrow-down) Insert XML After', read: withXml('insertAfter') },
  { label: '$(replace) Replace with XML', read: withXml('replace') },
  {
    label: '$(list-tree) Append Elements from Path',
    description: 'such as ul.nav/li[3]',
    read: (ask) => ask('An XGen path.', (path) => ({ kind: 'create', path }), 'div#main/ul.nav{lang=en}/li[3]'),
  },
];

export async function askOperation(client: XenClient, title: string): Promise<Operation | undefined> {
  const choice = await vscode.window.showQuickPick(CHOICES, { title, placeHolder: 'What to do with each match' });
  return choice?.read(async (prompt, make, placeHolder) => {
    const answer = await vscode.window.showInputBox({
      title: `${title} › ${choice.label.replace(/^\S+ /, '')}`,
      prompt,
      placeHolder,
      ignoreFocusOut: true,
      async validateInput(text) {
        const { error } = await client.request('xen/checkEdit', { operation: make(text) });
        return error && plainText(error.message);
      },
    });
    return answer === undefined ? undefined : make(answer);
  });
}
