import * as vscode from 'vscode';
import { plainText } from '../common/commands';
import { clipEnd } from '../../../server/src/shared/text';
import type { XenClient } from '../server/xen-client';
import { editorToChange } from './safe-edit';

const PREVIEW_WIDTH = 200;

export async function insertElements(client: XenClient): Promise<void> {
  const editor = await editorToChange(client);
  const path = await vscode.window.showInputBox({
    title: 'Insert Elements from Path',
    prompt: '/ nests, # sets id, . sets class, {name=value} sets attributes, [n] repeats.',
    placeHolder: 'div#main/ul.nav{lang=en}/li[3]',
    async validateInput(text) {
      if (text === '') return undefined;
      const { xml, error } = await client.request('xen/generate', { path: text });
      if (error) return plainText(error.message);
      return { message: plainText(clipEnd(xml, PREVIEW_WIDTH)), severity: vscode.InputBoxValidationSeverity.Info };
    },
  });
  if (!path) return;
  const { snippet } = await client.requestOrThrow('xen/generate', { path });
  await editor.insertSnippet(new vscode.SnippetString(snippet));
}
