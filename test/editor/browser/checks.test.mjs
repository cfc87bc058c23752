import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useVSCode } from '../support/vscode.mjs';

const POM = `<project>
  <dependency id="a">
    <version>LATEST</version>
  </dependency>
  <dependency id="b">
    <version>1.0-SNAPSHOT</version>
  </dependency>
</project>
`;
const RULES = "source: **/pom.xml\n\n# Pin the version\nforbid: //version[. = 'LATEST']\n";

const code = useVSCode({ files: { 'pom.xml': POM, 'rules.xenq': RULES } });
const marks = () => code.page.locator('.monaco-editor[data-uri$="pom.xml"] .squiggly-warning').count();

test('marks a violation, with a link to its rule', async () => {
  await code.open('pom.xml');
  await expect.poll(marks).toBe(1);
  const hover = await code.hover('version');
  await expect.poll(() => hover.innerText()).toMatch(/Pin the version[^]*rules\.xenq\(4, 9\)/);
  await code.screenshot('checks-violation');
});

test('saves the query of the box as a rule, which then marks its violation', async () => {
  await code.open('pom.xml');
  await code.queryBox();
  await code.fill("//version[contains(., 'SNAPSHOT')]");
  await expect.poll(() => code.title()).toContain('1 match');
  await code.button('Save to Sheet');
  await code.pick('Rule: forbid');
  await code.quickInput.getByText('The message for a violation').waitFor();
  await code.fill('Release first');
  await code.press('Enter');
  await code.pick('rules.xenq');
  await expect
    .poll(() => readFileSync(join(code.folder, 'rules.xenq'), 'utf8'))
    .toBe(`${RULES}\n# Release first\nforbid: //version[contains(., 'SNAPSHOT')]\n`);
  await expect.poll(marks).toBe(2);
  await code.screenshot('checks-saved');
});

test('copies assertions for the element at the cursor', async () => {
  await code.open('pom.xml', 5, 4);
  await code.command('Xen: Copy as Assertions');
  await code.pick('pytest');
  await expect.poll(() => code.clipboard()).toContain(`"/project/dependency[@id='b']/version", "1.0-SNAPSHOT")`);
});
