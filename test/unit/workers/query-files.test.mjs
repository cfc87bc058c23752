import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CancellationTokenSource, LSPErrorCodes, ProgressType } from 'vscode-languageserver/node';
import { folderWith, serverFor } from '../../support/folders.mjs';

const SLOW =
  '//a[count(//a[count(//a[. = current]) >= count(preceding::a)]) < count(following::a[following::a[following::a[@x]]])]';
const MANY = `<r>${'<a/>'.repeat(5000)}</r>`;

const query = (server, uris, expression, more = {}, token) =>
  server.request('xen/queryFiles', { uris, expression, ...more }, token);

test('counts in each file, in order, and takes unsaved text', async () => {
  const { uris, uri } = folderWith({
    'a.xml': '<r><i>1</i><i>2</i></r>',
    'b.xml': '<r/>',
    'c.xml': '<r><i>disk</i></r>',
  });
  const server = await serverFor();
  server.open('<r><i>unsaved</i></r>', { uri: uri('c.xml') });
  const { files } = await query(server, uris, '//i');
  expect(files.map(({ uri, total, items }) => [uri, total, items[0]?.value])).toEqual([
    [uris[0], 2, '1'],
    [uris[1], 0, undefined],
    [uris[2], 1, 'unsaved'],
  ]);
});

test.each([
  ['.i[1]', '2'],
  ['r.i.collect { it.toInteger() }.sum()', '3'],
  ['string-join(//i ! upper-case(.), "+")', '1+2'],
])('answers %s in a worker', async (expression, value) => {
  const { uris } = folderWith({ 'a.xml': '<r><i>1</i><i>2</i></r>', 'b.xml': '<r><i>1</i><i>2</i></r>' });
  const { files } = await query(await serverFor(), uris, expression);
  expect(files.map(({ items }) => items[0].value)).toEqual([value, value]);
});

test('says why a file could not be read, and goes on', async () => {
  const { uris, uri } = folderWith({
    'binary.xml': Buffer.from([0, 1, 2, 3]),
    'empty.xml': '',
    'broken.xml': '<r>\n<i>1</r>',
    'deep.xml': '<a>'.repeat(10_001),
    'good.xml': '<r><i/></r>',
  });
  const { files } = await query(await serverFor(), [uri('gone.xml'), 'ftp:x', ...uris], '//i');
  expect(files.map(({ error, fault, total }) => error?.message ?? fault?.range.start.line ?? `${total} found`)).toEqual(
    [
      'The file does not exist.',
      expect.stringContaining('not open'),
      expect.stringContaining('binary'),
      'The file is empty.',
      1,
      expect.stringContaining('10,000'),
      '1 found',
    ],
  );
});

test("a syntax error is the expression's, and an unknown prefix the file's", async () => {
  const { uris } = folderWith({ 'a.xml': '<r/>', 'b.xml': '<p:r xmlns:p="urn:p"/>' });
  const server = await serverFor();
  expect(await query(server, uris, '//a[')).toMatchObject({ files: [], error: { start: 4 } });
  for (const expression of ['//p:r', '//p:r ! name()']) {
    expect((await query(server, uris, expression)).files).toMatchObject([{ lacksPrefix: true }, { total: 1 }]);
  }
  await expect(query(server, 'a.xml', '/')).rejects.toThrow('uris');
});

test('a file that cannot match still answers, and still shows its faults', async () => {
  const { uris } = folderWith({
    'plain.xml': '<r><a/></r>',
    'broken.xml': '<r><a></r>',
    'reference.xml': '<r><item k="&#118;"/></r>',
    'wide.xml': Buffer.from('\uFEFF<r><item k="v"/></r>', 'utf16le'),
    'mislabelled.xml': '<?xml version="1.0" encoding="klingon"?><r></r>',
  });
  const { files } = await query(await serverFor(), uris, "count(//item[@k='v'])");
  expect(files.map(({ items, fault, error }) => (fault || error ? 'fault' : items[0].value))).toEqual([
    '0',
    'fault',
    '1',
    '1',
    'fault',
  ]);
});

test('explains an empty result for a lone file', async () => {
  const { uris } = folderWith({ 'a.xml': '<r><item/></r>' });
  expect((await query(await serverFor(), uris, '//itme')).files[0].hints.join()).toContain('item');
});

test('the time limit stops one file and not the rest', async () => {
  const { uris } = folderWith({ 'slow.xml': MANY, 'quick.xml': '<r><a/></r>' });
  const server = await serverFor({ initializationOptions: { settings: { query: { timeLimit: 1.5 } } } });
  const { files } = await query(server, uris, SLOW);
  expect(files.map(({ error }) => error?.message)).toEqual([expect.stringContaining('time limit'), undefined]);
});

test('sends answers as they come, hovers meanwhile, and can be cancelled', async () => {
  const { uris } = folderWith({ 'quick.xml': '<r><a/></r>', 'slow.xml': MANY });
  const server = await serverFor({ initializationOptions: { settings: { query: { timeLimit: 0 } } } });
  const first = new Promise((resolve) => server.connection.onProgress(new ProgressType(), 'run', resolve));
  const source = new CancellationTokenSource();
  const running = query(server, uris, SLOW, { partialResultToken: 'run' }, source.token);
  expect(await first).toMatchObject([{ uri: uris[0] }]);
  const place = { textDocument: { uri: server.open('<r/>') }, position: { line: 0, character: 1 } };
  expect((await server.request('textDocument/hover', place)).contents.value).toContain('/r');
  source.cancel();
  await expect(running).rejects.toMatchObject({ code: LSPErrorCodes.RequestCancelled });
});

test.runIf(process.platform === 'linux')('10,000 files take less memory than their text', async () => {
  const text = `<r><i>${'x'.repeat(60_000)}</i><i/></r>`;
  const { uris } = folderWith({ 'a.xml': text });
  const server = await serverFor();
  const { files } = await query(server, Array(10_000).fill(uris[0]), '/*/*');
  expect(files.reduce((sum, { total }) => sum + total, 0)).toBe(20_000);
  const peakBytes = 1024 * /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, 'utf8'))[1];
  expect(peakBytes).toBeLessThan(0.75 * 10_000 * text.length);
});
