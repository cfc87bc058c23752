import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { folderWith } from '../../support/folders.mjs';
import { startServer } from '../../support/server.mjs';

let server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

/** One `|` marks the cursor, and two a selection. */
function extract(languageId, marked) {
  const [before, selected, after] = marked.split('|');
  const endOf = (text) => ({ line: text.split('\n').length - 1, character: text.split('\n').at(-1).length });
  const range = { start: endOf(before), end: endOf(after === undefined ? before : before + selected) };
  return server.request('xen/extract', { uri: server.open(marked.replaceAll('|', ''), { languageId }), range });
}

const raw = String.raw;
const PRETTY = '<a k="1">\n  <b>é</b>\n</a>\n';

test.each([
  ['log', '1 <main> got <x/>\n2 <main> got <a k="1"><b>|é</b></a> in 3 ms'],
  ['log', '1 <main> got <x/>\n|2 <main> got <a k="1"><b>é</b></a> in 3 ms\n3 <y/>'],
  ['log', '1 <x/>\n|2 got <a k="1"><b>é</b></a>\n|3 <y/>'],
  ['log', '1 got <x>|<a k="1"><b>é</b></a>|</x>'],
  ['log', '1 <main> sent <x>&lt;a k="1"&gt;|&lt;b&gt;é&lt;/b&gt;&lt;/a&gt;</x>'],
  ['log', '|1 <main> sent &lt;a k="1"&gt;&lt;b&gt;é&lt;/b&gt;&lt;/a&gt; ok'],
  ['log', raw`1 http://h {"level":"info","body":"<a k=\"1\"><b>|\u00e9<\/b></a>"}`],
  ['jsonl', JSON.stringify({ log: JSON.stringify({ body: '<a k="1">\n|<b>é</b></a>' }) })],
  ['java', '// <a k="1">|<b>é</b></a>'],
  ['xml', '<r><p|>&lt;a k=&quot;1&quot;>&lt;b>&#xE9;&lt;/b>&lt;/a></p></r>'],
  ['xml', '<r><p>&amp;lt;a k="1"&amp;gt;|&amp;lt;b>&amp;#xE9;&amp;lt;/b>&amp;lt;/a></p></r>'],
  ['xml', '<r>\n<![CDATA[<a k="1">|<b>é]]><![CDATA[</b></a>]]>\n</r>'],
  ['xml', '<r><![CDATA[<x>|<a k="1"><b>é</b></a>|</x>]]></r>'],
  ['xml', `<r p='&lt;a k="1">|&lt;b>é&lt;/b>&lt;/a>'/>`],
  ['xml', '<r><a |k="1"><b>é</b></a></r>'],
  ['json', raw`{"x":"<x/>","bo|dy":"\u003ca k=\"1\">\n<b>\u00e9<\/b></a>"}`],
  ['java', raw`char c = '"'; // it's${'\n'}String s = "<a k=\"1\">" // "${'\n'} + "<b>|\351</b>" + "</a>";`],
  ['java', 'String |s = """\r\n    <a k="1">\r\n      <b>\\\r\n    é</b></a>\r\n    """;'],
  ['java', raw`f("<x>|<a k=\"1\"><b>é</b></a>|</x>");`],
  ['csharp', raw`var p = @"C:\"; var s = @"<a k=""1"">|" + "<b>\xe9</b></a>";`],
  ['csharp', 'var s = """"\n  <a k="1">\n  <b>|é</b></a>\n  """";'],
  ['python', `s = ('<a k="1">'  # it's\n  r"<b>|"\n  "\\xe9</b></a>")`],
  ['python', `s = b'<a k="1"><b>|\\xc3\\xa9</b></a>'\n'''A docstring.'''\nx = 1`],
  ['log', raw`1 got b'<a k="1">\n|<b>\xc3\xa9</b></a>'`],
  ['log', raw`1 {"m":"<x y=\"1\"/>"} <a k="1">|<b>é</b></a>`],
  ['java', '/**\n * <a k="1">\n *   <b>|é</b>\n * </a>\n */'],
  ['csharp', '/// <a k="1">\r\n/// <b>|é</b>\r\n/// </a>'],
  ['javascript', 'f(/["`]/, /\\/*/);\ns = "<a k=\\"1\\">|<b>é</b></a>";\nt = `x`;'],
  ['typescript', 'const s = `<a k="1">|<b>\\u{e9}</b></a>`;'],
])('in %s: %s', async (languageId, marked) => {
  expect(await extract(languageId, marked)).toEqual({ xml: PRETTY, warnings: [] });
});

