import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { runXen } from '../../support/cli.mjs';

const CLI = resolve('dist/cli.js');
const BOOKS = '<r xmlns:p="urn:p">\n  <b id="1">one\ntwo</b>\n  <p:b id="2">é</p:b>\n</r>\n';

let folder;
beforeEach(() => (folder = fs.mkdtempSync(join(tmpdir(), 'xen-cli-'))));
afterEach(() => fs.rmSync(folder, { recursive: true }));

function write(files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), content);
  }
}

const read = (name) => fs.readFileSync(join(folder, name));

const xen = (args, input = '') => runXen(args, input, folder);

const found = (stdout) => ({ stdout, stderr: '', status: 0 });
const failed = (message, status = 2) => ({ stdout: '', stderr: expect.stringContaining(message), status });

describe('xen query', () => {
  test.each([
    [['//@id'], '1\n2\n'],
    [['.b', '-'], 'one\\ntwo\n'],
    [['.b', '--raw'], 'one\ntwo\n'],
    [['/r/*', '-0'], 'one\ntwo\0é\0'],
    [['//p:b', '--xml'], '<p:b id="2">é</p:b>\n'],
    [['r.b', '--count'], '2\n'],
    [['//q:b', '--ns', 'x=y', '--ns', 'q=urn:p'], 'é\n'],
    [['//@id', '--paths', '--style', 'xenDot'], '.b.@id\n.p:b.@id\n'],
    [['//p:b', '-n'], '(standard input):4:3:é\n'],
    [['/b/@id', '--dialect', 'xen'], '1\n'],
    [['//b', '-q'], ''],
  ])('%j', (args, stdout) => {
    expect(xen(['query', ...args], BOOKS)).toEqual(found(stdout));
  });

  test('over several files, the one that comes closest explains an empty result', () => {
    write({ 'a.xml': '<r><other/></r>', 'b.xml': '<r><item/></r>' });
    expect(xen(['query', '//Item', '.'])).toMatchObject({
      stderr: expect.stringMatching(/^.*b\.xml: .*case.*\n.*Try: \/\/item\n$/),
      status: 1,
    });
  });

  test('over several files, a prefix is an error only if none knows it', () => {
    write({ 'a.xml': '<r/>', 'b.xml': BOOKS });
    expect(xen(['query', '//p:b', '.'])).toEqual(found('b.xml:é\n'));
    expect(xen(['query', '//q:b', '.'])).toEqual(failed('The prefix q'));
  });

  test('--json is one array, however many matches', () => {
    write({ 'a.xml': BOOKS, 'b.xml': '<r/>' });
    expect(JSON.parse(xen(['query', '/r/b/@id', '--json', '.']).stdout)).toEqual([
      { file: 'a.xml', kind: 'attribute', value: '1', line: 2, column: 6, path: '/r/b/@id' },
    ]);
    expect(xen(['query', '//none', '--json', 'b.xml'])).toMatchObject({ stdout: '[]\n', status: 1 });
  });

  test('takes files, folders and globs, and goes on after a bad file', () => {
    const xml = '<r>v</r>';
    write({
      'd/a.xml': xml,
      'd/e/b.SVG': xml,
      'd/c.txt': xml,
      'd/node_modules/n.xml': xml,
      'd/.git/g.xml': xml,
      '[x].xml': xml,
    });
    expect(xen(['query', '/r', 'd'])).toEqual(found(`${join('d', 'a.xml')}:v\n${join('d', 'e', 'b.SVG')}:v\n`));
    expect(xen(['query', '/r', '**/*.txt'])).toEqual(found('d/c.txt:v\n'));
    expect(xen(['query', '/r', '[x].xml'])).toEqual(found('v\n'));
    expect(xen(['query', '/r', '*.none'])).toEqual(failed('*.none: No XML file'));
    expect(xen(['query', '/r', 'gone.xml', '[x].xml'])).toEqual({
      stdout: '[x].xml:v\n',
      stderr: 'gone.xml: The file does not exist.\n',
      status: 2,
    });
  });

  test('answers alike whatever the encoding and the line ends', () => {
    const text = (encoding, eol) => `<?xml version="1.0" encoding="${encoding}"?>\n${BOOKS}`.replaceAll('\n', eol);
    write({
      'clean.xml': text('UTF-8', '\n'),
      'mac.xml': Buffer.from(text('ISO-8859-1', '\r'), 'latin1'),
      'windows.xml': Buffer.from(`\uFEFF${text('UTF-16', '\r\n')}`, 'utf16le'),
    });
    const items = JSON.parse(xen(['query', '//node() | //@*', '--json', '.']).stdout);
    const answer = (name) => items.filter(({ file }) => file === name).map((item) => ({ ...item, file: '' }));
    expect(answer('clean.xml')).toHaveLength(10);
    expect(answer('mac.xml')).toEqual(answer('clean.xml'));
    expect(answer('windows.xml')).toEqual(answer('clean.xml'));
  });

  test('explains an empty result and a bad expression, once', () => {
    write({ 'a.xml': '<r><book/></r>', 'b.xml': '<r><book/></r>' });
    expect(xen(['query', '//bok', 'a.xml'])).toEqual(failed('book', 1));
    const { stderr, status } = xen(['query', '//a[', '.']);
    expect([stderr.split('\n').slice(1), status]).toEqual([['  //a[', '      ^', ''], 2]);
  });

  test('broken XML is an error unless --recover is given', () => {
    write({ 'a.xml': '<r>\n <a>1</a>\n <b>\n</r>' });
    expect(xen(['query', '//a', 'a.xml'])).toEqual(failed('a.xml:3:2: '));
    expect(xen(['query', '//a', 'a.xml', '--recover'])).toEqual({ ...failed('a.xml:3:2: ', 0), stdout: '1\n' });
  });

  test('says where bytes are not valid', () => {
    expect(xen(['query', '/r'], Buffer.from('<r>\r\nab\xE9</r>', 'latin1'))).toEqual(failed('(standard input):2:3: '));
  });

  test('ends quietly when the reader closes the pipe', async () => {
    write({ 'a.xml': `<r>${'<a>a line of text</a>'.repeat(100_000)}</r>` });
    const child = spawn(process.execPath, [CLI, 'query', '//a', 'a.xml'], { cwd: folder });
    let stderr = '';
    child.stderr.on('data', (data) => (stderr += data));
    child.stdout.once('data', () => child.stdout.destroy());
    expect([(await once(child, 'close'))[0], stderr]).toEqual([0, '']);
  });
});

