import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { parse } from '../../../server/src/tree/parse';
import { startServer } from '../../support/server.mjs';
import { folderWith } from '../../support/folders.mjs';

let server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

const request = (uris, expression, format, more) => server.request('xen/export', { uris, expression, format, ...more });
const exported = async (xml, expression, format) =>
  (await request([server.open(xml)], expression, format, { names: ['a.xml'] })).text;

test('values are uncut, and all there', async () => {
  const long = 'x'.repeat(5000);
  expect(await exported(`<r><i>${long}</i>${'<i>a&amp;b</i>'.repeat(2000)}</r>`, '//i', 'values')).toBe(
    long + '\na&b'.repeat(2000),
  );
});

test('paths are in the style of the query', async () => {
  expect(await exported('<r><i/><i/></r>', '//i', 'paths')).toBe('/r/i[1]\n/r/i[2]');
  expect(await exported('<r><i/><i/></r>', '.i', 'paths')).toBe('.i[0]\n.i[1]');
});

test('JSON with an indentation is a document of the matches themselves', async () => {
  const [one, two] = ['<r k="v"><i>a</i></r>', '<r k="w"/>'].map((xml) => server.open(xml));
  const json = async (expression, uris = [one]) => (await request(uris, expression, 'json', { indent: ' ' })).text;
  expect(await json(`map { 'b': [12345678901234567890.5, [], map {}], '1': 'x\\": [,' }`)).toBe(
    '{\n "b": [\n  12345678901234567890.5,\n  [],\n  {}\n ],\n "1": "x\\\\\\": [,"\n}\n',
  );
  expect(await json(`map { 'k': string(/r/@k) }`, [one, two])).toBe('[\n {\n  "k": "v"\n },\n {\n  "k": "w"\n }\n]\n');
  const mix = await json(`[1], //i, //@k, <n a="1"/>, 'true', true(), 2.5, number('x')`);
  expect(JSON.parse(mix)).toEqual([[1], '<i>a</i>', 'k="v"', '<n a="1"/>', 'true', true, 2.5, 'NaN']);
  expect(await json('r.i.collect { [text: it.text()] }')).toBe('{\n "text": "a"\n}\n');
  expect((await request([one], '//i, [1]', 'xml', { indent: ' ' })).text).toContain(' <i>a</i>\n <value>[1]</value>');
});

test('JSON has the place of a node and the type of a value', async () => {
  const json = async (expression) => JSON.parse(await exported('<r>\n <i k="&quot;"/></r>', expression, 'json'));
  expect(await json('//@k')).toEqual([
    { file: 'a.xml', kind: 'attribute', value: '"', line: 2, column: 5, path: '/r/i/@k' },
  ]);
  expect((await json('(1.5, true(), "1", [1], xs:double("NaN"))')).map(({ value }) => value)).toEqual([
    1.5,
    true,
    '1',
    [1],
    'NaN',
  ]);
  expect(await json('//none')).toEqual([]);
});

test.each([
  [`<r><i  k='1'><![CDATA[<]]></i></r>`, '//i', `<i  k='1'><![CDATA[<]]></i>`],
  [
    '<r xmlns="urn:d" xmlns:p="urn:p" xmlns:q="urn:q"><i p:k="1"/></r>',
    '//i',
    '<i xmlns="urn:d" xmlns:p="urn:p" p:k="1"/>',
  ],
  ['<!DOCTYPE r [<!ENTITY e "x"><!ATTLIST i k CDATA "1">]><r><i>&e;</i></r>', '//i', '<i k="1">x</i>'],
  [`<r k='"'/>`, '//@k', 'k="&quot;"'],
])('XML from %s means the same outside it', async (xml, expression, expected) => {
  expect(await exported(xml, expression, 'xml')).toBe(expected);
});

