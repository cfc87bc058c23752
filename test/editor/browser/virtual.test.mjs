// A workspace whose files only VS Code can read and write, such as a remote repository.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { resultsOf } from '../support/results.mjs';
import { useVSCode } from '../support/vscode.mjs';

const code = useVSCode({
  helper: 'test/editor/support/virtual-disk',
  workspace: 'virtual.code-workspace',
  files: {
    'virtual.code-workspace': JSON.stringify({ folders: [{ uri: 'virtual:/shop' }] }),
    'disk/shop/books.xml': '<shop><book id="b1">Émile</book><book id="b2">Dune</book></shop>',
  },
});

test('an export becomes a file of the workspace', async () => {
  await code.page.locator('.explorer-item', { hasText: 'books.xml' }).dblclick();
  await code.page.locator('.monaco-editor.focused[data-uri^="virtual:"]').waitFor();
  await resultsOf(code).show('//book');
  await code.command('Xen: Export Results');
  await code.pick('CSV');
  await expect.poll(() => code.input.inputValue()).toBe('/shop/results.csv');
  await code.press('Enter');
  await expect.poll(() => code.toasts()).toContain('Exported 2 matches to results.csv.');
  const exported = readFileSync(join(code.folder, 'disk/shop/results.csv'), 'utf8');
  expect(exported).toBe('\uFEFFbook,id\r\nÉmile,b1\r\nDune,b2\r\n');
});
