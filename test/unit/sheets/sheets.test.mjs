import { rmSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith, serverFor } from '../../support/folders.mjs';
import { zipOf } from '../../support/zip.mjs';

const BOOKS = '<r xmlns:p="urn:p"><b id="1"><t>Dune</t></b><b id="2"><t>Emma</t></b><p:x>7</p:x></r>';
const WITH_HINTS = { textDocument: { inlayHint: {} } };
const at = (line, character) => ({ line, character });
const eventually = (read) => expect.poll(read, { timeout: 30_000 });

async function openSheet(lines, files = { 'books.xml': BOOKS }, capabilities = WITH_HINTS) {
  const folder = folderWith(files);
  const server = await serverFor({ capabilities });
  const uri = server.open([lines].flat().join('\n'), { uri: folder.uri('q.xenq'), languageId: 'xen-sheet' });
  let published;
  server.connection.onNotification('textDocument/publishDiagnostics', (params) => {
    if (params.uri === uri) published = params.diagnostics;
  });
  const ask = (method, params) => server.request(`textDocument/${method}`, { textDocument: { uri }, ...params });
  const results = async () =>
    (await ask('inlayHint', { range: { start: at(0, 0), end: at(99, 0) } })).map(({ label }) => label);
  const diagnostics = () =>
    published?.map(
      ({ range: { start, end }, message }) => `${start.line}:${start.character}-${end.character} ${message}`,
    );
  return { ...folder, server, sheet: uri, ask, results, diagnostics };
}

test('shows each result, in every dialect', async () => {
  const { results, diagnostics } = await openSheet([
    '# Books',
    'source: books.xml',
    '',
    '//t',
    '  count(//b)  ',
    '.b[1].t',
    'r.b.size()',
    "string-join(//t, '#')",
    'namespace: q = urn:p',
    '//q:x',
    'variable: id = 2',
    '//b[@id = $id]/t',
    'dialect: gpath',
    '.b[0].@id',
  ]);
  expect(await results()).toEqual([
    '→ 2 matches: Dune · Emma',
    '→ 2',
    '→ Emma',
    '→ 2',
    '→ Dune#Emma',
    '→ 7',
    '→ Emma',
    '→ 1',
  ]);
  await eventually(diagnostics).toEqual([]);
});

test('a source may be an archive or its parts, and follows the archive', async () => {
  const files = { 'a.zip': zipOf({ 'x/1.xml': '<r>1</r>', '2.xml': '<r>2</r>' }), 'cut.zip': 'PK\x03\x04' };
  const sources = ['a.zip!/2.xml', 'a.zip!/x', '*.zip!/*.xml', 'a.zip', 'cut.zip', 'a.zip!/3.xml'];
  const { results, diagnostics, write, server, uri } = await openSheet(
    sources.flatMap((each) => [`source: ${each}`, '/r']),
    files,
  );
  expect(await results()).toEqual(['→ 2', '→ 1', '→ 2', '2 files', expect.stringContaining('2 matches')]);
  const damaged = expect.stringContaining('cut.zip: The archive is damaged');
  await eventually(diagnostics).toEqual([damaged, damaged, expect.stringContaining('no file a.zip!/3.xml')]);
  write('a.zip', zipOf({ '2.xml': '<r>new</r>' }));
  await eventually(async () => (await results())[0]).toBe('→ new');

  const edit = { uri: uri('a.zip!/2.xml'), expression: '/r', operation: { kind: 'remove' } };
  expect((await server.request('xen/edit', edit)).error.message).toContain('part of an archive');
});

