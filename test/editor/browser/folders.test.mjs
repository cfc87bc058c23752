// A workspace of several folders, each with settings of its own.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { resultsOf } from '../support/results.mjs';
import { THEMES, useVSCode } from '../support/vscode.mjs';

const XML = '<r>\n<a xmlns="urn:one">first</a>\n<a xmlns="urn:two">second</a>\n</r>\n';
const code = useVSCode({
  workspace: 'both.code-workspace',
  files: {
    'both.code-workspace': JSON.stringify({ folders: [{ path: 'one' }, { path: 'two' }] }),
    'one/.vscode/settings.json': JSON.stringify({ 'xen.namespaces': { n: 'urn:one' } }),
    'two/.vscode/settings.json': JSON.stringify({
      'xen.namespaces': { n: 'urn:two' },
      'xen.statusBar.style': 'xenDot',
    }),
    'one/a.xml': XML,
    'two/b.xml': XML,
  },
});
const results = resultsOf(code);

async function expectAnswer(file, value) {
  await code.open(file, 2, 2);
  await code.queryBox();
  await code.fill('string(//n:a)');
  await expect.poll(async () => (await code.rows())[0]).toContain(value);
}

test('each document is asked under the settings of its folder', async () => {
  await expectAnswer('one/a.xml', 'first');
  await expect.poll(() => code.statusBar()).toContain('/r/a[1]');
  await expectAnswer('two/b.xml', 'second');
  await expect.poll(() => code.statusBar()).toContain('.a[0]');
});

test.each(THEMES)('so is each file of a workspace query, in $name', async ({ name, look }) => {
  await code.theme(name);
  await code.command('Xen: Query Workspace');
  await results.submit('Query Workspace', 'string(//n:a)');
  await expect
    .poll(results.rows)
    .toEqual([expect.stringMatching(/a\.xml.*first/), expect.stringMatching(/b\.xml.*second/)]);
  await code.screenshot(`folders-${look}`);
});

test('a change to a folder’s settings counts at once', async () => {
  writeFileSync(join(code.folder, 'two/.vscode/settings.json'), JSON.stringify({ 'xen.namespaces': { n: 'urn:one' } }));
  await expect.poll(() => code.statusBar()).toContain('/r/a[1]');
  await expectAnswer('two/b.xml', 'first');
});
