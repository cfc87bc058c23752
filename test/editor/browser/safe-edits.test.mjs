import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { resultsOf } from '../support/results.mjs';
import { useVSCode } from '../support/vscode.mjs';

const japanese = (version) => `<app><name>日本語のテキスト</name><version>${version}</version></app>`;
const MANY = Array.from({ length: 1000 }, (_, n) => `many/m${n}.xml`);

const code = useVSCode({
  files: {
    'ja-1.xml': japanese(1),
    'ja-2.xml': japanese(2),
    'ascii-1.xml': '<app><title>a</title></app>',
    'ascii-2.xml': '<app><title>b</title></app>',
    ...Object.fromEntries(MANY.map((name) => [name, '<m><v>old</v><v>old</v><v>new</v></m>'])),
  },
  settings: { 'files.encoding': 'shiftjis' },
});

const onDisk = (name) => readFileSync(join(code.folder, name), 'utf8');
const SLOW = { timeout: 240_000, interval: 500 };

async function setInWorkspace(expression, value, firstFile) {
  const results = resultsOf(code);
  await code.command('Notifications: Clear All Notifications');
  await code.command('Xen: Query Workspace');
  await results.submit('Query Workspace', expression);
  await expect.poll(async () => (await results.rows()).join()).toContain(firstFile);
  await code.command('Xen: Edit Results');
  await code.pick('Set Value');
  await expect.poll(() => code.title()).toContain('Set Value');
  await code.fill(value);
  await code.press('Enter');
}

async function apply() {
  await expect.poll(() => code.texts('.bulk-edit-panel .monaco-list-row'), SLOW).not.toEqual([]);
  await code.page.locator('.bulk-edit-panel .monaco-button', { hasText: 'Apply' }).click();
}

test('files that VS Code has read in the wrong encoding are left alone', async () => {
  await code.open('ja-1.xml');
  await setInWorkspace('//version', '3', 'ja-1.xml');
  await expect.poll(async () => (await code.toasts()).join()).toMatch(/is in UTF-8 but was opened in another encoding/);
  await code.command('Notifications: Clear All Notifications');
  await code.open('ja-1.xml');
  await code.command('Xen: Pretty-Print');
  await expect.poll(async () => (await code.toasts()).join()).toContain('opened in another encoding');
  expect([onDisk('ja-1.xml'), onDisk('ja-2.xml')]).toEqual([japanese(1), japanese(2)]);
});

test('new text that VS Code would save in the wrong encoding becomes references', async () => {
  await setInWorkspace('//title', '日', 'ascii-1.xml');
  await apply();
  await expect.poll(() => onDisk('ascii-2.xml')).toBe('<app><title>&#x65E5;</title></app>');
});

test('a thousand files are edited, and the changes counted', { timeout: 600_000 }, async () => {
  await setInWorkspace('//v', 'new', 'm0.xml');
  await apply();
  await expect.poll(() => code.toasts(), SLOW).toContain('Changed 2,000 matches in 1,000 files.');
  await expect.poll(() => MANY.filter((name) => onDisk(name).includes('old')), SLOW).toEqual([]);
  await code.screenshot('edit-thousand-files');
});
