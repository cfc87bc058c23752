// What differs on Windows: drive letters, backslashes, a disk that ignores case, and files held open.
// It needs only Node and the built project, so it also runs on a real Windows: node --test on-windows.mjs
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { after, test } from 'node:test';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { runXen } from '../../support/cli.mjs';
import { startServer } from '../../support/server.mjs';
import { zipOf } from '../../support/zip.mjs';

assert.equal(process.platform, 'win32');

const ROOT = fs.mkdtempSync(join(tmpdir(), 'xen-'));
const PROJECT = join(ROOT, 'Proj');
/** libuv's flag for a handle that shares the file with no other. */
const EXCLUSIVE = 0x10000000;
const FILES = {
  'Proj/top.xml': '<r>top</r>',
  'Proj/Data/a.xml': '<r>a</r>',
  'Proj/Data/B.XML': '<r>b</r>',
  'Proj/Data/Sub/c.xml': '<r>c</r>',
  'Program Files (x86)/App [1]/app.xml': '<r>app</r>',
  'Edit/é 日本.xml': '<r>\r\n\t<a>é</a>\r\n</r>\r\n',
  'Jobs/Old/shop.xml': '<shop at="1">\r\n  <book id="a"><price>7</price></book>\r\n</shop>\r\n',
  'Jobs/New/shop.xml': '\uFEFF<shop at="2"><book id="a"><price>8</price></book></shop>',
  'Jobs/rules.xenq': '\uFEFFsource: new\\*.XML\r\n# Too dear\r\nforbid: //price[. > 7]\r\n',
  'Jobs/report.xq': '\uFEFF<was>{\r\n  data(doc("Old\\shop.xml")//price)\r\n}</was>\r\n',
  'Jobs/book.xlsx': zipOf({ 'xl/workbook.xml': '<r>part</r>' }),
  'Edit/turns.xml': '<r>0</r>',
  'Edit/held.xml': '<r>held</r>',
  'Edit/locked.xml': '<r>locked</r>',
  ...Object.fromEntries([1, 2, 3, 4].map((n) => [`Large/${n}.xml`, `<r>${'<a>x</a>'.repeat(100_000)}</r>`])),
};
for (const [name, text] of Object.entries(FILES)) {
  fs.mkdirSync(dirname(join(ROOT, name)), { recursive: true });
  fs.writeFileSync(join(ROOT, name), text);
}
after(() => fs.rmSync(ROOT, { recursive: true, force: true }));

const xen = (...args) => runXen(args, '', PROJECT);
const valuesIn = (...inputs) =>
  xen('query', '--no-filename', '/r', ...inputs)
    .stdout.split('\n')
    .filter(Boolean)
    .sort();

test('a glob takes backslashes, and ignores case', () => {
  assert.deepEqual(valuesIn('Data\\*.xml'), ['a', 'b']);
  assert.deepEqual(valuesIn('data\\**\\*.XML'), ['a', 'b', 'c']);
  assert.deepEqual(valuesIn('d*\\sub\\*.xml'), ['c']);
  assert.deepEqual(valuesIn('.\\Data'), ['a', 'b', 'c']);
});

test('a glob may be absolute, in any case, on a share, or relative to a drive', () => {
  assert.deepEqual(valuesIn(join(PROJECT, '*.xml').toLowerCase()), ['top']);
  assert.deepEqual(valuesIn(join(PROJECT, '*.xml').slice('C:'.length)), ['top']);
  assert.deepEqual(valuesIn(`${PROJECT.slice(0, 'C:'.length)}*.xml`), ['top']);
  assert.deepEqual(valuesIn(join(PROJECT, '*.xml').replace('C:', '\\\\localhost\\C$')), ['top']);
  assert.deepEqual(valuesIn(`\\\\?\\${join(PROJECT, '*.xml')}`), ['top']);
  assert.deepEqual(valuesIn(`\\\\?\\${join(PROJECT, 'top.xml')}`), ['top']);
});

