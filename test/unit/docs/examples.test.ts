// Runs the manual's tables of expressions, each on the XML block above it, and the examples that need the server.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { sourceXmlOf } from '../../../server/src/output/xml';
import { TARGETS } from '../../../server/src/protocol';
import { isBuilt } from '../../../server/src/query/engine';
import { ask } from '../../support/fixtures';
import { insertInto } from '../../support/insertion.mjs';
import { blockOn, blocksOn, codeIn, PAGES, proseOn, tablesOn } from '../../support/manual.mjs';
import { startServer } from '../../support/server.mjs';

const PAGE_DIALECTS = {
  'docs/xen-paths.md': 'xen',
  'docs/xpath.md': 'xpath',
  'docs/xpath31.md': 'xpath31',
  'docs/xquery.md': 'xquery',
  'docs/gpath.md': 'gpath',
};
const COLUMN_DIALECTS = { XPath: 'xpath', 'Xen, slashes': 'xen', 'Xen, dots': 'xen', GPath: 'gpath' };

/** Each expression in the tables that end in this column, with what that column expects of it. */
const examplesUnder = (lastHead) =>
  PAGES.flatMap(tablesOn)
    .filter(({ heads }) => heads.at(-1) === lastHead)
    .flatMap(({ page, xml, heads, rows }) =>
      rows.flatMap((cells) =>
        cells.slice(0, -1).flatMap((cell, column) => {
          const dialect = COLUMN_DIALECTS[heads[column]] ?? PAGE_DIALECTS[page];
          return codeIn(cell).map((expression) => ({ xml, dialect, expression, expected: codeIn(cells.at(-1)) }));
        }),
      ),
    );
const [results, corrections] = ['Result', 'The correction'].map(examplesUnder);

test('every dialect has examples, and there are corrections', () => {
  expect(new Set(results.map(({ dialect }) => dialect))).toEqual(new Set(Object.values(PAGE_DIALECTS)));
  expect(corrections).not.toEqual([]);
});

test.each(results)('$dialect: $expression', ({ xml, dialect, expression, expected }) => {
  const outcome = ask(xml, expression, { dialect });
  const shown = outcome.values.map((value, at) =>
    isBuilt(outcome.matches[at]) ? sourceXmlOf(undefined, outcome.matches[at]) : value,
  );
  expect([outcome.error, shown]).toEqual([undefined, expected]);
});

let server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

test.each(corrections)('the correction of $expression', async ({ xml, dialect, expression, expected }) => {
  expect((await server.query(server.open(xml), expression, { dialect })).corrections.slice(0, 1)).toEqual(expected);
});

test('the path in each style', async () => {
  const { heads, rows } = tablesOn('docs/dialects.md').find(({ heads }) => heads[0] === 'Style');
  const [name, xml] = codeIn(heads[1]);
  const position = { line: 0, character: xml.indexOf(`${name}=`) };
  const { paths } = await server.request('xen/path', { uri: server.open(xml), position });
  expect(paths).toEqual(Object.fromEntries(rows.map(([style, path]) => codeIn(style + path))));
});

test('the answer to xen/query', async () => {
  const [expression, xml] = codeIn(proseOn('docs/protocol.md')).slice(-2);
  expect(await server.query(server.open(xml), expression)).toEqual(JSON.parse(blockOn('docs/protocol.md', 'json')));
});

test('a string of XML becomes a function', async () => {
  const [before, ...after] = blocksOn('docs/builders.md', 'python').map(({ code }) => code);
  const { file } = await insertInto(server, before.replace(/f'.*'/, '«$&»'), 'python-etree');
  expect([file]).toEqual(after);
});

test('what each target writes', async () => {
  const uri = server.open(codeIn(proseOn('docs/targets.md'))[0]);
  const written = TARGETS.map(async ({ id }) => [id, (await server.request('xen/convert', { uri, target: id })).code]);
  const shown = blocksOn('docs/targets.md').map(({ heading, code }) => [heading, code.trimEnd()]);
  expect(shown).toEqual(await Promise.all(written));
});
