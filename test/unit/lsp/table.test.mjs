import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { runXen } from '../../support/cli.mjs';
import { startServer } from '../../support/server.mjs';
import { applied, marked, textIn } from '../../support/text-edits.mjs';

let server;
beforeAll(async () => (server = await startServer()));
afterAll(() => server.stop());

const pageOf = (uri, more) => server.request('xen/table', { uri, expression: '//e', offset: 0, limit: 100, ...more });
const withValues = (values) => `<r>${values.map((value) => `<e><v>${value}</v></e>`).join('')}</r>`;
const shown = async (values, view) =>
  (await pageOf(server.open(withValues(values)), { view })).rows.map(({ cells }) => cells[0]);

test.each([
  ['<r><b><a>«»1</a><a/></b><b/></r>', '/r/b'],
  ['<r><m><a>«»1</a><a/></m><b><c/></b><b/><b/></r>', '/r/m/a'],
  ['«»<?xml version="1.0"?><r><s><bal/><bal/><e/><e/><e/></s></r>', '/r/s/e'],
  ['<r><list><one><n «»k="1"/></one></list><b/><b/></r>', '/r/list/one'],
  ['<r xmlns:p="urn:p"><p:b «»/><p:b/></r>', '/r/p:b'],
  ['«»<r/>', '/r'],
])('the records in %s are %s', async (fixture, expression) => {
  const { text, ranges } = marked(fixture);
  const uri = server.open(text);
  expect(await server.request('xen/records', { uri, position: ranges[0].start })).toEqual({ expression });
});

test('a table has the cells of the command', async () => {
  const xml = '<r><e id="1"><id>x</id><d><g>a</g></d><d><v>=1+1</v></d></e><e>text <b>bold</b></e></r>';
  const { text } = await server.request('xen/exportTable', {
    uri: server.open(xml),
    expression: '//e',
    delimiter: ',',
  });
  expect(text).toBe(runXen(['query', '//e', '--csv'], xml).stdout);
  expect(text).toContain("'\n=1+1");
});

test('added columns come last, with their type and without rounding errors', async () => {
  const uri = server.open('<r><k>007</k><e n="1.1"/><e n="0.1"/></r>');
  const { columns, rows } = await pageOf(uri, { added: ['../k', '@n + 2.2'] });
  expect(columns.map(({ heading, type }) => `${heading}: ${type}`)).toEqual([
    'n: decimal',
    '../k: string',
    'n + 2.2: decimal',
  ]);
  expect(rows.map(({ cells }) => cells.join(' '))).toEqual(['1.1 007 3.3', '0.1 007 2.3']);
});

test.each([
  [['-2', '1.25', '1.5', '10']],
  [['9007199254740992', '9007199254740993']],
  [['2024-01-01T10:00:00+05:00', '2024-01-01T09:00:00Z']],
  [['-10', '-2', '-0.00', '1E-3', '.25', '+0.5', '007']],
  [['a9', 'A10', 'b']],
])('%j sort in that order, and empty cells last', async (values) => {
  const sort = (isDescending) => ({ sort: [{ column: 'v', isDescending }] });
  expect(await shown(['', ...values.toReversed()], sort(false))).toEqual([...values, '']);
  expect(await shown(['', ...values], sort(true))).toEqual([...values.toReversed(), '']);
});

test.each([
  ['eur', ['EUR', 'Europe']],
  ['=eur', ['EUR']],
  ['>9.5', ['10', '1e3']],
  ['<= 9.5', ['9.50']],
  ['=9.5', ['9.50']],
  ['=', ['']],
  ['!=', ['EUR', 'Europe', '9.50', '10', '1e3']],
  ['.', ['9.50']],
])('the filter %s keeps %j', async (text, kept) => {
  expect(await shown(['EUR', 'Europe', '9.50', '10', '1e3', ''], { filters: [{ column: 'v', text }] })).toEqual(kept);
});

test.each([
  ['=007', ['007']],
  ['=a1', ['A1']],
  ['!=A01', ['7', '007', 'A1', '0.5', '0x10']],
  ['>1E-3', ['7', '007', '0.5']],
])('among ids, the filter %s keeps %j', async (text, kept) => {
  expect(await shown(['7', '007', 'A1', 'A01', '0.5', '0x10'], { filters: [{ column: 'v', text }] })).toEqual(kept);
});

