import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { folderWith, serverFor } from '../../support/folders.mjs';

const RECORDS = '<a k="é">1</a>\n'.repeat(400_000);

test.each([
  ['ordinary', `<r>${RECORDS}</r>`],
  ['with an entity', `<!DOCTYPE r [<!ENTITY e "<b/>">]><r>${RECORDS}&e;</r>`],
  ['compressed', gzipSync(`<r>${RECORDS}</r>`, { level: 0 })],
])('a hover is answered while a large file loads: %s', async (_, content) => {
  const server = await serverFor();
  const [uri] = folderWith({ 'large.xml': content }).uris;
  const textDocument = { uri: server.open('<r/>') };
  const order = [];
  const query = server.query(uri, '(//@k)[last()]').finally(() => order.push('query'));
  await server.request('textDocument/hover', { textDocument, position: { line: 0, character: 1 } });
  order.push('hover');
  expect((await query).items).toMatchObject([{ value: 'é', range: { start: { line: 399_999, character: 3 } } }]);
  expect(order).toEqual(['hover', 'query']);
});

test('a large file that cannot be decoded says why, and is read again once it changes', async () => {
  const server = await serverFor();
  const { uris, write } = folderWith({ 'large.xml': Buffer.from(`<r>${RECORDS}</r>`, 'latin1') });
  expect((await server.query(uris[0], '/r')).error.message).toContain('not valid UTF-8');
  write('large.xml', `<r>${RECORDS}</r>`);
  expect((await server.query(uris[0], 'count(//a)')).items[0].value).toBe('400000');
});

test("an entity keeps its text when the query has to wait for HTML's entities to load", async () => {
  const text = `\uFEFF<!DOCTYPE r [<!ENTITY e "a&nbsp;b">]><r>${'<a/>'.repeat(200_000)}<z>&e;</z></r>`;
  const [uri] = folderWith({ 'large.xml': Buffer.from(text, 'utf16le') }).uris;
  expect((await (await serverFor()).query(uri, 'string(//z)')).items[0].value).toBe('a\u00A0b');
});

test('a slow query on a large file gets the same answer from a worker, and leaves the tree whole', async () => {
  const [uri] = folderWith({ 'large.xml': `<r>${RECORDS}</r>` }).uris;
  const server = await serverFor({ initializationOptions: { settings: { query: { timeLimit: 0 } } } });
  const slow = 'count(//a[position() <= 300][count(following::a) > 399750])';
  expect((await server.query(uri, slow)).items[0].value).toBe('249');
  expect((await server.query(uri, 'count(//a[@k = "é"])')).items[0].value).toBe('400000');
});

test('a section that reaches past the part that is read first is scanned whole', async () => {
  const text = `\uFEFF<r><![CDATA[${'<é>'.repeat(500_000)}]]>${RECORDS}</r>`;
  const [uri] = folderWith({ 'large.xml': text }).uris;
  const { items } = await (await serverFor()).query(uri, 'concat(string-length(/r/text()[1]), " ", count(//a))');
  expect(items[0].value).toBe('1500000 400000');
});
