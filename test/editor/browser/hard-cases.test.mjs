import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { createVSIX } from '@vscode/vsce';
import { expect, test } from 'vitest';
import { THEMES, useVSCode } from '../support/vscode.mjs';

const FILLER = `<row>${'x'.repeat(1000)}</row>\n`;
const code = useVSCode({
  files: {
    'a.xml': '<r>\n<a/>\n</r>\n',
    'old.xml': '<r>\n<gone/>\n</r>\n',
    'broken.xml': '<r>\n<a>\n</r>\n',
    'huge.xml': `<r>\n${FILLER.repeat(54_000)}<last>found</last>\n</r>\n`,
    'kanjidic2.xml': gunzipSync(readFileSync('/usr/share/edict/kanjidic2.xml.gz')),
  },
});

/** The language server of this test's own VS Code. */
function serverPid() {
  const args = ['--session', String(code.session.serverPid), '--full', 'dist/server.js --node-ipc'];
  return Number(execFileSync('pgrep', args, { encoding: 'utf8' }));
}

test('the server restarts after a crash, and knows the unsaved text', async () => {
  await code.open('a.xml', 2, 1);
  await code.page.keyboard.insertText('<a/>');
  await expect.poll(() => code.statusBar()).toContain('/r/a[2]');
  const crashed = serverPid();
  process.kill(crashed, 'SIGKILL');
  await expect.poll(serverPid).not.toBe(crashed);
  await code.goTo(2, 2);
  await expect.poll(() => code.statusBar()).toContain('/r/a[1]');
  expect(await code.toasts()).toEqual([]);
});

test('the other side of a diff is queried', async () => {
  await code.open('old.xml');
  await code.command('File: Compare Active File With...');
  await code.pick('a.xml');
  await code.page.locator('.monaco-diff-editor .original .view-line', { hasText: 'gone' }).click();
  await code.queryBox();
  await code.fill('//gone');
  await expect.poll(() => code.title()).toContain('1 match · XPath 1.0 · old.xml');
  await code.press('Enter');
  await expect.poll(() => code.statusBar()).toContain('/r/gone');
  expect(await code.page.locator('.monaco-diff-editor:visible').count()).toBe(1);
});

test('broken XML is queried, and the box says that it is broken', async () => {
  await code.open('broken.xml');
  await code.queryBox();
  await code.fill('//a');
  await expect.poll(() => code.title()).toContain('1 match · XPath 1.0 · the XML has errors');
});

test('typing on replaces a query that would run for minutes', async () => {
  await code.open('kanjidic2.xml');
  await code.queryBox();
  await code.fill('//*[count(following::*/@*) = count(preceding::*)]');
  await code.quickInput.locator('.monaco-progress-container.active').waitFor();
  await code.fill("//character[literal='水']//meaning[not(@m_lang)]");
  await expect.poll(() => code.rows()).toEqual([expect.stringMatching(/^water ?line/)]);
  await expect.poll(() => code.editorText()).toContain('<meaning>water</meaning>');
});

test('a file too large for extensions is queried from disk, and its matches open', async () => {
  await code.open('huge.xml');
  await code.queryBox();
  await code.fill('//last');
  await code.pick('found');
  await expect.poll(() => code.statusBar()).toContain('Ln 54002, Col 19');

  await code.press('End');
  await code.page.keyboard.insertText('<last/>');
  await code.page.locator('.tab.dirty', { hasText: 'huge.xml' }).waitFor();
  await code.queryBox();
  await code.fill('//last');
  await expect.poll(() => code.title()).toMatch(/1 match.*as last saved/);
  expect((await code.rows())[0]).toContain('Unsaved changes are left out');
  await code.screenshot('huge-unsaved');
  await code.command('File: Revert File');
});

test("diagnostics, the formatter and the outline give way to Red Hat's XML extension", async () => {
  await code.open('broken.xml');
  const squiggles = code.editor.locator('.squiggly-error');
  await squiggles.first().waitFor();
  await code.command('Explorer: Focus on Outline View');
  await expect.poll(() => code.texts('.outline-element')).toContain('r');
  // An empty extension under that name stands in for it.
  const folder = join(code.folder, 'red-hat');
  mkdirSync(folder);
  const manifest = { publisher: 'redhat', name: 'vscode-xml', version: '1.0.0', engines: { vscode: '*' } };
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ ...manifest, extensionKind: ['workspace'] }));
  const packagePath = join(code.folder, 'red-hat.vsix');
  await createVSIX({ cwd: folder, packagePath, dependencies: false, allowMissingRepository: true, skipLicense: true });
  await code.page.locator('.explorer-item', { hasText: 'red-hat.vsix' }).click({ button: 'right' });
  // A menu ignores a click in its first moments.
  await code.page.getByRole('menuitem', { name: 'Install Extension VSIX' }).click({ delay: 300 });
  await expect.poll(() => squiggles.count()).toBe(0);
  await expect.poll(() => code.texts('.outline-element')).toEqual([]);
  for (const { name, look } of THEMES) {
    await code.theme(name);
    await code.open('old.xml');
    await code.press('Control+Shift+I');
    await code.page.getByText("There is no formatter for 'xml' files").first().waitFor();
    await code.screenshot(`red-hat-${look}`);
    await code.press('Escape');
  }
});
