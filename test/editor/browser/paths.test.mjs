import { expect, test } from 'vitest';
import { useVSCode } from '../support/vscode.mjs';

const AWKWARD_KEY = '%41 [a](command:b) `c` <b>&';
const code = useVSCode({
  files: {
    'pom.xml': { copyOf: '/usr/share/maven-repo/org/apache/commons/commons-parent/debian/commons-parent-debian.pom' },
    'gl.xml': { copyOf: '/usr/share/khronos-api/gl.xml' },
    'awkward.xml': `<r>\n\n\n\n\n\n\n\n<a id="x"/>\n<a id="%41 [a](command:b) \`c\` &lt;b>&amp;">here</a></r>`,
  },
  settings: { 'xen.hover.styles': ['xenDot', 'xpathKeyed'] },
});

async function expectHoverCopies(token, paths) {
  for (const [index, path] of paths.entries()) {
    const hover = await code.hover(token);
    await expect.poll(() => code.texts('.monaco-hover .monaco-tokenized-source')).toEqual(paths);
    expect(await hover.locator('a').allInnerTexts()).toEqual(paths.map(() => 'Copy'));
    await hover.locator('a').nth(index).click();
    await expect.poll(() => code.clipboard()).toBe(path);
  }
}

test('a hover in a real pom.xml copies what it shows, in colour', async () => {
  await code.open('pom.xml');
  await expectHoverCopies('commons-parent', ['.artifactId', '/project/artifactId']);
  const tokens = (await code.hover('commons-parent')).locator('.monaco-tokenized-source span');
  await expect
    .poll(() => tokens.evaluateAll((all) => new Set(all.map((each) => each.className)).size))
    .toBeGreaterThan(1);
});

test('text from the document forms no link or markup in a hover', async () => {
  await code.open('awkward.xml');
  await expectHoverCopies('here', ['.a[1]', `/r/a[@id='${AWKWARD_KEY}']`]);
});

test('on gl.xml, a query leads to a node whose path the status bar shows and copies', async () => {
  await code.open('gl.xml');
  await code.queryBox();
  await code.fill("//command[proto/name='glBindTexture']/param[2]/name");
  await code.pick('texture');
  const item = code.page.locator('.statusbar-item', {
    hasText: /^\/registry\/commands\/command\[\d+]\/param\[2]\/name$/,
  });
  const path = await item.innerText();
  await item.click();
  await expect.poll(async () => (await code.rows()).length).toBe(6);
  await code.pick(/^XPath/);
  await expect.poll(() => code.clipboard()).toBe(path.trim());
});
