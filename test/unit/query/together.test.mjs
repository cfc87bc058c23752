// Files that are asked together, through the built command and server.
import { truncateSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runXen } from '../../support/cli.mjs';
import { folderWith, serverFor } from '../../support/folders.mjs';
import { zipOf } from '../../support/zip.mjs';

const DTD = '<!DOCTYPE i [<!ENTITY e "Acme <b>Ltd</b>"><!ATTLIST i cur CDATA "EUR" tags NMTOKENS #IMPLIED>]>';
const FILES = {
  'v/a.xml': '<i id="1" xmlns="urn:i"><t>0.10</t><n>é😀 &amp; b</n></i>',
  'v/b.xml': `${DTD}\r\n<i id="1" tags=" a  b ">\r\n <t>0.20</t><n>&e;</n><!--c--></i>`,
  'v/c/d.xml': Buffer.from('\uFEFF<i id="2" xmlns:p="urn:p"><t>1</t><p:n><![CDATA[<ü>]]></p:n></i>', 'utf16le'),
  'v/z.zip': zipOf({ 'x.xml': '<i><t>5</t></i>' }),
  'v/rate.json': '2',
  'cut.xml': '<i>\n<t>7</t>',
};

describe('the command', () => {
  const xen = (...args) => runXen(['query', ...args], '', folderWith(FILES).root);

  test.each([
    ['count(/i[t < 1])', '2'],
    ['sum(//t ! xs:decimal(.)) * json-doc("rate.json") = 2.6', 'true'],
    ['i.t.sum { it.toBigDecimal() }', '1.30'],
    ['.t', 'v/a.xml:0.10\nv/b.xml:0.20\nv/c/d.xml:1'],
    ['<a>{ //@cur, //@tags, string-join(//*:n, "|") }</a>/(@*/string(), string())', 'EUR\na b\né😀 & b|Acme Ltd|<ü>'],
    ['//t[namespace::*] ! tokenize(base-uri(), "/")[last()]', 'a.xml\nb.xml\nd.xml'],
  ])('%s', (expression, printed) => {
    expect(xen('--together', expression, 'v')).toEqual({ stdout: `${printed}\n`, stderr: '', status: 0 });
  });

  test.each(['-n', '--json', '--paths', '--csv', '--xml', '-l'])('%s gives nodes as each file alone does', (flag) => {
    for (const expression of ['//node() | //@*', 'i.depthFirst()']) {
      const alone = xen(flag, expression, 'v', 'v/z.zip');
      expect(alone.stdout).toContain('v/z.zip!/x.xml');
      expect(xen('--together', flag, expression, 'v', 'v/z.zip')).toEqual(alone);
    }
  });

  test('a hint says that / in a predicate leaves the file', () => {
    const [all, own] = ['/i', 'ancestor::*[last()]'].map((root) =>
      xen('--together', `count(//t[${root}/@id = 2])`, 'v'),
    );
    expect(all).toMatchObject({ stdout: '3\n', stderr: expect.stringContaining('reaches all files') });
    expect(own).toMatchObject({ stdout: '1\n', stderr: '' });
  });

  test('a total has no file', () => {
    const printed = (flag) => xen('--together', flag, 'count(//t)', 'v').stdout;
    expect([JSON.parse(printed('--json')), printed('--csv')]).toEqual([
      [{ kind: 'number', value: '3' }],
      'value\r\n3\r\n',
    ]);
  });

  test('gives no total that lacks a file', () => {
    for (const name of ['cut.xml', 'none.xml', '*.none']) {
      const refusal = { stdout: '', stderr: expect.stringContaining(`${name}:`), status: 2 };
      expect(xen('--together', 'count(//t)', 'v', name)).toEqual(refusal);
    }
    const recovered = { stdout: '4\n', stderr: expect.stringContaining('cut.xml:'), status: 0 };
    expect(xen('--together', '--recover', 'count(//t)', 'v', 'cut.xml')).toEqual(recovered);
  });

  test('refuses too much before it reads a file', () => {
    const { root, path } = folderWith({ '1.xml': '', '2.xml': '' });
    for (const name of ['1.xml', '2.xml']) truncateSync(path(name), 130 * 2 ** 20);
    expect(runXen(['query', '--together', '/', '.'], '', root).stderr).toContain('limit of 256 MB in all');
  });
});

test('the server answers and exports from unsaved text, even without trust, and edits nothing', async () => {
  const { root, uri } = folderWith(FILES);
  const workspaceFolders = [{ name: 'w', uri: uri('') }];
  const server = await serverFor(
    { workspaceFolders, initializationOptions: { settings: { untrusted: true } } },
    { cwd: root },
  );
  const together = [uri('v/a.xml'), uri('v/b.xml')];
  const question = { uri: together[0], uris: [together[0]], together };
  server.open('<i>\n<t>3</t><t>4</t></i>', { uri: together[0] });
  const ask = (method, expression, more) => server.request(method, { ...question, expression, ...more });
  expect((await ask('xen/queryFiles', 'sum(//t)')).files).toMatchObject([{ total: 1, items: [{ value: '7.2' }] }]);
  expect((await ask('xen/query', '//t', { offset: 2, pathStyle: 'auto' })).items).toMatchObject([
    { uri: together[1], path: '/i/t', range: { start: { line: 2, character: 1 } } },
  ]);
  expect((await ask('xen/export', '//t', { format: 'paths' })).text).toBe(
    'v/a.xml:/i/t[1]\nv/a.xml:/i/t[2]\nv/b.xml:/i/t',
  );
  expect(await ask('xen/edit', '/_', { operation: { kind: 'delete' } })).toMatchObject({
    edits: [],
    error: { message: expect.stringContaining('each file on its own') },
  });
});
