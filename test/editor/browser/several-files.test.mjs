import { expect, test } from 'vitest';
import { resultsOf } from '../support/results.mjs';
import { useVSCode } from '../support/vscode.mjs';

const invoice = (currency, total) => `<invoice currency="${currency}">\n  <total>${total}</total>\n</invoice>\n`;
const code = useVSCode({
  files: {
    'currencies.xml': '<currencies>\n  <name code="JPY">Yen</name>\n  <name code="EUR">Euro</name>\n</currencies>\n',
    'march.xml': invoice('EUR', '0.10'),
    'april.xml': invoice('EUR', '0.20'),
  },
});
const results = resultsOf(code);
const NAME = 'let $c := /*/@currency return doc("currencies.xml")//name[@code = $c]';

test('a match in another file is jumped to, and the Results view follows that file', async () => {
  await code.open('march.xml');
  await code.queryBox();
  await code.fill(NAME);
  await expect.poll(() => code.rows()).toContainEqual(expect.stringContaining('currencies.xml, line 3'));
  await code.screenshot('other-file-box');
  await code.press('Enter');
  await expect.poll(() => code.editorText()).toContain('<currencies>');
  await expect.poll(() => code.statusBar()).toContain('Ln 3, Col 31 (28 selected)');

  await code.open('march.xml');
  await results.show(NAME);
  await results.click('/currencies/name[2]');
  await expect.poll(() => code.editorText()).toContain('<currencies>');
  await code.open('currencies.xml', 3, 24);
  await code.page.keyboard.type('pean');
  await expect.poll(results.rows).toContainEqual(expect.stringContaining('European'));
  await code.screenshot('other-file-results');
});

test('Query Workspace asks all files together, and follows each', async () => {
  await code.open('march.xml');
  await code.command('Xen: Query Workspace');
  await expect.poll(() => code.title()).toContain('Query Workspace');
  await code.fill('sum(//total)');
  await code.pick('for one total');
  await expect.poll(() => code.title()).toContain('all files together');
  await expect.poll(async () => (await code.rows()).join()).toMatch(/A preview from 3 files: 1 value,0\.3/);
  await code.screenshot('together-box');
  await results.submit('all files together', 'sum(//total)');
  await expect.poll(results.rows).toEqual([expect.stringMatching(/3 files together.*→ 0\.3$/)]);
  await code.open('march.xml', 2, 10);
  await code.page.keyboard.type('1');
  await expect.poll(results.rows).toEqual([expect.stringMatching(/→ 10\.3$/)]);

  await code.command('Xen: Change Query');
  await results.submit('all files together', '//total[. = min(//total)]');
  await results.click('april.xml, line 2');
  await expect.poll(() => code.editorText()).toContain('0.20');
  await code.screenshot('together-results');
});
