import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { CancellationTokenSource, ErrorCodes, LSPErrorCodes } from 'vscode-languageserver/node';
import { startServer } from '../../support/server.mjs';

const range = (line, from, to) => ({ start: { line, character: from }, end: { line, character: to } });
const folder = mkdtempSync(join(tmpdir(), 'xen-'));
let server;

beforeAll(async () => {
  server = await startServer({
    capabilities: { textDocument: { hover: { contentFormat: ['markdown'] } } },
    initializationOptions: { copyCommand: 'test.copy' },
  });
});
afterAll(() => {
  server.stop();
  rmSync(folder, { recursive: true });
});

const hover = (uri, character) =>
  server.request('textDocument/hover', { textDocument: { uri }, position: { line: 0, character } });
const values = async (...question) => (await server.query(...question)).items.map(({ value }) => value);

describe('xen/query', () => {
  test('gives a page of items with ranges, and paths on request', async () => {
    const uri = server.open('<r>\r\n😀<a>1</a><a k="v">2</a><a/></r>');
    expect(await server.query(uri, '.a', { offset: 1, limit: 1, pathStyle: 'auto' })).toEqual({
      dialect: 'xen',
      total: 3,
      items: [{ kind: 'element', name: 'a', value: '2', range: range(1, 10, 24), path: '.a[1]' }],
      hints: [],
      hintCodes: [],
      corrections: [],
      wellFormed: true,
      version: 1,
    });
    expect((await server.request('xen/ranges', { uri, expression: '//@k' })).ranges).toEqual([1, 13, 1, 18]);
  });

  test('cuts a long value between characters, unless it is wanted whole', async () => {
    const text = `${'x'.repeat(999)}😀`;
    const uri = server.open(`<r>${text}</r>`);
    expect((await server.query(uri, '/r')).items).toMatchObject([{ value: 'x'.repeat(999), cut: true }]);
    expect(await values(uri, '/r', { whole: true })).toEqual([text]);
  });

  test('follows edits, and forgets a closed document', async () => {
    const uri = server.open('<r><a>1</a></r>');
    expect(await values(uri, '//a')).toEqual(['1']);
    server.change(uri, 2, range(0, 7, 7), '</a>\n<a>2');
    server.change(uri, 3, range(1, 3, 4), 'two');
    expect(await server.query(uri, '//a')).toMatchObject({ version: 3, items: [{ value: '1' }, { value: 'two' }] });
    server.close(uri);
    expect((await server.query(uri, '//a')).error.message).toMatch(/not open/);
  });

  test('reads a file that is not open, again once it changes, and prefers the open text', async () => {
    const file = join(folder, 'a b.xml');
    const uri = pathToFileURL(file).href;
    expect((await server.query(uri, '/r')).error.message).toMatch(/not exist|no such/i);
    for (const text of ['one', 'three']) {
      writeFileSync(file, `<r>${text}</r>`);
      expect(await server.query(uri, '/r')).toMatchObject({ version: null, items: [{ value: text }] });
    }
    server.open('<r>unsaved</r>', { uri: uri.replace('.xml', '%2Exml') });
    expect(await values(uri, '/r')).toEqual(['unsaved']);
  });

  test('takes bindings from the settings', async () => {
    const uri = server.open('<r xmlns="urn:d">1</r>');
    server.configure({ namespaces: { d: 'urn:d' } });
    expect(await values(uri, '/d:r')).toEqual(['1']);
    server.configure({});
  });

  test('completes with the name that is typed in full, and then the commonest, in each dialect', async () => {
    const uri = server.open('<r><deps/><dep/><depot/><depot/><adep/><adep/><adep/></r>');
    const labels = async (expression) =>
      (await server.request('xen/complete', { uri, expression })).items.map(({ label }) => label);
    expect(await labels('//dep')).toEqual(['dep', 'depot', 'deps', 'adep']);
    expect((await labels('.de'))[0]).toBe('depot');
    expect((await labels("r.'**'.find { it.de"))[0]).toBe('depot');
  });

  test('has a portable form, which needs no bindings', async () => {
    const uri = server.open('<r xmlns="urn:d"><a k="1"/></r>');
    const portable = (expression) => server.request('xen/portable', { uri, expression });
    expect(await portable('count(//a/@k)')).toMatchObject({ expression: "count(//*[local-name()='a']/@k)" });
    expect((await portable('distinct-values(//a/@k)')).error.message).toContain('no translation');
    const bound = await server.request('xen/portable', { uri, expression: '//a[@k=$v]', variables: { v: '1' } });
    expect(bound).toMatchObject({ expression: "//*[local-name()='a'][@k='1']" });
  });

  test('a malformed request is a protocol error', async () => {
    await expect(server.query(server.open('<r/>'), '/r', { pathStyle: 'x' })).rejects.toMatchObject({
      code: ErrorCodes.InvalidParams,
    });
    await expect(server.request('xen/query', { uri: 'untitled:x' })).rejects.toMatchObject({
      code: ErrorCodes.InvalidParams,
    });
    await expect(server.request('xen/path', { uri: server.open('<r/>') })).rejects.toMatchObject({
      code: ErrorCodes.InvalidParams,
    });
  });
});