test.each([
  ['<r><b id="1"><t>A</t></b><b><t>B, "C"</t><y>2</y></b></r>', '//b', 'id,t,y\r\n1,A,\r\n,"B, ""C""",2\r\n'],
  ['<r><b><a>1</a><a>2</a><p c="E">3</p><d><e>4</e></d></b></r>', '//b', 'a,p,p/@c,d/e\r\n"1\n2",3,E,4\r\n'],
  ['<r><b id="1"><id>2</id><__proto__>3</__proto__></b></r>', '//b', './@id,id,__proto__\r\n1,2,3\r\n'],
  ['<r><b>x<i>y</i>z</b></r>', '//b', '(text),i\r\nxyz,y\r\n'],
  ['<r><p c="E">3</p></r>', '//p', 'p,c\r\n3,E\r\n'],
  ['<r><i/><i>1</i></r>', '//i', 'i\r\n""\r\n1\r\n'],
  ['<r><i k="1">a</i></r>', 'r.i.collect { [key: it.@k.text(), text: it.text()] }', 'key,text\r\n1,a\r\n'],
])('CSV from %s', async (xml, expression, expected) => {
  expect(await exported(xml, expression, 'csv')).toBe(expected);
});

test('what looks like a formula stays text, and a number stays a number', async () => {
  const values = ['=1+1', '+A1', '-2+3', '@SUM(A1)', ' =A1', 'a;=A1', '-5', '+1.5e3'];
  const csv = await exported(`<r>${values.map((value) => `<i>${value}</i>`).join('')}</r>`, '//i', 'csv');
  expect(csv.split('\r\n').slice(1, -1)).toEqual([
    "'=1+1",
    "'+A1",
    "'-2+3",
    "'@SUM(A1)",
    "' =A1",
    '"a;=A1"',
    '-5',
    '+1.5e3',
  ]);
});

test('several files make one table, one array and one document', async () => {
  const { uris, uri, path } = folderWith({
    'a.xml': '<r><b x="é"/></r>',
    'none.xml': '<r/>',
    'b.xml': '<r><b y="2">&lt;</b></r>',
  });
  const written = async (expression, format) => {
    await request(uris, expression, format, { names: ['a', 'none', 'b'], target: uri('out') });
    return readFileSync(path('out'), 'utf8');
  };
  expect(await written('//b', 'csv')).toBe('\uFEFF(file),x,b,y\r\na,é,,\r\nb,,<,2\r\n');
  expect(JSON.parse(await written('//b', 'json')).map(({ file }) => file)).toEqual(['a', 'b']);
  expect(await written('//b', 'paths')).toBe('a:/r/b\nb:/r/b\n');
  const tree = parse(await written('//b | //@* | //text()', 'xml'));
  expect(tree.errors).toEqual([]);
  expect(tree.childElements(tree.rootElement)).toHaveLength(5);
});

test('a failed export names the cause and leaves the old file', async () => {
  const { uri, path, root } = folderWith({ 'a.xml': '<r/>', 'out.txt': 'old' });
  const failure = async (uris, target, format = 'values') =>
    (await request(uris, '/r', format, { target })).error.message;
  expect(await failure([uri('a.xml'), uri('gone.xml')], uri('out.txt'))).toMatch(/gone.xml: The file does not exist/);
  expect(await failure([uri('a.xml')], uri('no/out.txt'))).toMatch(/folder .* does not exist/);
  expect(await failure([uri('a.xml')], uri('out.txt'), 'pdf')).toMatch(/must be one of/);
  expect(readFileSync(path('out.txt'), 'utf8')).toBe('old');
  expect(readdirSync(root)).toEqual(['a.xml', 'out.txt']);
});

test('a node that parse-xml has made is exported as XML that stands alone', async () => {
  const uris = [server.open('<r>&lt;Rows xmlns="urn:n">&lt;Row>A&lt;/Row>&lt;/Rows></r>')];
  const { text } = await server.request('xen/export', { uris, expression: 'parse-xml(/r)//Row', format: 'xml' });
  expect(text).toBe('<Row xmlns="urn:n">A</Row>');
});

test('numbers lose their rounding errors only if that is asked for', async () => {
  const params = { uris: [server.open('<r><p>1.1</p><p>2.2</p></r>')], expression: 'sum(//p)', format: 'values' };
  expect((await server.request('xen/export', params)).text).toBe('3.3000000000000003');
  expect((await server.request('xen/export', { ...params, rounded: true })).text).toBe('3.3');
});