test.each([
  ['log', raw`1 path="<p>|C:\new</p>"`, raw`<p>C:\new</p>`],
  ['csharp', raw`f(@"<p>|C:\new</p>")`, raw`<p>C:\new</p>`],
  ['python', raw`f(r'<p>|C:\new</p>')`, raw`<p>C:\new</p>`],
  ['python', raw`f(f'<p>|{{\d}}</p>')`, raw`<p>{\d}</p>`],
  ['json', raw`"<p>|C:\\new &amp;lt;</p>"`, raw`<p>C:\new &amp;lt;</p>`],
  ['xml', '<r>|&lt;p>1 &amp;lt; 2&lt;/p></r>', '<p>1 &lt; 2</p>'],
  ['xml', '<r xmlns:n="urn:n"><n:p|/></r>', '<n:p xmlns:n="urn:n"/>'],
  ['log', '|1 <a/>\n2 <b/>|\n3 <c/>', '<a/>\n<b/>'],
  ['log', '|1 <a/>\n2 {"m":"<b k=\\"1\\"/>"}\n3 &lt;c/&gt;\n4 &lt;d/&gt; <e/>|', '<a/>\n<b k="1"/>\n<c/>\n<d/>\n<e/>'],
  ['xml', '<r xmlns:n="urn:n" xmlns:o="urn:o"><p| type="n:T"/></r>', '<p xmlns:n="urn:n" type="n:T"/>'],
])('no more is unescaped than was escaped, in %s: %s', async (languageId, marked, xml) => {
  expect(await extract(languageId, marked)).toEqual({ xml: `${xml}\n`, warnings: [] });
});

