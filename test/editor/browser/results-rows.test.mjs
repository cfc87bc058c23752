// The Results view gives its matches, whatever it showed before and however soon they are asked for.
import { expect, test } from 'vitest';
import { resultsOf } from '../support/results.mjs';
import { useVSCode } from '../support/vscode.mjs';

const NAMES = ['a', 'b', 'c', 'd', 'e', 'f'];
const code = useVSCode({
  files: {
    ...Object.fromEntries(NAMES.map((name) => [`${name}.xml`, `<r><i>${name} one</i><i>${name} two</i></r>`])),
    'slow.xml': `<r>\n${'<n/>\n'.repeat(4000)}</r>`,
  },
  viewport: { width: 1280, height: 1400 },
});
const results = resultsOf(code);
const rows = async () => (await results.rows()).join();

test('a file that was closed among many is open when it is queried alone', async () => {
  await code.open('f.xml');
  await code.command('Xen: Query Workspace');
  await results.submit('Query Workspace', '//i');
  await expect.poll(rows).toMatch(/f\.xml ?2 matches$/);
  await results.show('//i');
  await expect.poll(rows).not.toContain('a.xml');
  await expect.poll(rows, { timeout: 5000 }).toContain('f two');
});

test('F4 waits for the first match of a slow query', async () => {
  await code.open('slow.xml');
  await results.show('//n[count(preceding::n[not(@k)]) = 3998]');
  await code.press('F4');
  await expect.poll(() => code.statusBar()).toContain('Ln 4000, Col 5');
  expect(await code.toasts()).toEqual([]);
});
