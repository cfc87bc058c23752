import * as vscode from 'vscode';
import type { Operation } from '../../../server/src/protocol';
import { client } from '../server/xen-client';
import { plainText } from '../common/commands';

interface Choice extends vscode.QuickPickItem {
  /** It has work to do where nothing matches. */
  creates?: true;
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

const setValue =
  (ensure?: true): Choice['read'] =>
  (ask) =>
    ask('The new value, as plain text.', (value) => ({ kind: 'setValue', value, ensure }));

const setAttribute =
  (ensure?: true): Choice['read'] =>
  async (ask) => {
    const named = await ask("The attribute's name.", (name) => ({ kind: 'setAttribute', name, value: '', ensure }));
    return named && ask("The attribute's value, as plain text.", (value) => ({ ...named, value }));
  };

const CHOICES: Choice[] = [
  { label: '$(edit) Set Value', description: "an element's content, or an attribute's value", read: setValue() },
  {
    label: '$(symbol-operator) Set Value from Expression',
    description: 'worked out from each match',
    read: (ask) =>
      ask('An expression that starts at each match.', (expression) => ({ kind: 'setFrom', expression }), '. + 1'),
  },
  { label: '$(symbol-property) Set Attribute', description: 'add or change it on each element', read: setAttribute() },
  { label: '$(diff-added) Set Value, Creating What Is Missing', creates: true, read: setValue(true) },
  { label: '$(diff-added) Set Attribute, Creating What Is Missing', creates: true, read: setAttribute(true) },
  {
    label: '$(tag) Rename',
    read: (ask) => ask('The new name, with its prefix if it has one.', (name) => ({ kind: 'rename', name })),
  },
  {
    label: '$(move) Move into Element',
    description: 'as its last children',
    read: (ask) => ask('A path to the one element that gets the matches.', (to) => ({ kind: 'move', to }), '//done'),
  },
  {
    label: '$(symbol-namespace) Rename Prefix',
    description: 'in the whole document',
    async read(ask) {
      const prompt = (which: string): string => `The ${which} prefix, or nothing for the default namespace.`;
      const old = await ask(prompt('old'), (from) => ({ kind: 'renamePrefix', from, to: from }));
      return old && ask(prompt('new'), (to) => ({ ...old, to }));
    },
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

/** What is known of the matches beforehand. */
export interface Subject {
  html?: boolean;
  isUnmatched: boolean;
}

export async function askOperation(title: string, { html, isUnmatched }: Subject): Promise<Operation | undefined> {
  const choices = CHOICES.filter(({ creates }) => creates || !isUnmatched);
  const placeHolder = isUnmatched ? 'Nothing matches, but the path can be created' : 'What to do with each match';
  const choice = await vscode.window.showQuickPick(choices, { title, placeHolder });
  return choice?.read(async (prompt, make, placeHolder) => {
    const answer = await vscode.window.showInputBox({
      title: `${title} › ${choice.label.replace(/^\S+ /, '')}`,
      prompt,
      placeHolder,
      ignoreFocusOut: true,
      async validateInput(text) {
        const { error } = await client.request('xen/checkEdit', { operation: make(text), html });
        return error && plainText(error.message);
      },
    });
    return answer === undefined ? undefined : make(answer);
  });
}
