// doc(), collection() and the like, through the built command and server.
import { symlinkSync, truncateSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { runXen } from '../../support/cli.mjs';
import { folderWith, serverFor } from '../../support/folders.mjs';
import { zipOf } from '../../support/zip.mjs';

const FILES = {
  'd/a.xml': '<r><p cur="EUR"/><p cur="JPY"/></r>',
  'd/c.xml': '<cs>\n<c k="JPY">Yen</c>\n<c k="EUR">Euro</c></cs>',
  'd/a b#1.xml': '<odd>1</odd>',
  'd/cut.xml': '<r>\n<a></r>',
  'd/in [1]/1.xml': '<i xmlns:a="urn:a"><a:t>1</a:t></i>',
  'd/in [1]/more/2.xml.gz': gzipSync('<i><t>2</t></i>'),
  'd/in [1]/notes.txt': 'one\r\ntwo\n',
  'd/latin.txt': Buffer.from('café', 'latin1'),
  'd/empty.txt': '',
  'd/j.json': '\uFEFF{"a": [7]}',
  'd/z.zip': zipOf({ 'x/1.xml': '<t>1</t>', 'x/2.xml': '<t>2</t>' }),
  'q/c.xml': '<cs>beside the query</cs>',
  'q/q.xq': 'doc("c.xml")/cs intersect doc(resolve-uri("c.xml"))/cs',
};

describe('the command', () => {
  const xen = (...args) => runXen(args, '', folderWith(FILES).root);

  test.each([
    ['for $p in //p return doc("c.xml")//c[@k = $p/@cur]', 'Euro\nYen'],
    [
      'doc("c.xml") is doc("../d/./c.xml"), doc("a.xml") is /, doc(base-uri(doc("c.xml"))) is doc("c.xml")',
      'true\ntrue\ntrue',
    ],
    ['doc("a b#1.xml"), doc("a%20b%231.xml")', '1\n1'],
    ['("c.xml", "none.xml", "cut.xml", "j.json") ! doc-available(.)', 'true\nfalse\nfalse\nfalse'],
    ['collection("in [1]")//(a:t | t)', '1\n2'],
    ['collection("in [1]/*.xml") ! ends-with(document-uri(.), "/1.xml")', 'true'],
    ['sum(collection("z.zip")/t), collection("*.zip!/x/2*"), doc("z.zip!/x/1.xml")', '3\n2\n1'],
    ['uri-collection("in [1]/*.txt") ! unparsed-text-lines(.)', 'one\ntwo'],
    ['unparsed-text("latin.txt", "iso-8859-1"), unparsed-text-available("latin.txt")', 'café\nfalse'],
    ['string-length(unparsed-text("empty.txt")), json-doc("j.json")?a?1', '0\n7'],
    ['declare base-uri "../q/"; <a>{ doc("c.xml") }</a>', 'beside the query'],
    ['try { doc("none.xml") } catch err:FODC0002 { "none" }', 'none'],
  ])('%s', (expression, printed) => {
    expect(xen('query', expression, 'd/a.xml')).toEqual({ stdout: `${printed}\n`, stderr: '', status: 0 });
  });

  test.each([
    ['doc("none.xml")', 'FODC0002: d/none.xml: The file does not exist.'],
    ['collection(".")', 'FODC0002: d/cut.xml:2:'],
    ['doc("")', 'The name of the file is empty.'],
    ['collection(".?select=*.xml")', 'Write a glob'],
    ['collection("*.none")', 'No file matches d/*.none.'],
    ['unparsed-text("latin.txt")', 'FOUT1170: d/latin.txt: In this file, line 1 holds bytes that are not valid UTF-8.'],
  ])('%s is an error', (expression, message) => {
    expect(xen('query', expression, 'd/a.xml')).toMatchObject({ stderr: expect.stringContaining(message), status: 2 });
  });

  test.each([
    ['doc("c.xml")/css', 'doc("c.xml")/cs'],
    ['sum(collection("in [1]")/ii/t)', 'sum(collection("in [1]")/i/t)'],
    ['//p[@cur = doc("c.xml")//c/@K]', '//p[@cur = doc("c.xml")//c/@k]'],
    ['for $p in //P return doc("c.xml")//c[@K = $p/@cur]', 'for $p in //p return doc("c.xml")//c[@k = $p/@cur]'],
    ['for $p in //p return doc("c.xml")//c[@k eq $p/@curr]', 'for $p in //p return doc("c.xml")//c[@k eq $p/@cur]'],
    ['declare variable $d := doc("c.xml"); <a>{ $d/c }</a>', 'declare variable $d := doc("c.xml"); <a>{ $d//c }</a>'],
  ])('%s is corrected', (expression, correction) => {
    expect(xen('query', expression, 'd/a.xml').stderr).toContain(`Try: ${correction}\n`);
  });

  test('a join with another file has the same answer once it has an index', () => {
    const numbered = (name) => Array.from({ length: 40 }, (_, n) => `<${name} k="${n}">${n}</${name}>`).join('');
    const { root } = folderWith({ 'a.xml': `<r>${numbered('p')}</r>`, 'c.xml': `<r>${numbered('c')}</r>` });
    const expression = 'sum(for $p in //p return doc("c.xml")//c[@k = $p/@k])';
    expect(runXen(['query', expression, 'a.xml'], '', root).stdout).toBe('780\n');
  });

  test('a query file reads beside itself', () => {
    expect(xen('query', '--file', 'q/q.xq', 'd/a.xml').stdout).toBe('beside the query\n');
  });

  test('a match has the name, the place and the path of its own file', () => {
    const printed = (...flags) => xen('query', ...flags, 'doc("c.xml")//c[namespace::*][2]', 'd/a.xml').stdout;
    expect(JSON.parse(printed('--json'))).toEqual([
      { file: 'd/c.xml', kind: 'element', value: 'Euro', line: 3, column: 1, path: '/cs/c[2]' },
    ]);
    expect([printed('--paths'), printed('-n'), printed('--csv', '-H')]).toEqual([
      'd/c.xml:/cs/c[2]\n',
      'd/c.xml:3:1:Euro\n',
      '(file),c,k\r\nd/c.xml,Euro,EUR\r\n',
    ]);
  });

  test('an edit takes values from another file, and refuses a match there', () => {
    expect(xen('edit', '//p', '--set-from', 'let $k := @cur return doc("c.xml")//c[@k = $k]', 'd/a.xml').stdout).toBe(
      '<r><p cur="EUR">Euro</p><p cur="JPY">Yen</p></r>',
    );
    expect(xen('edit', '//p | doc("c.xml")//c', '--set', 'x', 'd/a.xml')).toMatchObject({
      stdout: '',
      stderr: expect.stringContaining('another file, d/c.xml'),
      status: 2,
    });
  });

  test('files that are too large together are refused before they are read', () => {
    const { root, path } = folderWith({ 'a.xml': '<r/>', 'big/1.xml': '', 'big/2.xml': '' });
    for (const name of ['big/1.xml', 'big/2.xml']) truncateSync(path(name), 130 * 2 ** 20);
    expect(runXen(['query', 'collection("big")', 'a.xml'], '', root).stderr).toContain('limit of 256 MB in all');
  });
});

describe('the server', () => {
  async function workspace(settings = {}) {
    const folder = folderWith(FILES);
    const workspaceFolders = [{ name: 'd', uri: folder.uri('d') }];
    const server = await serverFor({ workspaceFolders, initializationOptions: { settings } });
    const ask = (expression, more) => server.query(folder.uri('d/a.xml'), expression, more);
    return { ...folder, server, ask };
  }

  test('gives a match its file, and answers from unsaved text, in a worker too', async () => {
    const { server, uri, ask } = await workspace();
    expect((await ask('doc("c.xml")//c[2]', { pathStyle: 'auto' })).items).toMatchObject([
      { uri: uri('d/c.xml'), path: '/cs/c[2]', range: { start: { line: 2, character: 0 } } },
    ]);
    server.open('<cs><c>typed</c></cs>', { uri: uri('d/c.xml') });
    server.open('{"a": "too"}', { uri: uri('d/j.json'), languageId: 'json' });
    const expression = 'doc("c.xml")//c || " " || json-doc("j.json")?a';
    expect((await ask(expression)).items).toMatchObject([{ value: 'typed too' }]);
    const { files } = await server.request('xen/queryFiles', { uris: [uri('d/a.xml'), uri('d/cut.xml')], expression });
    expect(files.map(({ items }) => items[0].value)).toEqual(['typed too', 'typed too']);
  });

  test('completes the names of another file', async () => {
    const { server, uri } = await workspace();
    const { items } = await server.request('xen/complete', { uri: uri('d/a.xml'), expression: 'doc("c.xml")//c/@' });
    expect(items.map(({ label }) => label)).toEqual(['k']);
  });

  test("stays inside the workspace and the document's folder, whatever a request claims", async () => {
    const { server, path, uri, ask } = await workspace();
    symlinkSync(path('q'), path('d/link'));
    symlinkSync(path('q/c.xml'), path('d/in [1]/link.xml'));
    for (const expression of [
      'doc("../q/c.xml")',
      'doc-available("link/c.xml")',
      'unparsed-text-available("../q/c.xml")',
      'json-doc("../q/c.xml")',
      `unparsed-text("${uri('q/c.xml')}")`,
      'collection("in [1]")',
      'uri-collection("{../q,none}/*")',
      'uri-collection("l*/*")',
    ])
      expect((await ask(expression, { access: { folders: [] } })).error?.message, expression).toContain(
        'leads outside',
      );
    expect((await server.query(uri('q/c.xml'), 'unparsed-text("q.xq"), doc("../d/a.xml")')).total).toBe(2);
  });

  test('reads no file in a workspace that is not trusted', async () => {
    const { ask } = await workspace({ untrusted: true });
    expect((await ask('doc-available("c.xml")')).error.message).toContain('only in a trusted workspace');
  });

  test('fetches nothing', async () => {
    let connections = 0;
    const web = createServer((_, response) => response.end('<r/>')).on('connection', () => connections++);
    await new Promise((listening) => web.listen(0, '127.0.0.1', listening));
    onTestFinished(() => web.close());
    const { ask } = await workspace();
    const place = `127.0.0.1:${web.address().port}/share/a.xml`;
    for (const scheme of ['http://', 'file://', '//', 'file:////'])
      expect((await ask(`doc("${scheme}${place}")`)).error.message).toContain('nothing from a network');
    expect(connections).toBe(0);
  });

  test('a sheet reads beside itself, and follows what it has read', async () => {
    const { server, uri, write } = await workspace();
    const sheet = server.open('source: ../a.xml\nsum(collection("more")//t)\ndoc("1.xml")/i', {
      uri: uri('d/in [1]/q.xenq'),
      languageId: 'xen-sheet',
    });
    const ask = (method, params) =>
      server.request(`textDocument/${method}`, { textDocument: { uri: sheet }, ...params });
    const range = { start: { line: 1, character: 0 }, end: { line: 1, character: 0 } };
    const total = async () => (await ask('inlayHint', { range }))[0].label;
    expect(await total()).toBe('→ 2');
    write('d/in [1]/more/3.xml', '<t>3</t>');
    await expect.poll(total, { timeout: 30_000 }).toBe('→ 5');
    expect((await ask('definition', { position: { line: 2, character: 0 } }))[0].uri).toMatch(/\/1\.xml$/);
  });
});

test('a hint says where another file gives a prefix another meaning', () => {
  const { root } = folderWith({ 'a.xml': '<r xmlns:c="urn:a"/>', 'b.xml': '<c:t xmlns:c="urn:b"/>' });
  const { stdout, stderr } = runXen(['query', 'count(doc("b.xml")/c:t)', 'a.xml'], '', root);
  expect([stdout, stderr]).toEqual(['0\n', expect.stringContaining('Another file uses it for urn:b.')]);
});

test('a query that names its own files needs no document, and a table says which file a row is from', () => {
  const { root } = folderWith({ 'a.xml': '<r/>', 'in/1.xml': '<i t="1"/>', 'in/2.xml': '<i t="2"/>' });
  expect(runXen(['query', 'sum(collection("in")//@t)'], null, root)).toEqual({ stdout: '3\n', stderr: '', status: 0 });
  const csv = (...args) => runXen(['query', '--csv', ...args], null, root).stdout.replaceAll('\r', '');
  expect(csv('collection("in")/i')).toBe('(file),t\nin/1.xml,1\nin/2.xml,2\n');
  expect(csv('collection("in")/i', 'a.xml')).toBe(csv('collection("in")/i'));
  expect(csv('/i', 'in/1.xml')).toBe('t\n1\n');
});

describe('the library', () => {
  const { Xen } = createRequire(import.meta.url)('../../../dist/index.js');
  const ask = (expression, files) => Xen.parse(FILES['d/a.xml']).query(expression, { files });

  test('reads what it is given, and a match is a node of that document', () => {
    const codes = Xen.parse(FILES['d/c.xml']);
    codes.one('c[1]').setText('Changed');
    const files = { 'c.xml': codes, 'in/2': '<t>2</t>', 'in/1': '<t>1</t>', 'j.json': '{"a": 7}' };
    expect(ask('for $p in //p[2] return doc("c.xml")//c[@k = $p/@cur]', files)[0]).toBe(codes.one('c[1]'));
    expect(ask('collection("in")//text(), json-doc("j.json")?a, doc-available("b")', files)).toEqual([
      '1',
      '2',
      7,
      false,
    ]);
  });

  test.each([
    ['doc-available("package.json")', undefined, 'reads only what the option files holds'],
    ['doc("constructor")', { a: '<a/>' }, 'has no constructor'],
    ['doc("a")', { a: '<a>' }, 'a: Line 1'],
    ['collection("b")', { a: '<a/>' }, 'starts with b/'],
    ['1', { a: Xen.parse('<a><b/></a>').one('b') }, 'must be a text or a root element'],
  ])('%s is an error', (expression, files, message) => {
    expect(() => ask(expression, files)).toThrow(message);
  });
});