test('marks each fault where it is, and runs the other lines', async () => {
  const { results, diagnostics } = await openSheet([
    '//early',
    'source: books.xml',
    'sorce: x',
    'dialect: sql',
    'namespace: p',
    '  //b[@id=1]] ',
    '//b[',
    '//z:b',
    'count(//b)',
    'source: gone.xml',
    '//b',
    'source:',
    '//b',
  ]);
  expect(await results()).toEqual(['→ 2']);
  await eventually(() => diagnostics()?.sort((a, b) => parseInt(a) - parseInt(b))).toEqual(
    [
      /^0:0-7 .*no source/,
      /^2:.*Did you mean source/,
      /^3:.*must be one of/,
      /^4:.*prefix = URI/,
      /^5:12-13 /,
      /^6:3-4 /,
      /^7:.*prefix z/,
      /^9:8-16 There is no file gone.xml/,
      /^11:.*Name a file/,
      /^12:.*no source/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

test('reads any line end, a byte-order mark, and a name that looks like a glob', async () => {
  const { results } = await openSheet('\uFEFFsource: my [1].xml\r\ncount(//b)\rcount(//t)', { 'my [1].xml': BOOKS });
  expect(await results()).toEqual(['→ 2', '→ 2']);
});

test('follows the sheet, and the source in the editor and on disk', async () => {
  const { server, sheet, uri, write, results } = await openSheet(['source: books.xml', 'count(//b)']);
  expect(await results()).toEqual(['→ 2']);
  server.change(sheet, 2, { start: at(1, 8), end: at(1, 9) }, '*');
  expect(await results()).toEqual(['→ 6']);
  server.open('<r/>', { uri: uri('books.xml') });
  expect(await results()).toEqual(['→ 1']);
  server.change(uri('books.xml'), 2, { start: at(0, 2), end: at(0, 4) }, '><b/></r>');
  expect(await results()).toEqual(['→ 2']);
  server.close(uri('books.xml'));
  expect(await results()).toEqual(['→ 6']);
  write('books.xml', '<r><a/><a/></r>');
  await eventually(results).toEqual(['→ 3']);
});

test('a glob takes in files as they come and go, and names those that are faulty', async () => {
  const files = { 'd/a.xml': BOOKS, 'd/e/b.xml': '<r><t>Ulysses</t></r>', 'd/node_modules/c.xml': BOOKS };
  const { write, path, results, diagnostics } = await openSheet(
    ['source: d/**/*.xml', '//t', 'count(//t)', '//p:x'],
    files,
  );
  expect(await results()).toEqual([
    '2 files',
    '→ 3 matches in 2 files: Dune · Emma · Ulysses',
    '→ d/a.xml: 2 · d/e/b.xml: 1',
    '→ 1 match in 1 file: 7',
  ]);
  write('d/c.xml', '<r>');
  await eventually(diagnostics).toEqual([expect.stringMatching(/^0:.* d\/c.xml is not well-formed/)]);
  rmSync(path('d'), { recursive: true });
  await eventually(diagnostics).toEqual(['0:8-18 No file matches d/**/*.xml.']);
});

test('a client that declares nothing gets the results as diagnostics, unasked', async () => {
  const { server, write, diagnostics } = await openSheet(['source: books.xml', 'count(//b)'], undefined, {});
  expect(Object.keys(server.capabilities)).toEqual(
    expect.arrayContaining(['completionProvider', 'definitionProvider', 'inlayHintProvider']),
  );
  await eventually(diagnostics).toEqual(['1:0-10 → 2']);
  write('books.xml', '<r/>');
  await eventually(diagnostics).toContain('1:0-10 → 0');
});

test('completes directives, files, dialects and queries', async () => {
  const { ask, server } = await openSheet(['sou', 'source: b', 'dialect: ', 'source: books.xml', '  //b/@', '# //']);
  const offers = async (line, character) =>
    (await ask('completion', { position: at(line, character) })).items.map(({ textEdit }) => textEdit);
  expect(await offers(0, 3)).toMatchObject([{ newText: 'source: ' }]);
  expect(await offers(1, 9)).toEqual([{ newText: 'books.xml', range: { start: at(1, 8), end: at(1, 9) } }]);
  expect((await offers(2, 9)).map(({ newText }) => newText)).toContain('gpath');
  const [{ newText, range }] = await offers(4, 7);
  expect('  //b/@'.slice(0, range.start.character) + newText).toBe('  //b/@id');
  expect(await offers(5, 4)).toEqual([]);
  const inXml = { textDocument: { uri: server.open('<r/>') }, position: at(0, 1) };
  expect(await server.request('textDocument/completion', inXml)).toBeNull();
});

test('a query leads to its matches, and a source line to its file', async () => {
  const { ask, uri } = await openSheet(['source: books.xml', '//t']);
  const found = await ask('definition', { position: at(1, 1) });
  expect(found.map(({ range }) => BOOKS.slice(range.start.character, range.end.character))).toEqual([
    '<t>Dune</t>',
    '<t>Emma</t>',
  ]);
  expect(await ask('definition', { position: at(0, 10) })).toMatchObject([{ uri: uri('books.xml') }]);
});

test('a log is blamed only for a broken message', async () => {
  const files = { 'a.log': '1 got <a/>\n2 got <a/>', 'b.log': '1 got <a/>\n2 got <a k="1"><b>', 'c.xml': '<a/>\ntext' };
  const { diagnostics } = await openSheet(
    Object.keys(files).flatMap((name) => [`source: ${name}`, '//a']),
    files,
  );
  await eventually(diagnostics).toEqual([
    expect.stringContaining('b.log has a message that is cut off or broken. Line 2'),
    expect.stringContaining('c.xml is not well-formed'),
  ]);
});

test('a total is shown without its rounding error', async () => {
  const { results } = await openSheet(['source: a.xml', 'sum(//p)'], { 'a.xml': '<r><p>1.10</p><p>2.20</p></r>' });
  expect(await results()).toEqual(['→ 3.3']);
});

async function sheetIn(server, uri, source) {
  const textDocument = { uri: server.open(`source: ${source}\n/r`, { uri, languageId: 'xen-sheet' }) };
  const ask = (method, params) => server.request(`textDocument/${method}`, { textDocument, ...params });
  const fault = server.nextDiagnostics(uri).then(([first]) => first?.message);
  const hints = await ask('inlayHint', { range: { start: at(0, 0), end: at(9, 0) } });
  return { ask, fault: await fault, results: hints.map(({ label }) => label) };
}

test('a sheet without a place searches nowhere, even if the server runs in the root folder', async () => {
  const server = await serverFor({ capabilities: WITH_HINTS }, { cwd: '/' });
  expect((await sheetIn(server, 'untitled:Untitled-1', '**/*.xml')).fault).toContain('Save the sheet');
});

test('in an untrusted workspace a sheet reads nothing outside it, until it is trusted', async () => {
  const { path, uri } = folderWith({
    'ws/in/a.xml': '<r>in</r>',
    'ws/deep/b.xml': '<r/>',
    'ws-2/secret.xml': '<r>out</r>',
    'ws-2/secret.zip': zipOf({ 'a.xml': '<r>out</r>' }),
  });
  symlinkSync(path('ws-2/secret.zip'), path('ws/link.zip'));
  symlinkSync(path('ws-2'), path('ws/deep/folder'));
  symlinkSync(path('ws-2/secret.xml'), path('ws/link.xml'));
  const server = await serverFor({
    capabilities: WITH_HINTS,
    workspaceFolders: [{ uri: uri('ws'), name: 'ws' }],
    initializationOptions: { settings: { untrusted: true } },
  });
  let sheets = 0;
  const open = (source) => sheetIn(server, uri(`ws/${++sheets}.xenq`), source);
  expect((await open('in/*.xml')).results).toEqual(['→ in']);
  const outside = [
    '../ws-2/secret.xml',
    path('ws-2/*.xml'),
    '*/../../ws-2/*',
    'link.xml',
    '*.xml',
    'deep/folder/*',
    'deep/**',
    ...['link.zip', 'link.zip!/', 'link.zip!/a.xml', 'link.zip!/missing.xml', '*.zip', '*.zip!/a.xml'],
  ];
  for (const source of [...outside, '../missing.xml'])
    expect(await open(source), source).toMatchObject({
      results: [],
      fault: expect.stringContaining('outside the workspace'),
    });
  expect((await (await open('../ws-2/')).ask('completion', { position: at(0, 99) })).items).toEqual([]);
  server.configure({});
  expect((await open('link.xml')).results).toEqual(['→ out']);
});
