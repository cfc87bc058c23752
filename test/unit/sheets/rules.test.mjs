// Rules in the language server.
import { expect, test } from 'vitest';
import { folderWith, serverFor } from '../../support/folders.mjs';

const XML = '<p>\n  <dep v="LATEST"><a/></dep>\n</p>';
const RULES = 'source: ../**/a.xml\n# Pin the version\nforbid: //dep[@v = "LATEST"]\n';
const range = (line, from, to) => ({ start: { line, character: from }, end: { line, character: to } });

async function workspace(files, settings = {}) {
  const folder = folderWith({ 'sub/a.xml': XML, ...files });
  const workspaceFolders = [{ uri: folder.uri(''), name: 'w' }];
  const server = await serverFor({ workspaceFolders, initializationOptions: { settings } });
  const open = (name, text = folder.read(name)) =>
    server.open(text, { uri: folder.uri(name), languageId: name.endsWith('.xenq') ? 'xen-sheet' : 'xml' });
  const shown = new Map();
  server.connection.onNotification('textDocument/publishDiagnostics', (each) => shown.set(each.uri, each.diagnostics));
  const marks = (name) => expect.poll(() => shown.get(folder.uri(name)), { timeout: 30_000 });
  return { ...folder, server, open, marks };
}

test('marks violations with a link to the rule, and follows the file and the sheet', async () => {
  const { server, open, marks, uri, write } = await workspace({ '.ci/r.xenq': RULES, 'b.xml': XML });
  open('sub/a.xml');
  open('b.xml');
  const location = { uri: uri('.ci/r.xenq'), range: range(2, 8, 28) };
  await marks('sub/a.xml').toMatchObject([
    { message: 'Pin the version', range: range(1, 2, 18), relatedInformation: [{ location }] },
  ]);
  await marks('b.xml').toEqual([]);

  server.change(uri('sub/a.xml'), 2, range(1, 10, 16), '1');
  await marks('sub/a.xml').toEqual([]);
  write('new.xenq', 'source: b.xml\nassert: /q');
  server.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: uri('new.xenq'), type: 1 }] });
  await marks('b.xml').toMatchObject([{ message: 'assert: /q' }]);
  open('new.xenq', 'source: b.xml\nassert: /q[');
  await marks('b.xml').toMatchObject([{ message: expect.stringContaining('could not be checked') }]);
});

test.each([{ checks: false }, { untrusted: true }])('marks nothing with %j', async (settings) => {
  const { server, open, marks } = await workspace({ 'x/r.xenq': RULES });
  open('sub/a.xml');
  await marks('sub/a.xml').toHaveLength(1);
  server.configure(settings);
  await marks('sub/a.xml').toEqual([]);
});

test('a rule that reaches the time limit costs no other its answer', async () => {
  const endless = 'forbid: some $a in 1 to 100000, $b in 1 to 100000 satisfies $a + $b = 0';
  const { open, marks } = await workspace({ 'x/r.xenq': `${RULES}${endless}` }, { query: { timeLimit: 1 } });
  open('sub/a.xml');
  await marks('sub/a.xml').toMatchObject([{ code: 'forbid' }, { message: expect.stringContaining('time limit') }]);
});

test('a rule that holds has no mark in its sheet, and is completed as a query', async () => {
  const { server, open, marks } = await workspace({});
  const uri = open('r.xenq', 'source: sub/a.xml\nforbid: //dep[@v = "x"]\nforbid: //de');
  await marks('r.xenq').toMatchObject([{ code: 'result' }, { code: 'result' }]);
  const position = { line: 2, character: 12 };
  const { items } = await server.request('textDocument/completion', { textDocument: { uri }, position });
  expect(items[0].textEdit).toEqual({ newText: 'dep', range: range(2, 10, 12) });
});

test('an open sheet marks each rule that xen check finds violated', async () => {
  const files = { 'd/a.xml': '<r xmlns:x="u"><v>1</v><x:b/></r>', 'd/b.xml': '<r><v>2</v></r>', 'd/cut.xml': '<r><v>' };
  const many = Object.fromEntries([1, 2, 3, 4, 5, 6, 7].map((n) => [`m/${n}.xml`, '<r/>']));
  const { server, open, marks } = await workspace({ ...files, ...many });
  const rules = ['forbid: //v', 'assert: //v', '//v', 'forbid: //v = 3', 'assert: //v = 1', 'forbid: /r[not(x:b)]'];
  open('r.xenq', ['source: d/*.xml', ...rules, 'source: m/*.xml', 'assert: count(//v)'].join('\n'));
  const warnings = (...lines) =>
    marks('r.xenq').toSatisfy((all = []) => {
      const violated = all.filter(({ severity, code }) => severity === 2 && code);
      return violated.map(({ range, message }) => `${range.start.line} ${message}`).join() === lines.join();
    });
  await warnings(
    '1 Violated in 2 files: d/a.xml, d/b.xml.',
    '5 Violated in 1 file: d/b.xml.',
    '6 Violated in 1 file: d/b.xml.',
    '8 Violated in 7 files: m/1.xml, m/2.xml, m/3.xml, m/4.xml, m/5.xml and 2 more.',
  );
  server.configure({ checks: false });
  await warnings();
});

test('gives the lines that add a query to a sheet', async () => {
  const { server, open, uri } = await workspace({});
  const lines = async (sheet, more) => {
    const params = { uri: open('r.xenq', sheet), source: uri('sub/a.xml'), expression: '//dep', ...more };
    const { text, error } = await server.request('xen/sheetLines', params);
    return error?.message ?? text;
  };
  expect(await lines('')).toBe('source: sub/a.xml\n//dep\n');
  expect(await lines('source: **/*.xml')).toBe('\n//dep\n');
  expect(await lines('source: **/*.xml\n# Other\n', { rule: 'assert' })).toBe('\nassert: //dep\n');
  expect(
    await lines('source: *.xml\ndialect: gpath\n', { rule: 'forbid', message: 'No', namespaces: { m: 'u' } }),
  ).toBe('\nsource: sub/a.xml\ndialect: auto\nnamespace: m = u\n# No\nforbid: //dep\n');
  expect(await lines('', { expression: '//dep[' })).toContain('Expected');
});

test('writes assertions for a selection, or the node at a cursor', async () => {
  const { server, open } = await workspace({});
  const uri = open('sub/a.xml');
  const asserts = async (...ranges) =>
    (await server.request('xen/assertions', { uri, ranges, target: 'groovy' })).code.match(/(?<=^assert ).*/gm);
  expect(await asserts(range(1, 8, 8))).toEqual(["p.dep.@v.text() == 'LATEST'"]);
  expect(await asserts(range(1, 18, 22), range(1, 3, 3))).toEqual([
    "p.dep.@v.text() == 'LATEST'",
    "p.dep.a*.text() == ['']",
  ]);
});