test('brackets are part of a name', () => {
  assert.deepEqual(valuesIn(join(ROOT, 'Program Files (x86)\\**\\*.xml')), ['app']);
  assert.deepEqual(valuesIn('..\\Program Files (x86)\\App [1]\\*.xml'), ['app']);
  assert.deepEqual(valuesIn('..\\Program * (x86)\\*\\*.xml'), ['app']);
});

test('threads share a large folder', () => {
  assert.equal(xen('query', '--no-filename', 'count(//a)', '..\\Large').stdout, '100000\n'.repeat(4));
});

test('a file under two spellings is edited once, and keeps its line ends', () => {
  const result = xen('edit', '/r', '--append', '<b/>', '-i', '..\\Edit\\é 日本.xml', '..\\EDIT\\É 日本.XML');
  assert.equal(result.status, 0, result.stderr);
  assert.equal(fs.readFileSync(join(ROOT, 'Edit/é 日本.xml'), 'utf8'), '<r>\r\n\t<a>é</a>\r\n\t<b/>\r\n</r>\r\n');
  assert.deepEqual(
    fs.readdirSync(join(ROOT, 'Edit')).filter((name) => !name.endsWith('.xml')),
    [],
  );
});

test('edits of one file take turns', async () => {
  const file = join(ROOT, 'Edit/turns.xml');
  const cli = fileURLToPath(new URL('../../../dist/cli.js', import.meta.url));
  const slowIncrement = '. + 1 + 0 * count((1 to 500000)[. mod 7 = 0])';
  const edit = () =>
    promisify(execFile)(process.execPath, [cli, 'edit', '/r', '--set-from', slowIncrement, '-i', file]);
  await Promise.all([edit(), edit(), edit()]);
  assert.equal(fs.readFileSync(file, 'utf8'), '<r>3</r>');
});

test('a file that another program holds open is named as such', (context) => {
  const held = join(ROOT, 'Edit/held.xml');
  const handle = fs.openSync(held, fs.constants.O_RDWR | EXCLUSIVE);
  context.after(() => fs.closeSync(handle));
  assert.match(xen('query', '/r', held).stderr, /Another program has the file open/);
  assert.match(xen('edit', '/r', '--set', 'x', '-i', held).stderr, /Another program has the file open/);
});

test('a file that another program merely reads can be edited', (context) => {
  const read = join(ROOT, 'Edit/locked.xml');
  const handle = fs.openSync(read, 'r');
  context.after(() => fs.closeSync(handle));
  assert.equal(xen('edit', '/r', '--set', 'x', '-i', read).stderr, '');
  assert.equal(fs.readFileSync(read, 'utf8'), '<r>x</r>');
});

test('the server reads a sheet with backslashes, and finds unsaved text under any spelling', async (context) => {
  const server = await startServer({ capabilities: { textDocument: { inlayHint: {} } } });
  context.after(() => server.stop());
  // VS Code writes the drive in lower case, and escapes its colon.
  const uriOf = (name) =>
    pathToFileURL(join(PROJECT, name)).href.replace(
      /(?<=^file:\/\/\/)(\w):/,
      (_, drive) => `${drive.toLowerCase()}%3A`,
    );
  server.open('<r><unsaved/></r>', { uri: uriOf('Data/a.xml') });
  const sheet = server.open('source: data\\*.xml\n//unsaved', { uri: uriOf('q.xenq'), languageId: 'xen-sheet' });
  const range = { start: { line: 0, character: 0 }, end: { line: 9, character: 0 } };
  const hints = await server.request('textDocument/inlayHint', { textDocument: { uri: sheet }, range });
  assert.deepEqual(
    hints.map(({ label }) => label),
    ['2 files', '→ 1 match in 1 file: <unsaved>'],
  );
  const { uris } = await server.request('xen/findFiles', { folder: uriOf('Data') });
  const { files } = await server.request('xen/queryFiles', { uris, expression: '//unsaved' });
  assert.deepEqual(files.map(({ total, error }) => error ?? total).sort(), [0, 0, 1]);
});

