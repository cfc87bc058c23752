// The summary and JSON through the built command and the built server.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { runXen } from '../../support/cli.mjs';
import { folderWith } from '../../support/folders.mjs';
import { startServer } from '../../support/server.mjs';
import { marked } from '../../support/text-edits.mjs';
import { zipOf } from '../../support/zip.mjs';

const FILES = { 'a.xml': '<r><v>1</v></r>', 'b.xml': '<r><v>1</v><v>2.5</v><w/></r>', 'broken.xml': '<r><v>3' };
const countsOf = (rows) => rows.map(({ path, count, min, max }) => [path, count, min, max].join(' '));
const range = (start, end) => ({ start: { line: 0, character: start }, end: { line: 0, character: end } });

let server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

test('a folder and an archive have one summary, in which broken XML needs --recover', () => {
  const { root } = folderWith({ ...FILES, 'all.zip': zipOf(FILES) });
  const strict = runXen(['summary', '--json', '.'], '', root);
  expect(strict).toMatchObject({ status: 2, stderr: expect.stringContaining('broken.xml:1:') });
  expect(countsOf(JSON.parse(strict.stdout))).toEqual(['/r 2 1 1', '/r/v 3 1 2', '/r/w 1 0 1']);
  const recovered = runXen(['summary', '--json', '--recover', 'all.zip'], '', root);
  expect(recovered).toMatchObject({ status: 0, stderr: expect.stringContaining('not well-formed') });
  expect(JSON.parse(recovered.stdout)[1]).toMatchObject({
    type: 'decimal',
    range: { min: '1', max: '3' },
    distinct: 3,
  });
});

test('one file keeps its count of distinct values, of which ten are shown', () => {
  const xml = `<r>${Array.from({ length: 30 }, (_, at) => `<v>${Math.min(at, 25)}</v>`).join('')}</r>`;
  const { distinct, values } = JSON.parse(runXen(['summary', '--json'], xml).stdout)[1];
  expect([distinct, values.length, values[0]]).toEqual([26, 10, { value: '25', count: 5 }]);
});

test.each([
  [['json', '--select', '//o[2] | //@k'], '<r k="1"><o><l/><l/></o><o><l/></o></r>', 0, ['1', { l: [null] }]],
  [['json', '--select', '<n>{//o}</n>', '--array', 'o'], '<r><o/></r>', 0, [{ o: [null] }]],
  [['json', '--select', '//none'], '<r/>', 1, []],
])('xen convert %j', (args, xml, status, json) => {
  const result = runXen(['convert', ...args], xml);
  expect([result.status, JSON.parse(result.stdout)]).toEqual([status, json]);
});

test.each([
  [['json'], '<r>', 'no end tag'],
  [['json', '--loops'], '<r/>', '--loops does not apply'],
  [['java-dom', '--root', 'r'], '<r/>', '--root does not apply'],
  [['xml'], '[1]', 'with --root'],
  [['xml', 'missing.json'], '', 'missing.json: The file does not exist.'],
])('xen convert %j is refused', (args, input, message) => {
  expect(runXen(['convert', ...args], input)).toEqual({
    stdout: '',
    stderr: expect.stringContaining(message),
    status: 2,
  });
});

test('the server summarises the text in the editor, and warns of each file in trouble', async () => {
  const { root } = folderWith(FILES);
  const uris = [...Object.keys(FILES), 'gone.xml'].map((name) => pathToFileURL(join(root, name)).href);
  server.open('<r><new/></r>', { uri: uris[0] });
  const alone = await server.request('xen/summary', { uris: [uris[0]] });
  expect(countsOf(alone.rows)).toEqual(['/r 1 1 1', '/r/new 1 1 1']);
  const { rows, warnings } = await server.request('xen/summary', { uris });
  expect(countsOf(rows)).toEqual(['/r 3 1 1', '/r/new 1 0 1', '/r/v 3 0 2', '/r/w 1 0 1']);
  expect(warnings).toEqual([
    expect.stringMatching(/^broken.xml:1:.*not well-formed/),
    'gone.xml: The file does not exist.',
  ]);
});

const toJson = (uri, range) => server.request('xen/convert', { uri, range, target: 'json', indent: '' });

test('a selection takes its namespaces along to JSON, and back', async () => {
  const uri = server.open('<r xmlns:p="urn:p"><p:a>1</p:a><p:a>2</p:a></r>');
  const { code } = await toJson(uri, range(20, 20));
  expect(code).toBe('{"p:a":{"@xmlns:p":"urn:p","#text":"1"}}');
  expect(await server.request('xen/fromJson', { text: code })).toEqual({
    xml: '<p:a xmlns:p="urn:p">1</p:a>\n',
    warnings: [],
  });
  const both = await toJson(uri, range(19, 43));
  const back = await server.request('xen/fromJson', { text: both.code });
  expect([back.xml.match(/<[\w:]+/g), back.warnings.length]).toEqual([['<root', '<p:a', '<p:a'], 1]);
  expect((await toJson(server.open('<r>'))).error.message).toContain('not well-formed');
});

test.each([
  ['<r>«<o><l/></o>»<o><l/><l/></o></r>', '{"o":{"l":[null]}}', []],
  ['<r xml:space="preserve">«<o>\n</o>»</r>', '{"o":"\\n"}', []],
  ['<p>«<b/> and <i/>»</p>', '{"b":null,"i":null,"#text":"and"}', [expect.stringContaining('mixed content, in <p>')]],
  ['«<a/><b/><a/>»', '{"a":[null,null],"b":null}', [expect.stringContaining('order in the document')]],
])('%j is converted as a part of its document', async (fixture, code, warnings) => {
  const { text, ranges } = marked(fixture);
  expect(await toJson(server.open(text), ranges[0])).toMatchObject({ code, warnings });
});

test('a large open document is summarised too', async () => {
  const uris = [server.open(`<r>${'<v>1</v>'.repeat(30_000)}</r>`)];
  expect(countsOf((await server.request('xen/summary', { uris })).rows)).toEqual([
    '/r 1 1 1',
    '/r/v 30000 30000 30000',
  ]);
});
