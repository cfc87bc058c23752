import { afterAll, beforeAll, expect, test } from 'vitest';
import { startServer } from '../../support/server.mjs';
import { applied, marked } from '../../support/text-edits.mjs';

let server;
const messages = [];
beforeAll(async () => {
  server = await startServer();
  server.connection.onNotification('window/showMessage', ({ message }) => messages.push(message));
});
afterAll(() => server.stop());

async function format(fixture, languageId, params) {
  const { text, ranges } = marked(fixture);
  const uri = server.open(text, { languageId });
  const { edits, error } = await server.request('xen/format', { uri, mode: 'pretty', ranges, ...params });
  return error ? { edits, error: error.message } : applied(text, edits);
}

const formatDocument = (uri, options = { insertSpaces: true, tabSize: 3 }) =>
  server.request('textDocument/formatting', { textDocument: { uri }, options });

test('Format Document takes the indentation of the request', async () => {
  const xml = '<r><a/></r>';
  expect(applied(xml, await formatDocument(server.open(xml)))).toBe('<r>\n   <a/>\n</r>');
  expect(applied(xml, await formatDocument(server.open(xml), { insertSpaces: false, tabSize: 4 }))).toBe(
    '<r>\n\t<a/>\n</r>',
  );
  await expect(formatDocument(server.open(xml), { insertSpaces: true, tabSize: -1 })).rejects.toThrow('tabSize');
});

test('Format Document indents broken XML and says so, and passes over what is no XML', async () => {
  const xml = '<r>\n<a></r>';
  expect(applied(xml, await formatDocument(server.open(xml)))).toBe('<r>\n   <a>\n</r>');
  expect(messages).toEqual([expect.stringContaining('Only white space was changed. Line 2')]);
  expect(await formatDocument(server.open('<!ELEMENT a ANY>', { uri: 'untitled:a.dtd' }))).toBeNull();
});

test('the setting turns the formatter off, and leaves Pretty-Print', async () => {
  server.configure({ formatting: 'off' });
  expect(await formatDocument(server.open('<r><a/></r>'))).toBeNull();
  expect(await format('«<r><a/></r>»', 'xml')).toBe('<r>\n  <a/>\n</r>');
  server.configure({});
});

test('the setting gives a width, also to a range and to XML in a log, unless the request has its own', async () => {
  const [tag, broken] = ['<a k="1" j="2"/>', '<a\n  k="1"\n  j="2"/>'];
  server.configure({ format: { width: 10 } });
  expect(applied(tag, await formatDocument(server.open(tag), { insertSpaces: true, tabSize: 2 }))).toBe(broken);
  expect(await format(`<r>\n«${tag}»\n${tag}</r>`, 'xml')).toBe(`<r>\n<a\n    k="1"\n    j="2"/>\n${tag}</r>`);
  expect(await format(`got «${tag}»`, 'log')).toBe(`got ${broken}`);
  expect(await format(`«${tag}»`, 'xml', { width: 0 })).toBe(tag);
  expect((await format(`«${tag}»`, 'xml', { width: -1 })).error).toContain('width');
  server.configure({});
});

test('thousands of edits are joined', async () => {
  const xml = `<r>${'<a>é</a>'.repeat(5000)}</r>`;
  const edits = await formatDocument(server.open(xml));
  expect(edits.length).toBeLessThan(2000);
  expect(applied(xml, edits)).toBe(`<r>${'\n   <a>é</a>'.repeat(5000)}\n</r>`);
});

test.each([
  ['log', 'a & b\r\n  sent «<a><b/></a>» <ok\r\n', 'a & b\r\n  sent <a>\r\n    <b/>\r\n  </a> <ok\r\n'],
  ['log', '«INFO a -> b: <a><b/></a> done\n»', 'INFO a -> b: <a>\n  <b/>\n</a> done\n'],
  ['log', '«09:00 <main> got <a><b/></a> -> 200»', '09:00 <main> got <a>\n  <b/>\n</a> -> 200'],
  ['log', 'got «<a><b/><c><d>1</d><e x="»', 'got <a>\n  <b/>\n  <c>\n    <d>1</d>\n    <e x="'],
  ['log', '<Dec 21> <Info> got «<p:a><b/></p:a>»', '<Dec 21> <Info> got <p:a>\n  <b/>\n</p:a>'],
  ['log', 'x «<a><b/></a>» y «<c><d/></c>»', 'x <a>\n  <b/>\n</a> y <c>\n  <d/>\n</c>'],
  [
    'java',
    'List<String> x = """\n«    <a><b/></a>\n»    """;',
    'List<String> x = """\n    <a>\n      <b/>\n    </a>\n    """;',
  ],
  [
    'java',
    'f("a", \'"\', "" + """\n it\'s «<a><b/></a>»""");',
    'f("a", \'"\', "" + """\n it\'s <a>\n   <b/>\n </a>""");',
  ],
  ['yaml', 'body: |\n  «<a><b/></a>»\n', 'body: |\n  <a>\n    <b/>\n  </a>\n'],
  ['xml', '«<?xml version="1.0"?><a><b/></a>»<open>', '<?xml version="1.0"?>\n<a>\n  <b/>\n</a><open>'],
  ['csharp', 'f("http://x", @"«<a><b/></a>»");', 'f("http://x", @"<a>\n  <b/>\n</a>");'],
  ['go', 'f("a", `«<a><b/></a>»`, "b")', 'f("a", `<a>\n  <b/>\n</a>`, "b")'],
  ['log', '<main> got <r>«<a><b/></a>»</r>', '<main> got <r><a>\n  <b/>\n</a></r>'],
  ['log', 'got <r><m>a<x/></m>«<m><x/></m>»</r>', 'got <r><m>a<x/></m><m><x/></m></r>'],
  ['log', '«sent <a><b/></a> -> 200»', 'sent <a>\n  <b/>\n</a> -> 200'],
  ['rust', 'f("http://x", "«<a><b/></a>»");', 'f("http://x", "<a>\n  <b/>\n</a>");'],
  ['python', 'x = «"""<a><b/></a>"""»', 'x = """<a>\n  <b/>\n</a>"""'],
  ['xml', '<r><x><![CDATA[«<a><b/></a>»]]></x></r>', '<r><x><![CDATA[<a>\n  <b/>\n</a>]]></x></r>'],
  ['xml', '<r><x>«<![CDATA[<a><b/></a>]]>»</x></r>', '<r><x><![CDATA[<a>\n  <b/>\n</a>]]></x></r>'],
  ['xml', '<r><!--«<a><b/></a>»--></r>', '<r><!--<a>\n  <b/>\n</a>--></r>'],
  ['xml', '<r>\n «<a><b/></a>»\n<open></r>', '<r>\n <a>\n   <b/>\n </a>\n<open></r>'],
])('in %s, the XML in %j is pretty-printed, and nothing else changes', async (languageId, fixture, expected) => {
  expect(await format(fixture, languageId)).toBe(expected);
});

