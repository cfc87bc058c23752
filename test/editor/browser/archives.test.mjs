import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { zipOf } from '../../support/zip.mjs';
import { resultsOf } from '../support/results.mjs';
import { useVSCode } from '../support/vscode.mjs';

const workbook = (...names) => `<workbook>\n${names.map((name) => `  <sheet>${name}</sheet>\n`).join('')}</workbook>\n`;
const code = useVSCode({
  files: { 'book.xlsx': zipOf({ 'xl/workbook.xml': workbook('Café', 'Totals'), 'xl/styles.xml': '<styles/>' }) },
});
const results = resultsOf(code);

test("an archive is queried from the Explorer's menu, and a match opens its part read-only", async () => {
  const archive = join(code.folder, 'book.xlsx');
  const entry = code.page.getByRole('menuitem', { name: 'Query XML in Archive' });
  // The menu lacks the entry until VS Code has read the extension's manifest.
  await expect
    .poll(async () => {
      await code.press('Escape');
      await code.page
        .locator('.explorer-folders-view .monaco-list-row[aria-label="book.xlsx"]')
        .click({ button: 'right' });
      await code.page.getByRole('menuitem', { name: 'Copy Path' }).waitFor();
      return entry.count();
    })
    .toBe(1);
  await entry.hover();
  await code.press('Enter');
  await results.submit('Query Archive', '//sheet');
  await expect.poll(results.rows).toContainEqual(expect.stringContaining('book.xlsx!/xl/workbook.xml'));
  await results.click('Totals');
  await expect.poll(() => code.editorText()).toContain('<sheet>Café</sheet>');
  await expect.poll(() => code.statusBar()).toContain('Ln 3, Col 24 (21 selected)');
  await code.command('Xen: Edit Results');
  await expect.poll(async () => (await code.toasts()).join()).toContain('part of an archive');
  await code.screenshot('archive');

  writeFileSync(archive, zipOf({ 'xl/workbook.xml': workbook('Renamed'), 'xl/more.xml': workbook('Added') }));
  await expect.poll(() => code.editorText()).toContain('Renamed');
  await expect.poll(results.rows).toContainEqual(expect.stringContaining('xl/more.xml'));
  writeFileSync(archive, 'PK\x03\x04');
  await expect.poll(results.rows).toContainEqual(expect.stringContaining('The archive is damaged'));
});

test('Query Path on an archive searches its parts, and a plain word is offered as a search of the values', async () => {
  writeFileSync(join(code.folder, 'book.xlsx'), zipOf({ 'xl/workbook.xml': workbook('Café', 'Totals') }));
  await code.page.locator('.explorer-folders-view .monaco-list-row[aria-label="book.xlsx"]').click();
  await code.page.locator('.tab.active', { hasText: 'book.xlsx' }).waitFor();
  await code.command('Xen: Query Path');
  await expect.poll(() => code.title()).toContain('Query Archive');
  await code.fill('Tot');
  await code.pick('Tab finds it in any value');
  await expect.poll(() => code.input.inputValue()).toContain("//text()[contains(., 'Tot')]");
  await code.press('Enter');
  await expect.poll(results.rows).toContainEqual(expect.stringMatching(/^Totals/));
});
