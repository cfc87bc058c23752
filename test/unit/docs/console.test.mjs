// Runs the commands on the page about exploring, on the XML block above them.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runXen } from '../../support/cli.mjs';
import { folderWith } from '../../support/folders.mjs';

const page = readFileSync(new URL('../../../docs/exploring.md', import.meta.url), 'utf8');
const [, xml] = /^```xml\n([^]*?)^```/m.exec(page);
const examples = Array.from(page.matchAll(/^```console\n\$ (?:echo '(.*)' \| )?xen (.*)\n([^]*?)^```/gm));

test('each block is an example', () => expect(examples).toHaveLength(page.match(/^```console/gm).length));

test.each(examples.map(([, input, args, output]) => [args, input, output]))('xen %s', (args, input, stdout) => {
  const { root } = folderWith({ 'shop.xml': xml });
  expect(runXen(args.replaceAll("'", '').split(' '), input, root)).toEqual({ stdout, stderr: '', status: 0 });
});
