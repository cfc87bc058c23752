// Files as people find them, through the command.
import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { runXen } from '../../support/cli.mjs';
import { folderWith } from '../../support/folders.mjs';

describe.each([
  ['<?xml version="1.0" encoding="utf-16"?><r><a>é</a><b/></r>', 'utf-16'],
  ['\n <?xml version="1.0"?><r><a>é</a><b/></r>', 'declaration'],
  ['<r><a>&eacute;</a><b c="&nbsp;"/></r>', '&eacute;'],
])('the slip in %j', (xml, cause) => {
  const warnsOnce = (stdout) => ({ stdout, stderr: expect.stringMatching(`^[^\\n]*${cause}[^\\n]*\\n$`), status: 0 });

  test('stops no command', () => {
    expect(runXen(['query', '//a'], xml)).toEqual(warnsOnce('é\n'));
    expect(runXen(['convert', 'groovy-markup'], xml)).toEqual(warnsOnce(expect.stringContaining("a('é')")));
    expect(runXen(['path', `${xml.split('\n').length}:${xml.split('\n').at(-1).indexOf('<b') + 2}`], xml)).toEqual(
      warnsOnce('/r/b\n'),
    );
  });

  test('outlasts an edit and a format', () => {
    expect(runXen(['edit', '//b', '--rename', 'z'], xml)).toEqual(warnsOnce(xml.replace('<b', '<z')));
    const formatted = runXen(['format'], xml);
    expect(formatted).toEqual(warnsOnce(expect.stringContaining('\n  <a>')));
    expect(runXen(['format', '--minify'], formatted.stdout).stdout).toBe(xml);
  });
});

test('an edit brings no slip into a sound document', () => {
  expect(runXen(['edit', '/r', '--append', '<a>&nbsp;</a>'], '<r/>')).toMatchObject({ stdout: '', status: 2 });
});

test('--encoding serves reading and writing, and must be known', () => {
  const { root, path } = folderWith({ 'a.xml': Buffer.from('<a>caf\x82</a>', 'latin1') });
  expect(
    runXen(['edit', '/a', 'a.xml', '-i', '--encoding', 'IBM850', '--set-from', 'concat(., "é€")'], '', root).status,
  ).toBe(0);
  expect(readFileSync(path('a.xml'), 'latin1')).toBe('<a>caf\x82\x82&#x20AC;</a>');
  expect(runXen(['query', '/a', '--encoding', 'klingon'], '<a/>').stderr).toBe(
    'xen: The encoding klingon is not supported.\n',
  );
});

describe('gzip', () => {
  test('is found in folders, read from a pipe, and stays compressed with its name', () => {
    const plain = gzipSync('<r>1</r>');
    const named = Buffer.concat([plain.subarray(0, 10), Buffer.from('a.xml\0'), plain.subarray(10)]).fill(8, 3, 4);
    const { root, path } = folderWith({ 'a.xml.gz': named, 'b.svgz': gzipSync('<r>2</r>'), 'c.tar.gz': plain });
    expect(runXen(['query', '/r', '.'], '', root).stdout).toBe('a.xml.gz:1\nb.svgz:2\n');
    expect(runXen(['edit', '/r', '--set', '3'], plain).stdout).toBe('<r>3</r>');
    runXen(['edit', '/r', 'a.xml.gz', '--set', '3', '-i'], '', root);
    const edited = readFileSync(path('a.xml.gz'));
    expect(gunzipSync(edited).toString()).toBe('<r>3</r>');
    expect(edited.subarray(0, 16)).toEqual(named.subarray(0, 16));
  });

  test('that is cut off or too large is refused', () => {
    expect(runXen(['query', '/r'], gzipSync('<r>1</r>').subarray(0, 15)).stderr).toContain('gzip, but damaged');
    const member = gzipSync(Buffer.alloc(2 ** 24, ' '));
    expect(runXen(['query', '/r'], Buffer.concat(Array(100).fill(member))).stderr).toContain('limit of 256 MB');
  });
});

