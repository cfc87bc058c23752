// XQuery through the built server, the command and the library.
import { createRequire } from 'node:module';
import { describe, expect, test } from 'vitest';
import { linesOf } from '../../../server/src/output/lines';
import { runQuery } from '../../../server/src/query/run-query';
import { summarise } from '../../../server/src/sheets/summary';
import { parse } from '../../../server/src/tree/parse';
import { runXen } from '../../support/cli.mjs';
import { folderWith, serverFor } from '../../support/folders.mjs';

const XML = '<r><p sku="1">pen</p><p sku="2">ink</p></r>';
const ROWS = '//p/<row id="{ @sku }"><name>{ string() }</name></row>';
const row = (id, name) => `<row id="${id}"><name>${name}</name></row>`;
const depth = (calls) => `declare function local:f($n as xs:integer) as xs:integer {
  if ($n = 0) then 0 else for $m in $n - 1 return fold-left($m, 1, function($a, $b) { $a }) + local:f($m) }; local:f(${calls})`;

describe('the server', () => {
  test('gives a built node its kind, its name and its XML', async () => {
    const server = await serverFor();
    const { items, dialect } = await server.query(server.open(XML), `(${ROWS})[1], <t a="{ 1.1e0 + 2.2 }"/>`, {
      pathStyle: 'auto',
    });
    expect([dialect, items]).toMatchObject([
      'xquery',
      [{ kind: 'element', name: 'row', value: 'pen', built: true, markup: row(1, 'pen') }, { markup: '<t a="3.3"/>' }],
    ]);
    expect(items[0]).not.toHaveProperty('range');
  });

  test('gives a sheet the XML of a built node', async () => {
    const server = await serverFor();
    const answer = await server.query(server.open(XML), '//p/<row id="{ @sku }"/>');
    expect(summarise([answer], String).label).toBe('2 matches: <row id="1"/> · <row id="2"/>');
  });

  test('exports formatted XML, with a root only for several matches', async () => {
    const server = await serverFor();
    const uris = [server.open(XML)];
    const exported = async (expression) =>
      (await server.request('xen/export', { uris, expression, format: 'xml', indent: ' ' })).text;
    expect(await exported(`(${ROWS})[1]`)).toBe('<row id="1">\n <name>pen</name>\n</row>\n');
    expect(await exported(`(${ROWS})[1], <p>a <b><i/></b></p>, 1`)).toContain(
      '<results>\n <row id="1">\n  <name>pen</name>\n </row>\n <p>a <b><i/></b></p>\n <value>1</value>\n</results>\n',
    );
  });

  test(
    'recurses deeply, in an open document and in files, and then stops with a message',
    { timeout: 60_000 },
    async () => {
      const server = await serverFor({ initializationOptions: { settings: { query: { timeLimit: 50 } } } });
      const uri = server.open(XML);
      expect((await server.query(uri, depth(5000))).items).toMatchObject([{ value: '5000' }]);
      const { files } = await server.request('xen/queryFiles', {
        uris: folderWith({ 'a.xml': XML, 'b.xml': XML }).uris,
        expression: depth(5000),
      });
      expect(files.map(({ items }) => items[0].value)).toEqual(['5000', '5000']);
      expect((await server.query(uri, depth(-1))).error.message).toContain('deeper than the limit of 10,000');
    },
  );
});