test('xen path', () => {
  write({ 'a.xml': BOOKS });
  expect(xen(['path', 'a.xml:2:7'])).toEqual(found('/r/b/@id\n'));
  expect(xen(['path', '2:7', '--style', 'xenDot'], BOOKS)).toEqual(found('.b.@id\n'));
  expect(xen(['path', 'a.xml:2:7', '--style', 'all']).stdout).toContain('xenSlash\t/b/@id\n');
  expect(xen(['path', 'a.xml:6:1'])).toEqual(failed('No node', 1));
  expect(xen(['path', 'a.xml:60:1'])).toEqual(failed('no line 60'));
  expect(xen(['path', 'a.xml'])).toEqual(failed('FILE:LINE:COLUMN'));
});

test('xen convert', () => {
  const selected = xen(['convert', 'ts-xen', '--select', '//p:b'], BOOKS);
  expect(selected).toEqual(found(expect.stringMatching(/^import [^]*elem\([^]*urn:p[^]*\n$/)));
  expect(selected.stdout).not.toContain('one');
  expect(xen(['convert', 'java-dom', '--program'], BOOKS).stdout).toContain('class BuildXml');
  expect(xen(['convert', 'ts-xen', '--select', '//none'], BOOKS)).toMatchObject({ stdout: '', status: 1 });
  expect(xen(['convert', 'ts-xen', '--select', 'count(/r)'], BOOKS)).toEqual(failed('not nodes'));
  expect(xen(['convert', 'ts-xen'], '<r>')).toEqual(failed('(standard input):1:'));
  expect(xen(['convert', 'cobol'], BOOKS)).toEqual(failed('ts-xen'));
});

describe('xen edit', () => {
  test.each([
    [['--set', ''], '<r><a></a></r>'],
    [['--set-attribute', 'k=a=b'], '<r><a k="a=b">1</a></r>'],
    [['--rename', 'b'], '<r><b>1</b></r>'],
    [['--remove'], '<r></r>'],
    [['--append', '<b/>'], '<r><a>1<b/></a></r>'],
    [['--insert-before', '<b/>'], '<r><b/><a>1</a></r>'],
    [['--insert-after', '<b/>'], '<r><a>1</a><b/></r>'],
    [['--replace', '<b/>'], '<r><b/></r>'],
    [['--create', 'b#i'], '<r><a>1<b id="i"/></a></r>'],
  ])('%j', (args, stdout) => {
    expect(xen(['edit', '//a', ...args], '<r><a>1</a></r>')).toEqual(found(stdout));
  });

  test('needs one operation and a file to change, and passes on a document without a match', () => {
    expect(xen(['edit', '/r'], '<r/>')).toEqual(failed('exactly one operation'));
    expect(xen(['edit', '/r', '--set', '1', '--set', '2'], '<r/>')).toEqual(failed('exactly one operation'));
    expect(xen(['edit', '/r', '--set', '1', '-i'], '<r/>')).toEqual(failed('needs a file'));
    expect(xen(['edit', '//none', '--remove'], '<r/>')).toMatchObject({ stdout: '<r/>', status: 1 });
  });

  const declared = (encoding, content) =>
    Buffer.from(`<?xml version="1.0" encoding="${encoding}"?>\r\n${content}`, 'latin1');
  const utf16 = (text) => Buffer.from(`\uFEFF<r>é<a>${text}</a></r>`, 'utf16le');

  test.each([
    ['UTF-8 with a mark', (text) => Buffer.from(`\uFEFF<r>é<a>${text}</a></r>`), 'é€日'],
    ['UTF-16LE', utf16, 'é€日'],
    ['UTF-16BE', (text) => utf16(text).swap16(), 'é€日'],
    ['ISO-8859-1', (text) => declared('ISO-8859-1', `<r>\xE9<a>${text}</a></r>`), '\xE9&#x20AC;&#x65E5;'],
    ['windows-1252', (text) => declared('windows-1252', `<r>\x93\x81<a>${text}</a></r>`), '\xE9\x80&#x65E5;'],
    // 87 90 and 81 E0 spell one character.
    [
      'Shift_JIS',
      (text) => declared('Shift_JIS', `<r>\x87\x90\x81\xE0<a>${text}</a>\x87\x90</r>`),
      '&#xE9;&#x20AC;\x93\xFA',
    ],
    ['CDATA', (text) => declared('US-ASCII', `<a><![CDATA[${text}]]></a>`), ']]>&#xE9;&#x20AC;&#x65E5;<![CDATA['],
  ])('--in-place keeps %s', (_, file, written) => {
    write({ 'a.xml': file('old') });
    expect(xen(['edit', '//a', 'a.xml', '--set', 'é€日', '--in-place'])).toEqual(found(''));
    expect(read('a.xml').toString('latin1')).toBe(file(written).toString('latin1'));
  });

  test('a refusal leaves the file alone', () => {
    write({ 'a.xml': declared('ISO-8859-1', '<a/>') });
    expect(xen(['edit', '//a', 'a.xml', '--rename', '日', '-i'])).toEqual(failed('a name cannot hold'));
    expect(read('a.xml')).toEqual(declared('ISO-8859-1', '<a/>'));
  });

  test('--in-place keeps the file itself, its links and its permissions', () => {
    write({ 'real/a.xml': '<r/>' });
    const real = join(folder, 'real/a.xml');
    fs.chmodSync(real, 0o664);
    fs.symlinkSync(real, join(folder, 'link.xml'));
    const { mode, ino } = fs.statSync(real);
    expect(xen(['edit', '/r', 'link.xml', 'real', '--append', '<a/>', '-i'])).toEqual(found(''));
    expect(read('real/a.xml').toString()).toBe('<r><a/></r>');
    expect(fs.lstatSync(join(folder, 'link.xml')).isSymbolicLink()).toBe(true);
    expect(fs.statSync(real).mode).toBe(mode);
    expect(fs.statSync(real).ino).toBe(ino);
    expect(fs.readdirSync(dirname(real))).toEqual(['a.xml']);
  });
});

test('help, version and misuse', () => {
  expect(xen(['--version'])).toEqual(found(`${JSON.parse(fs.readFileSync('package.json', 'utf8')).version}\n`));
  expect(xen(['query', '--help'])).toEqual(found(expect.stringContaining('--recover')));
  expect(xen([])).toEqual(failed('Usage: xen'));
  expect(xen(['query', '/r', '--jsno'])).toEqual(failed('Did you mean --json?'));
  expect(xen(['query', '/r', '--json', '--xml'])).toEqual(failed('cannot be used with'));
  expect(xen(['query', '/r'])).toEqual(failed('empty'));
});

describe('a folder that is large enough for several threads', () => {
  const names = Array.from({ length: 12 }, (_, n) => `f${String(n).padStart(2, '0')}.xml`);
  const content = (name) => `<r id="${name}">${'<pad/>'.repeat(40_000)}</r>`;
  beforeEach(() => write({ ...Object.fromEntries(names.map((name) => [name, content(name)])), 'f05x.xml': '<r>' }));

  test('is answered in order, and a broken file is named', () => {
    const { stdout, stderr, status } = xen(['query', '/r/@id', '.']);
    expect(stdout).toBe(names.map((name) => `${name}:${name}\n`).join(''));
    expect([stderr, status]).toEqual([expect.stringMatching(/^f05x.xml:1:\d+: [^\n]+\n$/), 2]);
    expect(JSON.parse(xen(['query', '/r/@id', '.', '--json']).stdout).map(({ value }) => value)).toEqual(names);
  });

  test('is edited in place', () => {
    expect(xen(['edit', '/r/@id', '.', '--set', 'x', '-i']).status).toBe(2);
    for (const name of names) expect(read(name).toString() === content('x'), name).toBe(true);
  });
});

test.each(['-Verbose', '-V', '--version', '-h', '--help', '-i', '--'])('the value %s is no option', (value) => {
  expect(xen(['edit', '//a', '--set', value], '<a>1</a>')).toEqual(found(`<a>${value}</a>`));
});

test('a command still prints the version', () => {
  expect(xen(['query', '-V'])).toEqual(found(xen(['--version']).stdout));
});

test('a file with several names is edited once', () => {
  write({ 'a.xml': '<r/>' });
  fs.linkSync(join(folder, 'a.xml'), join(folder, 'A2.xml'));
  expect(xen(['edit', '/r', 'a.xml', 'A2.xml', join(folder, 'a.xml'), '--append', '<n/>', '-i'])).toEqual(found(''));
  expect(String(read('a.xml'))).toBe('<r><n/></r>');
});

test.each([
  ['Copy (2)/*.xml', ['Copy (2)/a (1).xml', 'Copy (2)/b.xml']],
  ['**/* (1).xml', ['Copy (2)/a (1).xml']],
  ['*/+(b).xml', ['Copy (2)/b.xml']],
  ['*/a [(]1[)].xml', ['Copy (2)/a (1).xml']],
  ['*/*(1).xml', ['Copy (2)/a (1).xml']],
  ['[old]/*.xml', ['[old]/c.xml']],
  ['./{a,b}/../{a,b}/?.xml', ['{a,b}/d.xml']],
  ['[op]/@(e|f).xml', ['o/e.xml']],
])('the glob %s', (glob, expected) => {
  const names = ['Copy (2)/a (1).xml', 'Copy (2)/b.xml', 'Copy 2/x.xml', '[old]/c.xml', '{a,b}/d.xml', 'o/e.xml'];
  write(Object.fromEntries(names.map((name) => [name, '<r/>'])));
  expect(xen(['query', '-l', '/r', glob])).toEqual(found(expected.map((name) => `${name}\n`).join('')));
});

describe('xen format', () => {
  const [FLAT, INDENTED] = ['<r><a>1</a></r>\n', '<r>\n  <a>1</a>\n</r>\n'];

  test.each([
    [[], FLAT, INDENTED],
    [['--indent', '1'], INDENTED, '<r>\n <a>1</a>\n</r>\n'],
    [['--indent', 'tab'], FLAT.replace('\n', '\r\n'), '<r>\r\n\t<a>1</a>\r\n</r>\r\n'],
    [['--minify'], INDENTED, FLAT.trim()],
    [[], '<p:a/><p:a/>', '<p:a/>\n<p:a/>'],
  ])('%j on %j', (args, input, output) => expect(xen(['format', ...args], input)).toEqual(found(output)));

  test('--check names the files that --in-place changes', () => {
    write({ 'a.xml': FLAT, 'b.xml': INDENTED });
    expect(xen(['format', '--check', '.'])).toEqual({ stdout: 'a.xml\n', stderr: '', status: 1 });
    expect(String(read('a.xml'))).toBe(FLAT);
    expect(xen(['format', '-i', '.'])).toEqual(found(''));
    expect(String(read('a.xml'))).toBe(INDENTED);
    expect(xen(['format', '--check', '.'])).toEqual(found(''));
  });

  test('refuses broken XML and a wrong indentation', () => {
    expect(xen(['format'], '<r><a></r>')).toEqual(failed('(standard input):1:'));
    expect(xen(['format', '--indent', 'x'], FLAT)).toEqual(failed('--indent takes'));
  });

  test('warns when it, or an edit, changes a signed document', () => {
    const signed = '<r><s:Signature xmlns:s="http://www.w3.org/2000/09/xmldsig#"/></r>';
    for (const args of [['format'], ['edit', '/r', '--set-attribute', 'k=1']]) {
      expect(xen(args, signed)).toMatchObject({ stderr: expect.stringContaining('no longer verify'), status: 0 });
    }
    expect(xen(['format', '--minify'], signed)).toEqual(found(signed));
  });
});

test('--var gives a variable its value, and one without a value is named once', () => {
  write({ 'a.xml': BOOKS, 'b.xml': BOOKS });
  expect(xen(['query', '//*[@id = $id]', 'a.xml', '--var', 'id=2'])).toEqual(found('é\n'));
  const { stderr, status } = xen(['query', '//*[@id = $id]', '.']);
  expect([stderr.match(/\$id has no value/g).length, status]).toEqual([1, 2]);
});
