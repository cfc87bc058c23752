// What the command says beside an answer that could mislead.
import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { runXen } from '../../support/cli.mjs';
import { folderWith } from '../../support/folders.mjs';

const CLI = resolve('dist/cli.js');
const containing = (text) => expect.stringContaining(text);
const query = (expression, files, ...rest) => runXen(['query', expression, '.', ...rest], '', folderWith(files).root);

test("a pipe gets the standard's digits, and one hint for all files", () => {
  const prices = '<r><p>1.10</p><p>2.20</p></r>';
  const { stdout, stderr } = query('sum(//p)', { 'a.xml': prices, 'b.xml': prices }, '--no-filename');
  expect(stdout).toBe('3.3000000000000003\n'.repeat(2));
  expect(stderr).toMatch(/^a\.xml: [^\n]*3\.3000000000000003 stands for 3\.3\. [^\n]*xs:decimal[^\n]*\n$/);
});

test('NaN is explained even if other files have a total', () => {
  expect(query('sum(//p)', { 'a.xml': '<p>1</p>', 'b.xml': '<r>\n<p>n/a</p></r>' }).stderr).toBe(
    'b.xml: The answer is NaN, since "n/a" on line 2 is not a number.\n',
  );
});

test("a folder's hint comes from the file that is closest to the expression", () => {
  const files = {
    'a.xml': '<p><dependencies/></p>',
    'b.xml': '<p><dependencies><dependency><version>1</version></dependency></dependencies></p>',
    'c.xml': '<p><dependencies/></p>',
  };
  expect(query("//dependency[version='9999']", files).stderr).toMatch(/^b\.xml: Nothing passes \[version='9999'\]/);
  expect(query('//dependency/verison', files).stderr).toMatch(/^b\.xml: .*\nTry: \/\/dependency\/version\n$/);
});

test('a name that another file has is not corrected', () => {
  const files = { 'a.xml': '<r><order><items/></order></r>', 'b.xml': '<r><item/></r>' };
  expect(query('//order/item', files)).toMatchObject({ status: 1, stderr: containing('No file has a match') });
});

test('neither a function nor a string counts as a name', () => {
  const files = { 'a.xml': '<r><item><name>Title</name></item></r>', 'b.xml': '<r><count/><title/></r>' };
  expect(query('count(//itme)', files).stderr).toContain('Try: count(//item)');
  expect(query('//item[name="title"]', files).stderr).toContain("Try: //item[name='Title']");
});

test('a file that knows what was meant is preferred, even if that finds nothing either', () => {
  const files = { 'a.xml': '<d><s>compile</s><o/></d>', 'b.xml': '<r><d><s>test</s></d><o/></r>' };
  expect(query('//d[s="tset"]/o/x', files).stderr).toMatch(
    /^b\.xml: .*Did you mean 'test'\?\nb\.xml: .*nothing either/,
  );
});

test('the relationships of an Office document are found', () => {
  const files = { '_rels/.rels': '<r/>', 'xl/_rels/workbook.xml.rels': '<r/>', '.git/a.rels': '<r/>' };
  expect(query('/r', files, '-l').stdout).toBe('_rels/.rels\nxl/_rels/workbook.xml.rels\n');
});

test.each([
  ["'//a'", {}, 'cmd.exe'],
  ["'.a'", {}, 'cmd.exe'],
  ["'//a[@b", {}, 'cmd.exe'],
  ['/a', { MSYSTEM: 'MINGW64' }, 'MSYS_NO_PATHCONV=1'],
  ['C:/Program Files/Git/r/a', { MSYSTEM: 'MINGW64' }, 'MSYS_NO_PATHCONV=1'],
  ['/a', { MSYSTEM: 'MINGW64', MSYS_NO_PATHCONV: '1' }, undefined],
  ['//a', { MSYSTEM: 'MINGW64' }, undefined],
  ["'a/b' != 'c'", {}, undefined],
  ["'a'", {}, undefined],
])('the expression %s from a shell with %j', (expression, env, hint) => {
  const options = { env, input: '<r><a>1</a></r>', encoding: 'utf8' };
  expect(spawnSync(process.execPath, [CLI, 'query', expression], options).stderr).toEqual(hint ? containing(hint) : '');
});

test('elements that are dropped from a select are named', () => {
  const page = (content) => `<!DOCTYPE html>\n<select><option title="<i>">${content}</option><!-- <u> --></select>`;
  expect(runXen(['query', 'count(//option)'], page('<img src=a><span>A</span>')).stderr).toContain(
    'leaves out <img>, <span> inside <select>, as on line 2',
  );
  expect(runXen(['convert', 'groovy-markup'], page('<span>A</span>')).stderr).toContain('Inside <select>');
  expect(runXen(['query', 'count(//option)'], page('A')).stderr).toBe('');
  expect(runXen(['query', 'count(//body)'], page('<img src=a>')).stderr).toBe('');
});

test('a page with too many tags is refused by a stated limit', () => {
  expect(runXen(['query', '--html', '//a'], '<br>'.repeat(1_500_001))).toMatchObject({
    status: 2,
    stderr: containing('limit of 1,500,000 start tags'),
  });
});

test.each([
  [
    '<r xmlns="urn:d" xmlns:a="urn:a"><a:x/></r>',
    '//a:x',
    'y',
    'a:x on line 1 from the namespace urn:a to the namespace urn:d',
  ],
  ['<r xmlns="urn:d" xmlns:a="urn:a" a:k="1"/>', '//@a:k', 'k', 'from the namespace urn:a to no namespace'],
  ['<r xmlns:a="urn:a"><x/><x/></r>', '//x', 'a:x', '1 more match changes too'],
  ['<r xmlns="urn:a" xmlns:a="urn:a"><a:x/></r>', '//a:x', 'y', undefined],
  ['<r xmlns="urn:d" k="1"/>', '//@k', 'j', undefined],
])('in %s, renaming %s to %s', (xml, expression, name, warning) => {
  const { status, stderr } = runXen(['edit', expression, '--rename', name], xml);
  expect([status, stderr]).toEqual([0, warning ? containing(warning) : '']);
});

test('a computed value with a rounding error is named', () => {
  const warningOf = (expression) => runXen(['edit', '//p', '--set-from', expression], '<p>1.1</p>').stderr;
  expect(warningOf('. * 1.1')).toContain('1.2100000000000002 on line 1');
  expect(['round(. * 1.1)', 'xs:decimal(.) * 1.1'].map(warningOf)).toEqual(['', '']);
});

test('an element that HTML implies is skipped, and the rest of the page is edited', () => {
  const page = (attribute) => `<!DOCTYPE html><table><tr><td>1</table><table><tbody${attribute}><tr><td>2</table>`;
  expect(runXen(['edit', '//tbody', '--set-attribute', 'k=v'], page(''))).toEqual({
    status: 0,
    stdout: page(' k="v"'),
    stderr: expect.stringMatching(/1 match is skipped.*tbody on line 1/),
  });
});