test('Export writes a file, and names a program that holds it open', async (context) => {
  const server = await startServer();
  context.after(() => server.stop());
  const target = join(ROOT, 'out.txt');
  const uris = [pathToFileURL(join(PROJECT, 'top.xml')).href];
  const save = () =>
    server.request('xen/export', { uris, expression: '/r', format: 'values', target: pathToFileURL(target).href });
  assert.equal((await save()).error, undefined);
  assert.match(fs.readFileSync(target, 'utf8'), /^top\r?\n$/);
  const handle = fs.openSync(target, fs.constants.O_RDWR | EXCLUSIVE);
  context.after(() => fs.closeSync(handle));
  assert.match((await save()).error.message, /Another program has the file open/);
});

test('a query reads other files by any spelling of their paths, and asks them together', () => {
  const path = join(PROJECT, 'Data', 'a.xml');
  const docs = ['Data\\a.xml', 'data/A.XML', path, pathToFileURL(path).href].map((name) => `doc("${name}")`);
  const printed = (...args) => xen('query', ...args).stdout;
  assert.equal(printed(`count(${docs.join(' | ')}), string-join(collection("Data"))`, 'top.xml'), '1\nbca\n');
  assert.equal(printed('--together', 'count(/r) || doc("a.xml")', 'Data'), '3a\n');
});

const job = (...args) => runXen(args, '', join(ROOT, 'Jobs'));

test('summary, JSON and CSV read a folder or a file with CRLF', () => {
  const price = JSON.parse(job('summary', '--json', 'Old', '.\\New').stdout).at(-1);
  assert.deepEqual([price.path, price.count, price.type], ['/shop/book/price', 2, 'integer']);
  assert.equal(JSON.parse(job('convert', 'json', 'Old\\shop.xml').stdout).shop.book.price, '7');
  assert.equal(job('query', '--csv', '//book', 'Old\\shop.xml').stdout, 'id,price\r\na,7\r\n');
});

test('diff takes no line end or byte-order mark for a difference', () => {
  const { status, stdout } = job('diff', '--json', '--ignore', '//@at', 'Old\\shop.xml', 'New\\shop.xml');
  assert.deepEqual([status, JSON.parse(stdout).map(({ right }) => right.value)], [1, ['8']]);
});

test('check reads a sheet as Notepad saves it, and SARIF names the file with slashes', () => {
  const { status, stdout } = job('check', 'rules.xenq');
  assert.equal(status, 1);
  assert.match(stdout, /^new[\\/]shop\.xml:1:27: Too dear\n$/i);
  const [{ locations }] = JSON.parse(job('check', '--format', 'sarif', 'rules.xenq').stdout).runs[0].results;
  assert.match(locations[0].physicalLocation.artifactLocation.uri, /^new\/shop\.xml$/i);
});

test('a query file reads a document beside it, and a query reads an archive', () => {
  assert.equal(xen('query', '--xml', '--file', '..\\Jobs\\report.xq', 'top.xml').stdout, '<was>7</was>\n');
  assert.deepEqual(valuesIn('..\\Jobs\\book.xlsx'), ['part']);
  assert.deepEqual(valuesIn('..\\Jobs\\book.xlsx!\\xl\\workbook.xml'), ['part']);
});

test('generated classes and tests work with a path that has backslashes', () => {
  assert.match(
    job('convert', 'java-dom', '--classes', 'Old\\shop.xml').stdout,
    /record Book\(String id, BigDecimal price\)/,
  );
  assert.match(job('assertions', 'junit', 'Old\\shop.xml').stdout, /new File\("Old(\/|\\\\)shop\.xml"\)/);
});