test('XML inside other text is minified', async () => {
  expect(await format('got «<a>\n  <b> x </b>\n</a>»\nnext', 'log', { mode: 'minify' })).toBe(
    'got <a><b> x </b></a>\nnext',
  );
});

test.each([
  ['a selection round its element', '«<x><![CDATA[<a><b/></a>]]></x>»', {}],
  ['a range that no user chose', '<r><![CDATA[«<a><b/></a>»]]></r>', { embedded: false }],
  ['a selection of half its XML', '<r><![CDATA[«<a><b/>»</a>]]></r>', {}],
])('CDATA stays as it is for %s', async (_, fixture, params) => {
  expect(await format(fixture, 'xml', params)).toBe(marked(fixture).text);
});

test.each([
  ['java', 'x = """\ngot «<a><b></a>»', 'Line 2, column 8: The element <b> has no end tag'],
  ['log', '«no markup»', 'holds no XML'],
  ['java', 'String x = "«<a><b/></a>»";', 'cannot hold line breaks'],
  ['java', 'f("a\\"", "see «<a><b/></a>» here");', 'string cannot hold line breaks'],
  ['java', '«x = "<a><b/></a>\\n";»', 'string cannot hold line breaks'],
  ['go', 'x := "<r>«<a><b/></a>»</r>"', 'string cannot hold line breaks'],
  ['java', 'int x; // as in «<a><b/></a>»\n', 'comment cannot hold line breaks'],
  ['python', '# «<a><b/></a>»\n', 'comment cannot hold line breaks'],
  ['yaml', 'body: «<a><b/></a>»\nnext: 1', 'value cannot hold line breaks'],
  ['csv', '1,«<a><b/></a>»,2', 'value cannot hold line breaks'],
  ['xml', '<r a="«<x><y/></x>»"/>', 'not well-formed'],
  ['xml', '<!DOCTYPE r [<!ENTITY e "«<x><y/></x>»">]><r>&e;<open></r>', 'not well-formed'],
  ['rust', '«f();\n/// <a><b/></a>»', 'comment cannot hold line breaks'],
  ['shellscript', 'ls # «<a><b/></a>»', 'comment cannot hold line breaks'],
  ['sql', '-- «<a><b/></a>»', 'comment cannot hold line breaks'],
  ['json', '{ "x": «"<a><b/></a>"» }', 'cannot hold line breaks'],
  ['xml', '<r xml:space="preserve">«<a><b/></a>»<open></r>', 'not well-formed'],
  ['html', '<p>one«<x><y/></x>»<br></p>', 'does not format'],
])('in %s, %j is refused', async (languageId, fixture, reason) => {
  expect(await format(fixture, languageId)).toEqual({ edits: [], error: expect.stringContaining(reason) });
});

test.each([
  ['java', 'List<String> x = """\n  <p>Hi «<b>a</b> <i>b</i>»</p>""";'],
  ['log', 'INFO <m xml:space="preserve">«<x> <y/> </x>»</m>'],
  ['log', 'INFO <m>Hi «<x>\n<y/>\n</x>»</m>'],
  ['markdown', 'Hi «<b>a</b> <i>b</i>» there'],
  ['xml', '<r><![CDATA[<pre>«<x> <y/> </x>»</pre>]]></r>'],
  ['xml', '<r><!-- <p>Hi «<b>a</b>\n<i>b</i>»</p> --></r>'],
])('in %s, %j keeps the white space that is content', async (languageId, fixture) => {
  const refusal = { edits: [], error: expect.stringContaining('part of the text') };
  expect(await format(fixture, languageId, { mode: 'minify' })).toEqual(refusal);
});

test('selections that overlap are formatted once', async () => {
  const { text, ranges } = marked('x «<a><b/></a>»');
  const uri = server.open(text, { languageId: 'log' });
  const { edits } = await server.request('xen/format', { uri, mode: 'pretty', ranges: [...ranges, ...ranges] });
  expect(applied(text, edits)).toBe('x <a>\n  <b/>\n</a>');
});
