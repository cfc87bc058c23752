import { expect, test } from 'vitest';
import { useVSCode } from '../support/vscode.mjs';

const code = useVSCode({ files: { 'notes.md': '# Notes\n', 'shop/a.xml': '<total>2</total>\n' } });

test('the palette offers no command for XML in a file that holds none', async () => {
  await code.open('notes.md');
  await expect
    .poll(async () => {
      await code.press('Escape', 'F1');
      await code.fill('>Xen: ');
      return (await code.rows()).map((row) => /^Xen: ([^…]*)/.exec(row)?.[1]);
    })
    .toEqual([
      'New Query Sheet',
      'Open as XML',
      'Query Path',
      'Query Workspace',
      'Query XML in Archive',
      'Query XML in Folder',
      'Restart Server',
      'Show Summary of XML Files',
    ]);
});

test('from the palette, a command for a folder asks for the folder', async () => {
  await code.command('Xen: Show Summary of XML Files');
  await expect.poll(() => code.title()).toBe('Choose the Folder');
  await code.pick('shop');
  await expect.poll(() => code.input.inputValue()).toMatch(/shop\/$/);
  const ok = code.quickInput.getByRole('button', { name: 'OK' });
  await expect
    .poll(async () => {
      // VS Code's dialog may ignore a click that comes just after it enters a folder.
      if (await ok.isVisible()) await ok.click({ timeout: 1000 }).catch(() => {});
      return (await code.texts('.part.sidebar .message')).join();
    })
    .toBe('shop, 1 file');
});

test("the walkthrough's step on exploring shows the sample's books as a table", async () => {
  await code.command('Welcome: Open Walkthrough');
  await code.pick('Get Started with Xen');
  await code.page.locator('.getting-started-step', { hasText: 'See what a file holds' }).click();
  const button = code.page.getByRole('button', { name: 'Show Its Books as a Table' }).last();
  await button.waitFor();
  await code.screenshot('walkthrough');
  await button.click();
  await code.page.locator('.tab', { hasText: 'book · Untitled' }).waitFor();
});
