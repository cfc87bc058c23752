import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tableIn } from '../support/table.mjs';
import { useVSCode } from '../support/vscode.mjs';

const MARKUP = '<img src=x onerror=alert(1)>';
const XML = `<r><acct>X</acct>
<e><n>10</n><t>=1+1</t></e>
<e><n>9</n><t><![CDATA[${MARKUP}]]></t></e>
<e><n>2</n><t>c</t></e>
</r>`;
const code = useVSCode({
  files: { 'a.xml': XML },
  settings: { 'files.autoSave': 'afterDelay', 'files.autoSaveDelay': 50 },
});
const onDisk = () => expect.poll(() => readFileSync(join(code.folder, 'a.xml'), 'utf8'));

test('a table sorts, filters, takes a column, copies what is on show, and edits with Undo', async () => {
  const table = tableIn(code);
  const column = (name) => expect.poll(() => table.column(name));
  await code.open('a.xml', 4, 5);
  await code.command('Xen: Show as Table');
  await table.cell(0, 't').waitFor();
  await column('t').toEqual(['=1+1', MARKUP, 'c']);
  expect(await table.frame.locator('img').count()).toBe(0);

  await table.heading('n').click();
  await column('n').toEqual(['2', '9', '10']);
  await table.filter('n').fill('>5');
  await expect.poll(table.count).toBe('2 of 3 rows');

  await table.button('Add Table Column');
  await expect.poll(() => code.title()).toContain('Add Column');
  await code.fill('../acct');
  await expect.poll(() => code.title()).toContain('1 match');
  await code.pick('Add Column');
  await column('../acct').toEqual(['X', 'X']);
  await table.button('Copy Table');
  await expect.poll(() => code.clipboard()).toBe(`n\tt\t../acct\r\n9\t${MARKUP}\tX\r\n10\t'=1+1\tX\r\n`);

  await table.cell(1, 't').click();
  await expect.poll(() => code.texts('.line-numbers.active-line-number')).toEqual(['2']);
  await table.cell(1, 't').dblclick();
  await table.cell(1, 't').locator('input').fill('a & b');
  await table.cell(1, 't').locator('input').press('Enter');
  await onDisk().toBe(XML.replace('=1+1', 'a &amp; b'));
  await table.cell(1, 't').press('Control+z');
  await onDisk().toBe(XML);
  await column('t').toEqual([MARKUP, '=1+1']);
});
