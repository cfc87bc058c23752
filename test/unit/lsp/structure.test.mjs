import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { CancellationTokenSource, LSPErrorCodes } from 'vscode-languageserver/node';
import { startServer } from '../../support/server.mjs';
import { marked, offsetAt, positionAt, textIn } from '../../support/text-edits.mjs';

let server;
beforeAll(async () => {
  const textDocument = { documentSymbol: { hierarchicalDocumentSymbolSupport: true } };
  server = await startServer({ capabilities: { textDocument } });
});
afterAll(() => server.stop());

const ask = (method, uri, params) => server.request(`textDocument/${method}`, { textDocument: { uri }, ...params });
const everySymbol = (symbols = []) => symbols.flatMap((symbol) => [symbol, ...everySymbol(symbol.children)]);
const stepsOf = (step) => (step ? [step.range, ...stepsOf(step.parent)] : []);

describe('symbols', () => {
  test.each([
    ['a key', '<d><g>x</g><artifactId>a</artifactId></d><d><g>y</g><artifactId>b</artifactId></d>', ['d a', 'd b']],
    ['the key that differs', '<a id="1" name="x"/><a id="1" name="y"/>', ['a x', 'a y']],
    ['their text', '<m> core\n lib </m><m>web</m>', ['m core lib', 'm web']],
    ['their first attribute', '<a type="x"/><a type="y"/>', ['a x', 'a y']],
    ['their first child', '<c><l>亜</l><n>1</n></c><c><l>唖</l><n>1</n></c>', ['c 亜', 'c 唖']],
    ['their position', '<a/><b/><a/>', ['a[1]', 'b', 'a[2]']],
  ])('like siblings are told apart by %s', async (_, children, names) => {
    const [root] = await ask('documentSymbol', server.open(`<r>${children}</r>`));
    expect(root.children.map(({ name }) => name)).toEqual(names);
  });

  test('a leaf has its text beside its name', async () => {
    const [root] = await ask('documentSymbol', server.open('<r><version>1.0</version></r>'));
    expect(root.children).toMatchObject([{ name: 'version', detail: '1.0' }]);
  });

  test('the cap takes the innermost first, and the outline says what it lacks', async () => {
    const [root, notice] = await ask('documentSymbol', server.open(`<r>${'<a><b/></a>'.repeat(6000)}</r>`));
    expect(everySymbol([root])).toHaveLength(6001);
    expect(root.children[0].detail).toBe('…');
    expect(notice.name).toMatch(/^… only 6,001 elements are listed/);
  });

  test('a very long list of siblings is cut, and says so', async () => {
    const [root, notice] = await ask('documentSymbol', server.open(`<r>${'<a/>'.repeat(21_000)}</r>`));
    expect(root.children.at(-1).name).toBe('… 1,001 more elements');
    expect(notice.name).toMatch(/^… only 20,000 elements are listed/);
  });

  test('the notice is at the end, so that the breadcrumbs of a file just opened do not show it', async () => {
    const [, notice] = await ask('documentSymbol', server.open(`<r>${'<a><b/></a>'.repeat(6000)}</r>\n`));
    const end = { line: 1, character: 0 };
    expect(notice).toMatchObject({ range: { start: end, end }, selectionRange: { start: end, end } });
  });

  test('a whole outline has no notice', async () => {
    expect(await ask('documentSymbol', server.open(`<r>${'<a/>'.repeat(6000)}</r>`))).toHaveLength(1);
  });

  test('are made for those who still ask when another has given up', async () => {
    const textDocument = { uri: server.open(`<r>${'<a/>'.repeat(50_000)}</r>`) };
    const impatient = new CancellationTokenSource();
    const cancelled = server
      .request('textDocument/documentSymbol', { textDocument }, impatient.token)
      .catch((error) => error);
    const asked = ask('documentSymbol', textDocument.uri);
    impatient.cancel();
    expect((await asked)[0].name).toBe('r');
    expect((await cancelled).code).toBe(LSPErrorCodes.RequestCancelled);
  });

  test('follow an edit that comes while they are being made', async () => {
    const uri = server.open(`<r>${'<a/>'.repeat(50_000)}</r>`);
    const asked = ask('documentSymbol', uri);
    const { ranges } = marked('<r>«»');
    server.change(uri, 2, ranges[0], '<new/>');
    expect((await asked)[0].children[0].name).toBe('new');
  });
});

