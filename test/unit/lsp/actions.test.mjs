import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { startServer } from '../../support/server.mjs';
import { applied, marked } from '../../support/text-edits.mjs';

const [INVOKED, AUTOMATIC] = [1, 2];
const BOOK = '<r><a/>«<book id="1"/>»</r>';

async function editor(initializeParams, handlers) {
  const server = await startServer(initializeParams, handlers);
  onTestFinished(() => server.stop());
  const messages = [];
  server.connection.onNotification('window/showMessage', ({ message }) => messages.push(message));
  return {
    server,
    messages,
    actions(fixture, { languageId, xen, ...context } = {}) {
      const { text, ranges } = marked(fixture);
      const textDocument = { uri: server.open(text, { languageId }) };
      const params = { textDocument, range: ranges[0], context: { diagnostics: [], ...context }, xen };
      return server.request('textDocument/codeAction', params);
    },
    run: (command) => server.request('workspace/executeCommand', command),
  };
}

const titlesOf = (actions) => actions.map(({ title }) => title.replace('Convert to ', ''));

test('a client that declares nothing gets the code as the result, in a file and as a message', async () => {
  const { actions, run, messages } = await editor();
  const offered = await actions(BOOK);
  expect(titlesOf(offered)).toEqual([
    'Groovy MarkupBuilder',
    'Java DOM',
    'TypeScript xmlbuilder2',
    'Python ElementTree',
    'JSON',
  ]);
  const { code } = await run(offered[3]);
  expect(code).toContain('ET.Element("book", {"id": "1"})');
  const [, file] = /^The code is in (.*\.py)$/m.exec(messages[0]);
  expect(readFileSync(file, 'utf8')).toBe(`import xml.etree.ElementTree as ET\n\n${code}\n`);
  expect(messages).toEqual([`The code is in ${file}\n\n${readFileSync(file, 'utf8')}`]);
  expect(titlesOf(await actions(BOOK))[0]).toBe('Python ElementTree');
});

test('any client can convert to JSON', async () => {
  const { actions, run, messages } = await editor();
  const { code } = await run((await actions(BOOK)).at(-1));
  expect(JSON.parse(code)).toEqual({ book: { '@id': '1' } });
  expect(readFileSync(/^The code is in (.*\.json)$/m.exec(messages[0])[1], 'utf8')).toBe(`${code}\n`);
});

test('a client that can open a file is shown one, with a target chosen from all', async () => {
  const opened = [];
  const { actions, run, messages } = await editor(
    { capabilities: { window: { showDocument: { support: true }, showMessage: {} } } },
    {
      'window/showMessageRequest': ({ actions: targets }) => targets.find(({ title }) => title.includes('LINQ')),
      'window/showDocument': ({ uri }) => (opened.push(fileURLToPath(uri)), { success: true }),
    },
  );
  await run((await actions(BOOK)).at(-2));
  await expect.poll(() => opened).toEqual([expect.stringMatching(/\.cs$/)]);
  expect(readFileSync(opened[0], 'utf8')).toContain('new XElement("book"');
  expect(messages).toEqual([]);
});

test('a client that inserts the code gets its own command, and its preferences count', async () => {
  const { actions } = await editor({ initializationOptions: { convertCommand: 'test.insert' } });
  const offered = await actions(BOOK, { xen: { recent: ['python-lxml'], languages: ['java'] } });
  expect(titlesOf(offered)).toEqual([
    'Python lxml',
    'Java DOM',
    'Java XMLBuilder',
    'Java XMLBuilder2',
    'Builder Code: More…',
    'JSON',
  ]);
  expect(offered[0]).toMatchObject({ command: 'test.insert', arguments: [{ target: 'python-lxml' }] });
});

test.each([
  ['<r>«<a>word</a>»</r>', { triggerKind: AUTOMATIC }, true],
  ['<r«><a>word</a><»/r>', { triggerKind: AUTOMATIC }, true],
  ['<r><a>«word»</a></r>', { triggerKind: AUTOMATIC }, false],
  ['<r>«<a>word»</a></r>', { triggerKind: AUTOMATIC }, false],
  ['<r><a>wo«»rd</a></r>', { triggerKind: AUTOMATIC }, false],
  ['<r><a>«word»</a></r>', { triggerKind: INVOKED }, true],
  ['<r><a>«word»</a></r>', {}, false],
  ['<r><a>wo«»rd</a></r>', {}, true],
  ['<r>«<a/>»</r>', { only: ['quickfix'] }, false],
  ['<r>«<a/>»</r>', { only: ['refactor'] }, true],
  ['x = «<a/>»', { languageId: 'typescriptreact', triggerKind: AUTOMATIC }, false],
  ['«a < b»', { languageId: 'java', triggerKind: INVOKED }, false],
])('for %j and %j, conversions are offered: %s', async (fixture, context, isOffered) => {
  const { actions } = await editor();
  expect((await actions(fixture, context)).length > 0).toBe(isOffered);
});

test('XML in a string of code gets the targets of that language', async () => {
  const { actions, run } = await editor();
  const offered = await actions('x = «"<a k=\\"1\\"/>"»', { languageId: 'python' });
  expect(titlesOf(offered)).toEqual(['Python ElementTree', 'Python lxml']);
  expect((await run(offered[1])).code).toContain('E.a(k="1")');
});

test('broken XML, and a selection that an edit has moved, are refused with a message', async () => {
  const { server, actions, run, messages } = await editor();
  expect((await run((await actions('<r>«<a/>»<b></r>'))[0])).error.message).toContain('not well-formed');
  const [stale] = await actions(BOOK);
  server.change(stale.arguments[0].uri, 2, marked('<r>«»').ranges[0], '<other/>');
  expect((await run(stale)).code).toBe('');
  expect(messages).toEqual([expect.stringContaining('not well-formed'), expect.stringContaining('has changed')]);
});

test('in a file of code, the client is asked to apply the edits, or is told why there are none', async () => {
  const asked = [];
  const capabilities = { workspace: { applyEdit: true } };
  const { actions, run, messages } = await editor(
    { capabilities },
    { 'workspace/applyEdit': ({ edit }) => ({ applied: asked.push(edit) > 0 }) },
  );
  const fixture = 'send(«f"<a>{b}</a>"»)\n';
  await run((await actions(fixture, { languageId: 'python' }))[0]);
  expect(applied(marked(fixture).text, Object.values(asked[0].changes)[0])).toMatch(
    /^import [^]*\nsend\(build_a\(b\)\)\n$/,
  );
  expect(messages).toEqual([expect.stringMatching(/^The builder escapes b/)]);

  await run((await actions('@A(«"<a/>"») class B {}', { languageId: 'java' }))[0]);
  await expect
    .poll(() => messages.slice(1))
    .toEqual(['Nothing was inserted. Only a constant may stand here.', expect.stringContaining('createElement')]);
  expect(asked).toHaveLength(1);
});

test('a fault in the XML of a string is given no place in the file of code', async () => {
  const { server } = await editor();
  const { text, ranges } = marked('\nsend(«"<a><b></a>"»)\n');
  const uri = server.open(text, { languageId: 'python' });
  const { error } = await server.request('xen/insert', { uri, range: ranges[0], target: 'python-etree' });
  expect(error).toEqual({ message: expect.stringContaining('not well-formed') });
});
