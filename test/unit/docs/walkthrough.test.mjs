// Runs the examples on the walkthrough's pages, on the sample that its buttons open.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { folderWith } from '../../support/folders.mjs';
import { blockOn, blocksOn, codeIn, ROOT, tablesOn, textOn } from '../../support/manual.mjs';
import { startServer } from '../../support/server.mjs';

const BOOKS = textOn('test/samples/books.xml');
const rowsOn = (page) => tablesOn(page)[0].rows.map(([name, cell]) => [name, codeIn(cell)[0]]);

let server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

const ANSWERS = {
  'XPath 1.0': ['xpath', ['Frankenstein', 'The Time Machine', 'Die Verwandlung']],
  'XPath 3.1': ['xpath31', ['en', 'fr', 'de']],
  XQuery: ['xquery', ['Frankenstein', 'Vingt', 'The Time Machine', 'Die Verwandlung', 'Pride']],
  'Dot path': ['xen', ['Mary Shelley']],
  GPath: ['gpath', ['Frankenstein', 'The Time Machine', 'Pride']],
};

test.each(rowsOn('client/media/query.md'))('the query in %s', async (language, expression) => {
  const [dialect, values] = ANSWERS[language];
  const items = values.map((value) => ({ value: expect.stringContaining(value) }));
  expect(await server.query(server.open(BOOKS), expression)).toMatchObject({ dialect, items });
});

test("the paths of the second book's title", async () => {
  const line = BOOKS.split('\n').findIndex((text) => text.includes('Vingt'));
  const { paths } = await server.request('xen/path', { uri: server.open(BOOKS), position: { line, character: 6 } });
  expect(Object.fromEntries(rowsOn('client/media/path.md'))).toEqual({
    'Dot path': paths.xenDot,
    XPath: paths.xpath,
    'Keyed XPath': paths.xpathKeyed,
    GPath: paths.gpath,
  });
});

test('the builder code', async () => {
  const uri = server.open(blockOn('client/media/convert.md', 'xml'));
  const { code } = await server.request('xen/convert', { uri, target: 'groovy-markup' });
  expect(`${code}\n`).toContain(blockOn('client/media/convert.md', 'groovy'));
});

test('the reshaped records', async () => {
  const { items } = await server.query(server.open(BOOKS), blockOn('client/media/explore.md', 'xquery'));
  expect(items).toMatchObject([
    { markup: expect.stringContaining('<prices><price title="Frankenstein">7.50</price>') },
  ]);
});

test('the rule', () => {
  const { root } = folderWith({
    'rules.xenq': blockOn('client/media/check.md', 'xenq'),
    'app/pom.xml': '<project><dependency><version>LATEST</version></dependency></project>',
  });
  const args = [join(ROOT, 'dist/cli.js'), 'check', 'rules.xenq'];
  const { stdout, status } = spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' });
  expect({ stdout, status }).toEqual({ stdout: 'app/pom.xml:1:10: Pin the version\n', status: 1 });
});

test('the pages have no block but those that are run here', () => {
  const pages = readdirSync(join(ROOT, 'client/media')).filter((name) => name.endsWith('.md'));
  const blocks = pages.flatMap((name) => blocksOn(`client/media/${name}`).map(({ language }) => `${name} ${language}`));
  expect(blocks.sort()).toEqual(['check.md xenq', 'convert.md groovy', 'convert.md xml', 'explore.md xquery']);
});
