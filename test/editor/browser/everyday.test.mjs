// The three main features in a row, on each kind of file that people bring.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { ROOT } from '../../../scripts/run.mjs';
import { useVSCode } from '../support/vscode.mjs';

const sample = (name) => [name, { copyOf: join(ROOT, 'test/samples', name) }];
const code = useVSCode({
  files: {
    ...Object.fromEntries(['soap-response.xml', 'activity_main.xml', 'Orders.csproj'].map(sample)),
    'pom.xml': { copyOf: '/usr/share/maven-repo/org/apache/commons/commons-parent/debian/commons-parent-debian.pom' },
    'gl.xml': { copyOf: '/usr/share/khronos-api/gl.xml' },
    'kanjidic2.xml': gunzipSync(readFileSync('/usr/share/edict/kanjidic2.xml.gz')),
  },
});

test.each([
  [
    'pom.xml',
    '/project/artifactId',
    'commons-parent',
    "artifactId(xmlns: 'http://maven.apache.org/POM/4.0.0', 'commons-parent')",
  ],
  ['soap-response.xml', '//t:Trace', '7f3a9c', "'t:Trace'("],
  ['activity_main.xml', '.Button[0].@android:id', '@+id/refresh', "'android:id': '@+id/refresh'"],
  ['Orders.csproj', 'Project.PropertyGroup.TargetFramework', 'net8.0', "TargetFramework('net8.0')"],
  ['gl.xml', "//proto/name[.='glBindTexture']", 'glBindTexture', "name('glBindTexture')"],
  ['kanjidic2.xml', "//character[literal='水']//meaning[.='water']", 'water', "meaning('water')"],
])('%s: a query finds a node, its copied path finds it again, and it converts', async (file, query, value, built) => {
  const name = file.replace('.', '-');
  await code.open(file);
  await code.queryBox();
  await code.fill(query);
  await expect.poll(() => code.title()).toMatch(/^1 match/);
  await code.screenshot(`everyday-${name}-query`);
  await code.press('Enter');
  await code.editor.locator('.selected-text').first().waitFor();

  await code.setClipboard('');
  const hover = await code.hover(new RegExp(`^(<meaning>|")?${value.replace(/[+.]/g, '\\$&')}(</meaning>|")?$`));
  await code.screenshot(`everyday-${name}-hover`);
  await hover.locator('a').first().click();
  await expect.poll(() => code.clipboard()).toMatch(/^\//);
  await code.queryBox();
  await code.fill(await code.clipboard());
  await expect.poll(() => code.title()).toMatch(/^1 match · XPath 1\.0/);
  expect((await code.rows())[0]).toContain(value);
  await code.press('Enter');
  await code.quickInput.waitFor({ state: 'hidden' });

  await code.command('Xen: Convert to Builder Code');
  await code.pick('Groovy MarkupBuilder');
  await code.pick('Copy to the Clipboard');
  await expect.poll(() => code.clipboard()).toContain(built);
});