describe('a slow query', () => {
  const endless = { expression: "a[.~'(a+)+b']" };
  const document = () => server.open(`<r><a>${'a'.repeat(80)}</a></r>`);

  test('lets hover answer, and ends when it is cancelled', async () => {
    const uri = document();
    const cancellation = new CancellationTokenSource();
    const running = server.request('xen/query', { uri, ...endless }, cancellation.token);
    expect((await hover(uri, 4)).contents.value).toContain('/r/a');
    cancellation.cancel();
    await expect(running).rejects.toMatchObject({ code: LSPErrorCodes.RequestCancelled });
  });

  test('stops at the time limit', async () => {
    server.configure({ query: { timeLimit: 0.5 } });
    expect((await server.query(document(), endless.expression)).error.message).toMatch(/time limit of 0\.5 s/);
    server.configure({});
  });

  test('gets its answer from the worker', async () => {
    const uri = server.open(`<!DOCTYPE r [<!ENTITY e "!">]><r>${'<a>&e;</a>'.repeat(3000)}</r>`);
    server.configure({ query: { timeLimit: 0 } });
    expect(await values(uri, "count(//a[count(preceding::a[. = '!']) mod 2 = 0])")).toEqual(['1500']);
    server.configure({});
  });
});

describe('hover', () => {
  test('shows the chosen styles, and highlights only the name', async () => {
    const uri = server.open('<r><a/><a>text</a></r>');
    expect(await hover(uri, 8)).toMatchObject({
      range: range(0, 7, 9),
      contents: { value: expect.stringMatching(/^XPath: `\/r\/a\[2\]`.*\nDot path \(counts from 0\): `\.a\[1\]`.*$/) },
    });
    server.configure({ hover: { styles: ['gpath'] } });
    expect((await hover(uri, 11)).contents.value).toMatch(/^GPath.*`r\.a\[1\]`.*$/);
    server.configure({});
    expect(await hover(uri, 22)).toBeNull();
  });

  test("the document's text stays inside the code span, and the link carries exactly the path", async () => {
    const key = '```[x](command:evil) 100%25 &lt;b>';
    server.configure({ hover: { styles: ['xpathKeyed'] } });
    const { value } = (await hover(server.open(`<r><a id="${key}"/><a/></r>`), 4)).contents;
    server.configure({});
    const path = `/r/a[@id='${key.replace('&lt;', '<')}']`;
    const [, shown, query] = /^Keyed XPath: ````(.*)```` \[Copy\]\(command:test\.copy\?([\w%.-]+) "[\w ]+"\)$/.exec(
      value,
    );
    expect(shown).toBe(path);
    expect(JSON.parse(decodeURIComponent(query))).toEqual([path]);
    expect(JSON.parse(decodeURIComponent(decodeURIComponent(query)))).toEqual([path]);
  });
});

test('a client that declares nothing gets plain text, and no answers after shutdown', async () => {
  const plain = await startServer();
  const uri = plain.open('<r><a/></r>');
  const { contents } = await plain.request('textDocument/hover', {
    textDocument: { uri },
    position: { line: 0, character: 4 },
  });
  await plain.request('shutdown');
  const late = await plain.query(uri, '/r').catch((error) => error);
  plain.stop();
  expect(contents).toEqual({ kind: 'plaintext', value: 'XPath: /r/a\nDot path: .a' });
  expect(late.code).toBe(ErrorCodes.InvalidRequest);
});

describe('diagnostics', () => {
  test('appear at the fault, and go when it is mended', async () => {
    const uri = server.open('<r>\n<a></r>');
    expect(await server.nextDiagnostics(uri)).toMatchObject([
      { range: range(1, 0, 2), message: 'The element <a> has no end tag.' },
    ]);
    server.change(uri, 2, range(1, 2, 2), '/');
    expect(await server.nextDiagnostics(uri)).toEqual([]);
  });

  test('number at most 100, and follow the setting', async () => {
    const uri = server.open(`<r>${'& '.repeat(500)}</r>`);
    expect(await server.nextDiagnostics(uri)).toHaveLength(100);
    server.configure({ diagnostics: 'off' });
    expect(await server.nextDiagnostics(uri)).toEqual([]);
    server.configure({});
  });

  test.each([
    ['a DTD', '<!ELEMENT a ANY>', { uri: 'untitled:a.dtd' }],
    ['an HTML page', '<p>a<br>b', { languageId: 'html' }],
    ['an empty file', '', {}],
  ])('spare %s', async (_, text, options) => {
    expect(await server.nextDiagnostics(server.open(text, options))).toEqual([]);
  });
});
