import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { resultsOf } from '../support/results.mjs';
import { useVSCode } from '../support/vscode.mjs';

const book = (id, price, at) => `  <book id="${id}" at="${at}">\n    <price>${price}</price>\n  </book>\n`;
const shop = (...books) => `<shop>\n${books.join('')}</shop>\n`;

const OLD = shop(book('a', 1, 1), book('b', 2, 1), book('c', 3, 1));

const repository = mkdtempSync(join(tmpdir(), 'xen-git-'));
const git = (...args) =>
  execFileSync('git', ['-c', 'user.name=x', '-c', 'user.email=x@example.com', ...args], { cwd: repository });
writeFileSync(join(repository, 'old.xml'), OLD);
git('init', '-q');
git('add', 'old.xml');
git('commit', '-qm', 'Add a shop');
afterAll(() => rmSync(repository, { recursive: true }));

const code = useVSCode({
  files: {
    '.git': { copyOf: join(repository, '.git') },
    'old.xml': OLD,
    'recent.xml': shop(book('b', 2, 2), book('c', 4, 2), book('a', 1, 2)),
  },
  settings: { 'git.enabled': true },
});
const panel = resultsOf(code);
const containing = (...texts) => texts.map((text) => expect.stringContaining(text));
const button = (label) =>
  code.page.locator(`.part.panel .action-label[aria-label*="${label}"]:visible`).first().click();
const file = (name) => code.page.locator('.explorer-folders-view .monaco-list-row', { hasText: name });

/** The steps wrap round, so a press too many does no harm. */
const pressUntil = (key, place) =>
  expect
    .poll(async () => (await code.statusBar()).includes(place) || void (await code.press(key)), { interval: 1500 })
    .toBe(true);

test('compares two files of the Explorer, ignores, and shares F4 with the Results view', async () => {
  await code.open('recent.xml');
  await panel.show('//price[. = 1]');
  const entry = code.page.getByRole('menuitem', { name: 'Compare Selected as XML' });
  // The Explorer selects the file that has just opened, which may undo a selection of two.
  await expect
    .poll(async () => {
      await code.press('Escape');
      await file('old.xml').click();
      await code.page.locator('.tab.active', { hasText: 'old.xml' }).waitFor();
      await file('recent.xml').click({ modifiers: ['Control'] });
      await file('recent.xml').click({ button: 'right' });
      await code.page.getByRole('menuitem', { name: 'Copy Relative Path' }).waitFor();
      return entry.count();
    })
    .toBe(1);
  await entry.hover();
  await expect.poll(async () => (await entry.isVisible()) && void (await code.press('Enter'))).toBe(false);
  await expect.poll(panel.headline).toBe('old.xml → recent.xml: 5 differences.');

  await code.page.locator('.part.panel .monaco-list-row', { hasText: '@at' }).first().hover();
  await button('Ignore All Like This');
  await expect.poll(panel.rows).toEqual(containing('price: "3" → "4"', "moved · /shop/book[@id='a']"));
  await panel.click('moved');
  await expect.poll(() => code.texts('.editor-group-container .tab.active')).toEqual(containing('old', 'recent'));
  await pressUntil('F4', 'Ln 6, Col 21 (16 selected)');
  await code.screenshot('differences');
  await button('Ignore Order');
  await expect.poll(panel.rows).toEqual(containing('price: "3" → "4"'));

  await code.page.locator('.part.panel .composite-bar').getByText('Xen Results', { exact: true }).click();
  await expect.poll(panel.headline).toContain('//price');
  await pressUntil('F4', 'Ln 9, Col 21 (16 selected)');
});

test('compares with the clipboard, the saved file and HEAD, and follows edits', async () => {
  const compareWith = async (choice) => {
    await expect
      .poll(async () => {
        await code.command('Xen: Compare With');
        await code.quickInput.locator('.monaco-list-row', { hasText: 'Clipboard' }).waitFor();
        return code.rows();
      })
      .toContain(choice);
    await code.pick(choice);
  };
  await code.open('old.xml', 3, 12);
  await compareWith('Saved File');
  await expect.poll(panel.headline).toContain('Saved old.xml → old.xml: no differences.');
  await code.open('old.xml', 3, 12);
  await code.press('9');
  await expect.poll(panel.rows).toEqual(containing('price: "1" → "91"'));
  await code.press('Control+s');
  await expect.poll(panel.headline).toContain('no differences');

  await compareWith('Git HEAD');
  await expect.poll(panel.headline).toContain('old.xml (HEAD) → old.xml: 1 difference.');
  await code.setClipboard('<shop>');
  await compareWith('Clipboard');
  await expect.poll(panel.headline).toMatch(/^Clipboard\.xml:1:/);
  await code.command('Xen: Clear Differences');
  await code.page.locator('.part.panel').waitFor({ state: 'hidden' });
});