test('a large table is paged, exported as on show, and follows an edit', async () => {
  const rows = Array.from({ length: 6000 }, (_, n) => `<e n="${n}" odd="${n % 2}" mod="${n % 3}" k="x${n % 1000}"/>`);
  const uri = server.open(`<r>\n${rows.join('\n')}</r>`);
  const view = {
    columns: ['@k', 'gone', '@n'],
    filters: [{ column: '@odd', text: '=1' }],
    search: 'x999',
    sort: [
      { column: '@mod', isDescending: false },
      { column: '@n', isDescending: true },
    ],
  };
  const page = await pageOf(uri, { view, offset: 1, limit: 2 });
  expect([page.total, page.shown, page.rows.map(({ cells }) => cells[0])]).toEqual([6000, 6, ['999', '4999']]);
  server.change(uri, 2, { start: { line: 1000, character: 0 }, end: { line: 1001, character: 0 } }, '');
  expect(await server.request('xen/exportTable', { uri, expression: '//e', view, delimiter: ';' })).toEqual({
    text: 'k;n\r\nx999;3999\r\nx999;4999\r\nx999;1999\r\nx999;5999\r\nx999;2999\r\n',
    count: 5,
  });
});

test('faults are named', async () => {
  expect((await pageOf(server.open('<r><e></r>'))).warning).toContain('not well-formed');
  expect((await pageOf(server.open('<e/>'), { added: ['a['] })).error.message).toContain('The column a[ fails');
});

describe('a cell', () => {
  async function cellIn(xml, column, added) {
    const uri = server.open(xml);
    const [{ place }] = (await pageOf(uri, { added })).rows;
    return { uri, place, ...(await server.request('xen/tableCell', { uri, expression: '//e', added, place, column })) };
  }

  test.each([
    ['<r><e a="1"/><e a="1"/></r>', '@a', '<r><e a="N"/><e a="1"/></r>'],
    ['<r xmlns="urn:d"><e><a><b>1</b></a></e></r>', 'a/b', '<r xmlns="urn:d"><e><a><b>N</b></a></e></r>'],
    ['<r><e><a k="1"/></e></r>', 'a', '<r><e><a k="1">N</a></e></r>'],
    ['<r><e k="1"/><e>2</e></r>', 'e', '<r><e k="1">N</e><e>2</e></r>'],
    ['<r><e><c/></e><e><c/></e></r>', 'a/@b', '<r><e><c/><a b="N"/></e><e><c/></e></r>'],
    ['<r><k>1</k><e/></r>', '../k', '<r><k>N</k><e/></r>', ['../k']],
  ])('in %s, %s is set', async (xml, column, expected, added) => {
    const { uri, path, isMissing } = await cellIn(xml, column, added);
    const operation = { kind: 'setValue', value: 'N', ensure: isMissing };
    const { edits } = await server.request('xen/edit', { uri, expression: path, dialect: 'xpath', operation });
    expect(applied(xml, edits)).toBe(expected);
  });

  test.each([
    ['<e><a>1</a><a>2</a></e>', 'a', ['<a>1</a>', '<a>2</a>']],
    ['<e><a>1<b/></a></e>', 'a', ['<a>1<b/></a>']],
    ['<e><a><b>1</b></a></e>', 'a', ['<a><b>1</b></a>']],
    ['<e><a>1<b>2</b></a></e>', 'a/b', ['<b>2</b>']],
    ['<e><a/></e>', '(text)', ['<e><a/></e>']],
    ['<e/>', '1 + 1', ['<e/>'], ['1 + 1']],
  ])('in %s, %s is selected but cannot be set', async (xml, column, selected, added) => {
    const { path, ranges } = await cellIn(xml, column, added);
    expect([path, ranges.map((range) => textIn(xml, range))]).toEqual([undefined, selected]);
  });

  test('is refused once its row has another extent', async () => {
    const { uri, place } = await cellIn('<r><e><a>1</a><a>1</a></e></r>', 'a');
    const at = { line: 0, character: '<r><e><a>1</a>'.length };
    server.change(uri, 2, { start: at, end: at }, '</e><e>');
    const moved = { ...place, end: place.end + '</e><e>'.length };
    const { error } = await server.request('xen/tableCell', { uri, expression: '//e', place: moved, column: 'a' });
    expect(error.message).toContain('The row has changed');
  });
});