describe('the command', { timeout: 60_000 }, () => {
  test('prints built nodes in each format', () => {
    const printed = (...flags) => runXen(['query', ...flags, ROWS], XML).stdout;
    expect(printed()).toBe('pen\nink\n');
    expect(printed('--xml')).toBe(`${row(1, 'pen')}\n${row(2, 'ink')}\n`);
    expect(printed('--csv')).toBe('id,name\r\n1,pen\r\n2,ink\r\n');
    expect(JSON.parse(printed('--json'))[0]).toMatchObject({ kind: 'element', value: 'pen', xml: row(1, 'pen') });
  });

  test('shows a terminal their XML', () => {
    const query = { tree: parse(XML), expression: `<a b="1"/>, (${ROWS})[1]` };
    const { matches, dialect } = runQuery(query);
    const lines = linesOf({ query, dialect, file: '' }, matches, { format: 'values', terminal: 'plain' });
    expect([...lines]).toEqual(['<a b="1"/>\n', `${row(1, 'pen')}\n`]);
  });

  test('converts built nodes, and refuses to edit them', () => {
    expect(runXen(['convert', 'groovy-markup', '--select', ROWS], XML).stdout).toMatch(
      /row\(id: '1'\)[^]*name\('ink'\)/,
    );
    expect(runXen(['edit', ROWS, '--remove'], XML)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('has built'),
    });
  });

  test('sets no value from a built element that holds more than text', () => {
    const set = (expression) => runXen(['edit', '//p[1]/@sku', '--set-from', expression], XML);
    for (const expression of ['<n>{ . }</n>', '<n>a<b>c</b></n>', 'document { <n/> }'])
      expect(set(expression)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('builds XML') });
    expect(set('<n>no. { string() }</n>').stdout).toContain('sku="no. 1"');
  });

  test('reads a query file, and gives the place of an error in it', () => {
    const { root } = folderWith({
      'a.xml': XML,
      'good.xq': '\uFEFF"a &amp; b"\n',
      'path.txt': 'r.p.size()\n',
      'syntax.xq': '<a>\r\n  { cont(//p) }\r\n</a>',
      'cast.xq': '<a>\n  { //p ! (. + 1) }\n</a>',
    });
    const run = (file) => runXen(['query', '--file', file, 'a.xml'], '', root);
    expect([run('good.xq').stdout, run('path.txt').stdout]).toEqual(['a & b\n', '2\n']);
    expect(run('syntax.xq').stderr).toMatch(
      /^xen: syntax\.xq:2:5: XPST0017.*\n.*\n {6}\^{4}\nTry at syntax\.xq:2: \{ count\(\/\/p\) \}\n$/,
    );
    expect(run('cast.xq')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^a\.xml: cast\.xq:2:12: FORG0001/),
    });
    expect(run('none.xq')).toMatchObject({ status: 2, stderr: 'xen: none.xq: The file does not exist.\n' });
  });

  test('recurses deeply on standard input, in an edit, and in a folder that takes threads', () => {
    expect(runXen(['query', depth(5000)], XML).stdout).toBe('5000\n');
    const large = `<r>${' '.repeat(600_000)}</r>`;
    const { root } = folderWith({
      'a.xml': XML,
      ...Object.fromEntries([...'12345678'].map((n) => [`many/${n}.xml`, large])),
    });
    const first = `declare variable $doc := /; ${depth(5000)} ! $doc//p[1]`;
    expect(runXen(['edit', first, '--remove', 'a.xml'], '', root).stdout).toBe('<r><p sku="2">ink</p></r>');
    expect(runXen(['edit', first, '--remove'], XML).stdout).toBe('<r><p sku="2">ink</p></r>');
    expect(runXen(['query', '--no-filename', depth(5000), 'many'], '', root).stdout).toBe('5000\n'.repeat(8));
  });
});

test('in the library, a built element is a document of its own', () => {
  const { Xen } = createRequire(import.meta.url)('../../../dist/index.js');
  const root = Xen.parse(XML);
  const [built, attribute] = root.query(`(${ROWS})[1], attribute a { 1 }`);
  expect([built.one('name').setText('x').parent().toXml({ indent: 0 }), attribute]).toEqual([row(1, 'x'), '1']);
  expect(() => root.query(depth(-1))).toThrow('too deeply');
});

test.each(['xpath31', 'xquery'])('in %s, a hint says that a given value is not used', (dialect) => {
  const run = (how) => runXen(['query', '--dialect', dialect, '--var', 'n=2', `declare variable $n ${how} 1; $n`], XML);
  expect(run(':=')).toMatchObject({ stdout: '1\n', stderr: expect.stringContaining('$n is not used') });
  expect(run('external :=')).toMatchObject({ stdout: '2\n', stderr: '' });
});

test('a hint says that new XML has an unresolved entity as text', () => {
  const { stdout, stderr } = runXen(['query', '--xml', '<a>{ /r }</a>'], '<!DOCTYPE r SYSTEM "r.dtd"><r>&foo;</r>');
  expect([stdout, stderr]).toEqual(['<a><r>&amp;foo;</r></a>\n', expect.stringContaining('counts as plain text')]);
});

test('a copy of HTML is well-formed XML, or an error', () => {
  const xen = (query) => runXen(['query', '--html', '--xml', query], '<p @click=x id=y><!-- a--b --><br>');
  expect(xen('<a>{ //p }</a>').stdout).toBe('<a><p id="y"><!-- a- -b --><br/></p></a>\n');
  expect(xen('<a>{ //@id }</a>').stdout).toBe('<a id="y"/>\n');
  expect(xen('<a>{ //@* }</a>').stderr).toContain('XML does not allow the attribute name @click.');
});
