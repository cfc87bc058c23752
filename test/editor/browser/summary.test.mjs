import { expect, test } from 'vitest';
import { resultsOf } from '../support/results.mjs';
import { useVSCode } from '../support/vscode.mjs';

const code = useVSCode({
  files: {
    'shop/a.xml': '<shop>\n<sku>pen</sku>\n<sku>pen</sku>\n<sku>$(gear) ink</sku>\n</shop>\n',
    'shop/b.xml': '<shop><gift n="007"/></shop>\n',
  },
});
const results = resultsOf(code);
const ROWS = '.part.sidebar .customview-tree .monaco-list-row';
const rows = () => code.texts(ROWS);
const row = (text) => code.page.locator(ROWS, { hasText: text }).first();

test('the view follows edits, and a value runs its query', async () => {
  await code.open('shop/a.xml', 2, 1);
  await code.page.keyboard.insertText('<new/>');
  await code.command('Xen: Show Summary');
  await expect.poll(rows).toEqual(['shop', 'new', expect.stringMatching(/^sku ?3× · repeats · string/)]);
  await code.open('shop/a.xml', 2, 1);
  await code.page.keyboard.insertText('<sku>pen</sku>');
  await expect.poll(async () => (await rows()).join()).toContain('4×');
  await row('sku').locator('.monaco-tl-twistie').click();
  await expect.poll(async () => (await rows()).join()).toContain('$(gear) ink');
  await row('pen').click();
  await expect.poll(results.headline).toContain("/shop/sku[.='pen'] · 3 matches");
});

test('XML becomes JSON, and JSON becomes XML', async () => {
  await code.open('shop/b.xml');
  await expect.poll(async () => (await rows()).join()).toContain('gift');
  await code.command('Xen: Convert to JSON');
  await expect.poll(() => code.editorText()).toContain('"@n": "007"');
  await code.command('Xen: Convert JSON to XML');
  await expect.poll(() => code.editorText()).toMatch(/^<shop>\n +<gift n="007"\/>\n<\/shop>/);
});
