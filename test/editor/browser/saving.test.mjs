// With the settings that change a file as it is saved.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { resultsOf } from '../support/results.mjs';
import { useVSCode } from '../support/vscode.mjs';

const untidy = (name, value, eol = '\n') =>
  `<m><${name}>${value}</${name}>  ${eol}<deep><er><still/></er></deep>\t${eol}</m>${eol}${eol}  `;
const MANY = Array.from({ length: 70 }, (_, n) => `many/m${n}.xml`);
const RESPONSE = '<?xml version="1.0" encoding="ISO-8859-1"?>\n<r>\n  <city name="Köln"/>\n</r>\n';

const code = useVSCode({
  files: {
    ...Object.fromEntries(MANY.map((name, n) => [name, untidy('v', 'old', n % 2 ? '\r\n' : '\n')])),
    'alone.xml': untidy('alone', 'old'),
    'first.xml': untidy('pair', 'old'),
    'second.xml': untidy('pair', 'old'),
    'compose.log': RESPONSE.replace(/^(?=.)/gm, 'app-1  | '),
    'table.csv': `id,body\n1,"${RESPONSE.replaceAll('"', '""')}"\n`,
    'wire.log': RESPONSE.replace('ö', '[0xf6]').replace(/(.+)\n/g, 'DEBUG wire - http-outgoing-0 << "$1[\\n]"\n'),
    'sub/data.xml': '<r><a/></r>',
  },
  settings: {
    'editor.formatOnSave': true,
    'editor.tabSize': 2,
    'files.autoSave': 'afterDelay',
    'files.trimTrailingWhitespace': true,
    'files.insertFinalNewline': true,
    'files.trimFinalNewlines': true,
  },
});

const onDisk = (name) => readFileSync(join(code.folder, name), 'utf8');
const toasts = () => expect.poll(async () => (await code.toasts()).join(), { timeout: 120_000 });
const undo = () => code.page.locator('.notification-toast .monaco-button', { hasText: 'Undo' }).click();

async function setInWorkspace(expression) {
  await code.command('Notifications: Clear All Notifications');
  await code.command('Xen: Query Workspace');
  await resultsOf(code).submit('Query Workspace', expression);
  await expect.poll(resultsOf(code).headline).toMatch(/\d match/);
  await code.command('Xen: Edit Results');
  await code.pick('Set Value');
  await expect.poll(() => code.title()).toContain('Set Value');
  await code.fill('new');
  await code.press('Enter');
  await code.page.locator('.bulk-edit-panel .monaco-list-row').first().waitFor();
  await code.page.locator('.bulk-edit-panel .monaco-button', { hasText: 'Apply' }).click();
  await toasts().toContain('Changed');
}

test('what is saved is what was previewed, and Undo reaches the disk with no file open', async () => {
  const expected = (value) => MANY.map((_, n) => untidy('v', value, n % 2 ? '\r\n' : '\n'));
  await code.open('alone.xml');
  await setInWorkspace('//v');
  expect(await code.toasts()).toEqual(['Changed 70 matches in 70 files.']);
  expect(MANY.map(onDisk)).toEqual(expected('new'));
  await expect.poll(async () => (await resultsOf(code).rows())[1]).toContain('new');
  await code.screenshot('edit-offers-undo');
  expect(await code.texts('.tab')).toHaveLength(1);
  await code.command('View: Close All Editors');
  await undo();
  await toasts().toContain('Undid the edit in 70 files.');
  expect(MANY.map(onDisk)).toEqual(expected('old'));
});

test('auto-save does not trim a single file that was edited', async () => {
  await code.open('alone.xml');
  await setInWorkspace('//alone');
  expect(onDisk('alone.xml')).toBe(untidy('alone', 'new'));
  expect(await code.texts('.tab.dirty')).toEqual([]);
  await expect.poll(() => code.statusBar()).toContain('XML');
});

test('Undo leaves all files alone if one has changed since', async () => {
  await setInWorkspace('//pair');
  await code.open('second.xml');
  await code.press('Control+a', 'x');
  await expect.poll(() => onDisk('second.xml')).toMatch(/^x/);
  await undo();
  await toasts().toContain('second.xml has changed since the edit');
  expect(onDisk('first.xml')).toBe(untidy('pair', 'new'));
});

test.each([
  ['compose.log', 3],
  ['table.csv', 4],
  ['wire.log', 3],
])('Open as XML in %s gives a document that can be saved and read again', async (name, line) => {
  const saved = `${name}.xml`;
  await code.open(name, line);
  await code.command('Xen: Open as XML');
  await expect.poll(() => code.editorText()).toMatch(/^<\?xml version="1.0" encoding="UTF-8"/);
  await code.press('Control+s');
  await expect.poll(() => code.title()).toBe('Save As');
  // The dialog puts its own name in a moment later.
  await expect.poll(() => code.quickInput.locator('.quick-input-box input').inputValue()).toContain('xml version');
  await code.fill(join(code.folder, saved));
  await code.press('Enter');
  await expect.poll(() => onDisk(saved)).toBe(RESPONSE.replace('ISO-8859-1', 'UTF-8'));
});

test('a new sheet is saved beside its file and named after it, and its source holds there', async () => {
  await code.open('sub/data.xml');
  await code.command('Xen: New Query Sheet');
  await expect.poll(() => code.editorText()).toMatch(/source: data.xml[^]*→ 2/);
  await code.press('Control+s');
  await expect.poll(() => onDisk('sub/data.xenq')).toMatch(/^source: data.xml\n/);
  await expect.poll(() => code.texts('.tab.active:not(.dirty)')).toContain('data .xenq');
  await code.open('sub/data.xenq');
  await expect.poll(() => code.editorText()).toMatch(/source: data.xml[^]*→ 2/);
});