test.each([
  ['log', '1 got <a k="1"><b>|2</b><c>3...\n2 done', '<a k="1">\n  <b>2</b>\n  <c>3...', /not well-formed.*Line \d/],
  ['xml', '<r><a|><b>2</a></r>', '<a>\n  <b>2\n</a>', /not well-formed/],
  ['java', 'f("<a>|" + m.get("k") + "</a>", 1)', '<a>{m.get("k")}</a>', /Code works out/],
  ['csharp', 'f($"<a>{m["k"]}|</a>")', '<a>{m["k"]}</a>', /Code works out/],
  ['java', 'f("<a>|" + m\n  .get() + "</a>")', '<a>{m.get()}</a>', /Code works out/],
  ['xml', '<!DOCTYPE r SYSTEM "r.dtd"><r><a|>&e;</a></r>', '<a>&amp;e;</a>', /text of &e;/],
  ['json', '"Error: |<a/>"', '<a/>', /left out/],
])('a loss is named, in %s: %s', async (languageId, marked, xml, warning) => {
  const result = await extract(languageId, marked);
  expect(result.xml.replace(/\s/g, '')).toBe(xml.replace(/\s/g, ''));
  expect(result.warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  ['log', '1 <main> |started\n2 <a/>'],
  ['java', 'List<String> |s = f("a < b");'],
  ['java', 'f("<a>");\n|g();\nf("</a>");'],
  ['plaintext', '|'],
])('there is no XML in %s: %s', async (languageId, marked) => {
  expect((await extract(languageId, marked)).error.message).toBe('There is no XML at the cursor.');
});

test('a margin is no part of a string', async () => {
  const uri = server.open('s = """\n  |<a k="1">\n  |<b>é</b>\n  |</a>""".trimMargin()', { languageId: 'kotlin' });
  const cursor = { line: 1, character: 4 };
  expect(await server.request('xen/extract', { uri, range: { start: cursor, end: cursor } })).toEqual({
    xml: PRETTY,
    warnings: [],
  });
});

test('a log is told from broken XML', async () => {
  const ask = (text, languageId) => server.query(server.open(text, { languageId }), '/*');
  const log = await ask('1 <a/>\n2 <a/>', 'log');
  expect([log.messages, log.hintCodes]).toEqual([{ count: 2 }, ['not-well-formed']]);
  expect((await ask('1 <a/>\n2 <a k="1"><b>', 'log')).messages.fault.range.start.line).toBe(1);
  expect((await ask('<a/>\n<a/>', 'xml')).messages).toEqual({ count: 2 });
  expect((await ask('<a/>\ntext', 'xml')).messages).toBeUndefined();
});

test('a compressed file is unpacked and decoded', async () => {
  const text = '<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>';
  const packed = gzipSync(Buffer.from(text, 'latin1'));
  const { uri } = folderWith({ 'a.xml.gz': packed, 'cut.xml.gz': packed.subarray(0, 20) });
  expect(await server.request('xen/unpack', { uri: uri('a.xml.gz') })).toEqual({ text });
  expect((await server.request('xen/unpack', { uri: uri('cut.xml.gz') })).error.message).toContain('damaged');
});

const LINES = ['<?xml version="1.0" encoding="utf-16"?>', '<a', '    k="1">', '  <b>é</b>', '</a>'];
const DECLARED = '<?xml version="1.0" encoding="UTF-8"?>\n<a\n  k="1">\n  <b>é</b>\n</a>\n';

function onLine(text, line, lastLine = line) {
  const range = { start: { line, character: 0 }, end: { line: lastLine, character: line === lastLine ? 0 : 999 } };
  return server.request('xen/extract', { uri: server.open(text, { languageId: 'log' }), range });
}

test.each([
  ['Docker Compose', (line, n) => `app-1  | ${n ? '' : '10:00 INFO got '}${line}`, 'app-1  |'],
  ['timestamps', (line, n) => `2025-01-01T10:00:0${n}.${n * 111}Z ${line}`, '2025-01-01T10:00:0'],
  ['syslog', (line) => `Jan  5 10:00:00 host app[12]: ${line}`, 'app[12]:'],
  ['logcat', (line) => `D/OkHttp( 123): ${line}`, 'D/OkHttp( 123):'],
  ['Maven', (line) => `[INFO] ${line}\r`, '[INFO]'],
])('the start of each line in a log of %s is left out, wherever the cursor is', async (_, write, prefix) => {
  const text = ['started', ...LINES.map(write), write('done', 5)].join('\n');
  const expected = { xml: DECLARED, warnings: [expect.stringContaining(prefix)] };
  for (const line of [1, 2, 3, 4, 5]) expect(await onLine(text, line)).toEqual(expected);
  expect(await onLine(text, 1, 5)).toEqual(expected);
});

test("so are other containers' lines", async () => {
  const text = LINES.map((line) => `app-1 | ${line}\napp-2 | <other/>`).join('\n');
  expect((await onLine(text, 4)).xml).toBe(DECLARED);
});

test('lines of a message that merely start alike keep their text', async () => {
  const message = '<a>\nItem 1 <b/>\nItem 2 <b/>\n</a>';
  expect(await onLine(`10:00 got ${message}`, 1)).toEqual({ xml: `${message}\n`, warnings: [] });
});

test('a wire log is joined, without its headers, its chunk sizes and other connections', async () => {
  const ended = (...lines) => lines.map((line) => raw`${line}[\r][\n]`);
  const received = [
    ...ended('HTTP/1.1 200 OK', 'Link: <x/>', 'Transfer-Encoding: chunked', '', '6', '<a k="', '11'),
    ...[raw`1">[\n]`, '[0x9]<b>[0xc3]'],
    ...ended('[0xffffffa9]</b></a', '1', '>', '0'),
  ];
  const log = ['http-outgoing-0 >> "<request/>"', ...received.map((line) => `http-outgoing-0 << "${line}"`)]
    .toSpliced(8, 0, 'http-outgoing-1 << "<other/>"')
    .map((line) => `DEBUG wire - ${line}`)
    .join('\n');
  expect(await onLine(log, 6)).toEqual({ xml: PRETTY, warnings: [] });
  expect((await onLine(log, 0)).xml).toBe('<request/>\n');
});

test.each([
  ['1,"x, ""y""","<a k=""1"">\n<b>é</b></a>",2', 1, PRETTY],
  ['1;"<p>say ""hi""</p>"', 0, '<p>say "hi"</p>\n'],
  ['1,"<p k=""""/>"', 0, '<p k=""/>\n'],
  ['1,"<p k=""/>"', 0, '<p k=""/>\n'],
])('the doubled quotes of the cell in %j are undone', async (text, line, xml) => {
  expect(await onLine(text, line)).toEqual({ xml, warnings: [] });
});

test('code that appends strings with << is no wire log', async () => {
  expect(await onLine(`${raw`xml << "<a k=\"1\"><b>é</b></a>"`}\nxml << "<c/>"`, 0)).toEqual({
    xml: PRETTY,
    warnings: [],
  });
});

describe('Base64', () => {
  const items = Array.from({ length: 12 }, (_, n) => `<s:v n="${n ** 7}">é?>~${n}</s:v>`);
  const XML = `<s:Response xmlns:s="urn:s">\n${items.map((item) => `  ${item}\n`).join('')}</s:Response>\n`;
  const base64 = (bytes) => Buffer.from(bytes).toString('base64');
  const [plain, deflated] = [base64(XML), base64(deflateRawSync(XML))];
  const bare = (text) => text.replace(/=+$/, '');
  const wrap = (text, joint = '\n') => text.match(/.{1,64}/g).join(joint);
  const cursorIn = (text, at = 150) => `${text.slice(0, at)}|${text.slice(at)}`;
  const url = `https://idp.example/sso?SAMLRequest=${encodeURIComponent(deflated)}&RelayState=abc`;
  const other = bare(base64('<other>1</other>  '));

  test.each([
    ['alone', 'plaintext', `|${plain}`],
    ['selected', 'plaintext', `got |${plain}| then`],
    ['deflated', 'plaintext', cursorIn(deflated)],
    ["with zlib's header", 'plaintext', cursorIn(base64(deflateSync(XML)))],
    ['as gzip', 'plaintext', cursorIn(base64(gzipSync(XML)))],
    ['in UTF-16', 'plaintext', cursorIn(base64(Buffer.from(`\uFEFF${XML}`, 'utf16le')))],
    ['in the alphabet for URLs', 'log', `1 got ${cursorIn(Buffer.from(XML).toString('base64url'))} in 3 ms`],
    ['in a redirect', 'log', `|1 GET ${url} 302`],
    ['in a selected redirect', 'log', `1 GET |${url}| 302`],
    ['in a wrapped redirect', 'plaintext', cursorIn(wrap(url))],
    ['in a URL in a URL', 'log', cursorIn(`/login?next=${encodeURIComponent(url)}`)],
    ['in a form', 'http', `POST /acs\n\n|RelayState=x&SAMLResponse=${encodeURIComponent(wrap(plain, '\r\n'))}`],
    ['wrapped in a log', 'log', `1 INFO got response\n${cursorIn(wrap(bare(plain)))}\n2025-01-01 done`],
    ['wrapped, from its last line', 'log', `1 got: ${wrap(plain, '\r\n  ')}|\r\n2 done`],
    ['between others', 'log', `${other}\n${cursorIn(wrap(bare(deflated)))}\n${other}`],
    ['beside a message', 'log', `1 <x/> ${cursorIn(plain)}`],
    ['as text', 'xml', `<r><t>\n  ${cursorIn(wrap(plain, '&#13;\n  '))}\n</t></r>`],
    ['as the text of the element', 'xml', `<r><t|>\n${wrap(deflated)}\n</t></r>`],
    ['in an attribute', 'html', `<form><input va|lue="${plain.replaceAll('+', '&#x2b;')}"></form>`],
    ['in JSON', 'json', `{"sa|ml": "${wrap(plain, '\\r\\n').replaceAll('/', '\\/').replaceAll('=', '\\u003d')}"}`],
    ['in joined literals', 'java', `String s = "${cursorIn(wrap(plain, '"\n  + "'), 100)}";`],
  ])('%s', async (_, languageId, marked) => {
    expect(await extract(languageId, marked)).toEqual({ xml: XML, warnings: [] });
  });

  test('that starts with any instruction', async () => {
    expect((await extract('plaintext', `|${base64('<?mso-application x?><a/>')}`)).xml).toContain('<a/>');
  });

  test.each([base64, (xml) => base64(deflateRawSync(xml))])(
    'a long document is read to its end: %#',
    async (encode) => {
      const xml = `<r>\n${Array.from({ length: 3000 }, (_, n) => `  <v>é${n ** 3}</v>\n`).join('')}</r>\n`;
      const marked = `${other}\n${cursorIn(wrap(bare(encode(xml))), 5000)}\ndone`;
      expect(await extract('log', marked)).toEqual({ xml, warnings: [] });
    },
  );

  test.each([plain, deflated])('what is cut off opens with a warning', async (text) => {
    const { xml, warnings } = await extract('log', `|${text.slice(0, 160)}`);
    expect([xml.slice(0, 40), warnings]).toEqual([XML.slice(0, 40), [expect.stringContaining('not well-formed')]]);
  });

  test.each([
    ['xml', `<r><t>|${base64('no XML <a/>')}</t></r>`, /^<t>/],
    ['xml', `<r|><t>${plain}</t></r>`, /^<r>/],
    ['xml', `<r|>&lt;t>${plain}&lt;/t></r>`, /^<t>/],
    ['log', `|1 <x/> ${plain}`, /^<x\/>/],
    ['log', `1 <x/> |${base64('<a/>')}`, /^<a\/>/],
  ])('what is at the cursor comes first: %#', async (languageId, marked, start) => {
    expect((await extract(languageId, marked)).xml).toMatch(start);
  });
});
