// The Results view over many files, while these come and go.
import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { resultsOf } from '../support/results.mjs';
import { useVSCode } from '../support/vscode.mjs';

const NAMES = ['api/a', 'api/deep/b', 'core/c', 'web/d'];
const code = useVSCode({
  files: Object.fromEntries(NAMES.map((name) => [`${name}.xml`, `<r>\n<v id="${name.at(-1)}"/>\n</r>`])),
});
const results = resultsOf(code);
const files = async () => (await results.rows()).flatMap((row) => row.match(/^[\w/]+\.xml/) ?? []);
const tabs = async () => (await code.texts('.tab')).map((name) => name.replaceAll(' ', ''));
const inWorkspace = (name) => join(code.folder, name);

async function queryWorkspace(expression) {
  await code.command('Xen: Query Workspace');
  await results.submit('Query Workspace', expression);
}

async function copiedCsv() {
  await code.setClipboard('');
  await code.command('Xen: Copy Results');
  await code.pick('CSV');
  await expect.poll(() => code.clipboard()).not.toBe('');
  return (await code.clipboard()).trim().split(/\r?\n/);
}

test('the CSV of a workspace query names the file, even if only one has matches', async () => {
  await queryWorkspace("//v[@id='c']");
  expect(await copiedCsv()).toEqual(['(file),id', 'core/c.xml,c']);
});

test('F4 and a click use the preview tab', async () => {
  await queryWorkspace('//v');
  await expect.poll(results.headline).toContain('4 matches');
  for (const name of ['a.xml', 'b.xml', 'c.xml']) {
    await code.press('F4');
    await expect.poll(tabs).toEqual([name]);
  }
  await results.click('id="a"');
  await expect.poll(tabs).toEqual(['a.xml']);
});

test('the matches follow a folder that is renamed, and renamed back', async () => {
  renameSync(inWorkspace('api'), inWorkspace('rest'));
  await expect.poll(files).toEqual(['core/c.xml', 'rest/a.xml', 'rest/deep/b.xml', 'web/d.xml']);
  expect(await copiedCsv()).toEqual(['(file),id', 'core/c.xml,c', 'rest/a.xml,a', 'rest/deep/b.xml,b', 'web/d.xml,d']);
  await code.press('F4');
  await expect.poll(tabs).toEqual(['c.xml']);
  renameSync(inWorkspace('rest'), inWorkspace('api'));
  await expect.poll(files).toEqual(NAMES.map((name) => `${name}.xml`));
});

test('the matches of a deleted folder go, and come back with it', async () => {
  renameSync(inWorkspace('web'), inWorkspace('../web'));
  await expect.poll(files).toEqual(['api/a.xml', 'api/deep/b.xml', 'core/c.xml']);
  renameSync(inWorkspace('../web'), inWorkspace('web'));
  await expect.poll(results.headline).toContain('4 matches in 4 of 4 files');
});

test('a folder query whose own folder is renamed has no matches left', async () => {
  await code.page.locator('.explorer-folders-view .monaco-list-row[aria-label="core"]').click({ button: 'right' });
  await code.page.getByRole('menuitem', { name: 'Query XML in Folder' }).hover();
  await code.press('Enter');
  await results.submit('Query Folder', '//@id');
  await expect.poll(results.headline).toContain('1 match');
  renameSync(inWorkspace('core'), inWorkspace('kernel'));
  await expect.poll(results.headline).toContain('No XML files');
  renameSync(inWorkspace('kernel'), inWorkspace('core'));
  await expect.poll(results.headline).toContain('1 match');
});

test('F4 and Copy pass over a folder that was deleted while the view was hidden', async () => {
  await queryWorkspace('/r/v');
  await expect.poll(results.headline).toContain('4 matches');
  await code.command('View: Toggle Panel Visibility');
  rmSync(inWorkspace('api'), { recursive: true });
  await code.page.locator('.explorer-item', { hasText: 'api' }).waitFor({ state: 'detached' });
  await code.command('View: Close All Editors');
  await code.press('F4');
  await expect.poll(tabs).toEqual(['c.xml']);
  expect(await copiedCsv()).toEqual(['(file),id', 'core/c.xml,c', 'web/d.xml,d']);
});

test('Clear Results closes the panel, but only while the view is on show in it', async () => {
  const panel = code.page.locator('.part.panel');
  const tab = code.page.locator('.composite-bar .action-label[aria-label^="Xen Results"]');
  await queryWorkspace('//v');
  await code.command('Xen: Clear Results');
  await panel.waitFor({ state: 'hidden' });
  await code.page.locator('.editor-group-container .monaco-editor.focused').waitFor();

  await queryWorkspace('//@id');
  await code.command('View: Toggle Problems');
  await panel.locator('.markers-panel').waitFor();
  await code.command('Xen: Clear Results');
  await tab.waitFor({ state: 'detached' });
  expect(await panel.isVisible()).toBe(true);

  await queryWorkspace('/r');
  await code.command('View: Move View');
  await code.fill('Results');
  await code.pick('Results');
  await code.pick('New Side Bar Entry');
  const moved = code.page.locator('.part.sidebar .message', { hasText: '/r' });
  await moved.waitFor();
  await code.command('Problems: Focus on Problems View');
  await code.command('Xen: Clear Results');
  await moved.waitFor({ state: 'hidden' });
  expect(await panel.isVisible()).toBe(true);
});
