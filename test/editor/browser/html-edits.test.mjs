// What the commands that change text make of an HTML page.
import { expect, test } from 'vitest';
import { useVSCode } from '../support/vscode.mjs';

const PAGE = '<table>\n<tbody><tr><td>a</td></tr></tbody>\n</table>\n<table>\n<tr><td>b<br></td></tr>\n</table>\n';
const code = useVSCode({ files: { 'page.html': PAGE } });

test('Pretty-Print says that HTML is not formatted', async () => {
  await code.open('page.html');
  await code.command('Xen: Pretty-Print');
  await expect.poll(() => code.toasts()).toEqual(['This is HTML, which Xen does not format.']);
  expect(await code.editorText()).toBe(PAGE);
});

test('Edit Matches skips an implied element with a warning, and edits the written one', async () => {
  await code.open('page.html');
  await code.command('Xen: Edit Matches');
  await expect.poll(() => code.title()).toContain('Edit Matches');
  await code.fill('//tbody');
  await expect.poll(() => code.title()).toContain('2 matches');
  await code.press('Enter');
  await code.pick('Rename');
  await expect.poll(() => code.title()).toContain('Rename');
  await code.fill('thead');
  await code.press('Enter');
  await expect
    .poll(() => code.texts('.monaco-dialog-box'))
    .toEqual([expect.stringMatching(/1 match is skipped, since HTML's parser implies .* tbody on line 5/)]);
  await code.page.locator('.monaco-dialog-box .monaco-button', { hasText: 'Edit Anyway' }).click();
  await expect.poll(() => code.texts('.bulk-edit-panel .monaco-list-row')).not.toEqual([]);
  await code.page.locator('.bulk-edit-panel .monaco-button', { hasText: 'Apply' }).click();
  await code.open('page.html');
  await expect.poll(() => code.editorText()).toBe(PAGE.replaceAll('tbody', 'thead'));
});