test('a folder is searched for HTML only when asked', () => {
  const { root } = folderWith({ 'a.xml': '<p>x</p>', 'b.html': '<p>h<p>i' });
  expect(runXen(['query', '//p', '.'], '', root).stdout).toBe('a.xml:x\n');
  expect(runXen(['query', '//p', '.', '--html'], '', root).stdout).toBe('b.html:h\nb.html:i\n');
  expect(runXen(['format', 'b.html', '--recover'], '', root)).toMatchObject({ stdout: '', status: 2 });
});

test('a log needs --recover, and the error says so', () => {
  const log = 'got <a>1</a>\ngot <a>2</a>\n';
  expect(runXen(['query', '/a'], log)).toMatchObject({ stderr: expect.stringContaining('--recover'), status: 2 });
  expect(runXen(['query', '/a', '--recover'], log)).toMatchObject({ stdout: '1\n2\n', status: 0 });
});

test('--csv joins the columns of all files, and guards formulas', () => {
  const { root } = folderWith({ 'a.xml': '<b id="1"><t>=x</t></b>', 'b.xml': '<b><u>2,3</u></b>' });
  expect(runXen(['query', '--csv', '//b', '.'], '', root).stdout).toBe(
    '(file),id,t,u\r\na.xml,1,\'=x,\r\nb.xml,,,"2,3"\r\n',
  );
  expect(runXen(['query', '--csv', '//z', '.'], '', root)).toMatchObject({ stdout: '', status: 1 });
});

test('--ensure succeeds without a match, and needs a value to set', () => {
  expect(runXen(['edit', '/r/a', '--ensure', '--set', '1'], '<r/>')).toEqual({
    stdout: '<r><a>1</a></r>',
    stderr: '',
    status: 0,
  });
  expect(runXen(['edit', '/x/a', '--ensure', '--set', '1'], '<r/>')).toMatchObject({ stdout: '<r/>', status: 1 });
  expect(runXen(['edit', '/r/a', '--ensure', '--remove'], '<r/>').stderr).toContain('--ensure goes with');
});

test('a doctype with an internal subset is not a sign of HTML', () => {
  expect(runXen(['query', '/html'], '<!DOCTYPE html [<!ELEMENT html ANY>]><html><% %></html>').status).toBe(2);
});

test("a page's unknown charset is passed over, and the advice for its bytes is HTML's", () => {
  expect(runXen(['query', '--html', '//p'], '<meta charset=none><p>é').stdout).toBe('é\n');
  expect(runXen(['query', '--html', '//p'], Buffer.from('<p>é', 'latin1')).stderr).toContain('<meta charset=');
});

test('a large file is edited from its own bytes, printed or in place', () => {
  const page = (value) =>
    `\uFEFF<r>${`<a k="${value}">é😀</a>\r\n${'<b>日本</b>'.repeat(90)}`.repeat(8000)}${' '.repeat(2 ** 21)}</r>`;
  const { root, read } = folderWith({ 'a.xml': page('1') });
  expect(runXen(['edit', '//@k', 'a.xml', '--set', 'ü'], '', root).stdout === page('ü')).toBe(true);
  runXen(['edit', '//@k', 'a.xml', '--set', 'ü', '-i'], '', root);
  expect(read('a.xml') === page('ü')).toBe(true);
});

test('a node that parse-xml has made is printed as XML and as a row', () => {
  const xml = '<r>&lt;Rows xmlns:n="urn:n">&lt;Row n:id="1">&lt;Name>A&lt;/Name>&lt;/Row>&lt;/Rows></r>';
  const printed = (expression, ...flags) => runXen(['query', `parse-xml(/r)${expression}`, ...flags], xml).stdout;
  expect(printed('//Row')).toBe('A\n');
  expect(printed('//Row', '--xml')).toBe('<Row n:id="1"><Name>A</Name></Row>\n');
  expect(printed('//Row', '--csv')).toBe('n:id,Name\r\n1,A\r\n');
  expect(printed('//Row[namespace::n]', '--csv')).toBe('n:id,Name\r\n1,A\r\n');
  expect(printed('//@*', '--xml')).toBe('n:id="1"\n');
  expect(runXen(['convert', 'groovy-markup', '--select', 'parse-xml(/r)//Name'], xml).stdout).toContain("Name('A')");
});