test.each([
  ['<r>\n<a>\n<b/>\n</a>\n</r>', ['0-3', '1-2']],
  ['<r><a>\n<b/>\n</a></r>', ['0-2']],
  ['<r>\n<a k="1"\n j="2"/>\n<b>one\ntwo</b><c>\nx\n</c>\n</r>', ['0-6', '1-2', '4-5']],
  ['<!DOCTYPE r [\n<!ENTITY e "x">\n]>\n<!--\na\n-->\n<r/>', ['0-2', '3-5 comment']],
  ['<r>\n<!-- #region -->\n<a/>\n<!-- #endregion -->\n</r>', ['0-3', '1-3 region']],
])('%j folds', async (xml, expected) => {
  const folds = await ask('foldingRange', server.open(xml));
  expect(folds.map(({ startLine, endLine, kind = '' }) => `${startLine}-${endLine} ${kind}`.trim())).toEqual(expected);
});

test.each([
  ['<r><a k="v«»w"/></r>', ['vw', 'k="vw"', '<a k="vw"/>']],
  ['<r><a«»b k="v">x</ab></r>', ['ab', '<ab k="v">', '<ab k="v">x</ab>']],
  ['<r><a> te«»xt </a></r>', ['text', ' text ', '<a> text </a>']],
  ['<r><a>text«»</a></r>', ['text', '<a>text</a>']],
  ['<r><![CDATA[a«»b]]></r>', ['ab', '<![CDATA[ab]]>']],
])('the selection at %j grows', async (fixture, expected) => {
  const { text, ranges } = marked(fixture);
  const [first] = await ask('selectionRange', server.open(text), { positions: [ranges[0].start] });
  expect(stepsOf(first).map((range) => textIn(text, range))).toEqual([...expected, text]);
});

test('a document 9,000 levels deep gets bounded answers', async () => {
  const uri = server.open(`${'<a>\n'.repeat(9000)}${'</a>\n'.repeat(9000)}`);
  const [root] = await ask('documentSymbol', uri);
  expect(everySymbol([root])).toHaveLength(50);
  expect(await ask('foldingRange', uri)).toHaveLength(5000);
  const [first] = await ask('selectionRange', uri, { positions: [{ line: 8999, character: 1 }] });
  expect(stepsOf(first)).toHaveLength(200);
});

test('in any text, every range lies in its parent, as editors demand', async () => {
  const pieces = ['<a', '<b k="v"', '>', '/>', '</a>', '</b>', '\n', ' ', 'x', '"', ' j=', '<!--', '-->', '<', '&e;'];
  const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 16 }).map((parts) => parts.join(''));
  await fc.assert(
    fc.asyncProperty(texts, async (text) => {
      const uri = server.open(text);
      const holds = (outer, inner) =>
        [outer.start, inner.start, inner.end, outer.end]
          .map((position) => offsetAt(text, position))
          .every((offset, at, all) => at === 0 || all[at - 1] <= offset);
      for (const { name, range, selectionRange, children = [] } of everySymbol(await ask('documentSymbol', uri))) {
        expect(name.trim()).not.toBe('');
        for (const inner of [selectionRange, ...children.map((child) => child.range)])
          expect(holds(range, inner)).toBe(true);
      }
      const positions = Array.from({ length: text.length + 1 }, (_, offset) => positionAt(text, offset));
      for (const [at, first] of (await ask('selectionRange', uri, { positions })).entries()) {
        const steps = [{ start: positions[at], end: positions[at] }, ...stepsOf(first)];
        expect(steps.slice(1).every((outer, n) => holds(outer, steps[n]))).toBe(true);
      }
      server.close(uri);
    }),
    { numRuns: 300 },
  );
});

test('a client that can be told later has the providers only while the settings want them', async () => {
  const dynamic = { dynamicRegistration: true };
  const registered = new Set();
  const other = await startServer(
    { capabilities: { textDocument: { foldingRange: dynamic, formatting: dynamic } } },
    {
      'client/registerCapability': ({ registrations }) => registrations.forEach(({ method }) => registered.add(method)),
      'client/unregisterCapability': ({ unregisterations }) =>
        unregisterations.forEach(({ method }) => registered.delete(method)),
    },
  );
  try {
    expect(other.capabilities.foldingRangeProvider).toBeUndefined();
    await expect.poll(() => [...registered].sort()).toEqual(['textDocument/foldingRange', 'textDocument/formatting']);
    other.configure({ structure: 'off' });
    await expect.poll(() => [...registered]).toEqual(['textDocument/formatting']);
    expect(
      await other.request('textDocument/documentSymbol', { textDocument: { uri: other.open('<r/>') } }),
    ).toBeNull();
  } finally {
    other.stop();
  }
});
