// XML as people find it: in pages, logs, strings and compressed files.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { resultsOf } from '../support/results.mjs';
import { useVSCode } from '../support/vscode.mjs';

const order = (qty) => `09:0${qty} <main> INFO got <order><qty>${qty}</qty></order>\n`;
const PAGE = '<ul>\n<li>one<br>\n<li>two\n</ul>\n';
const map = (lead) => gzipSync(`<map>\n${lead}  <url>é1</url>\n  <url>é2</url>\n</map>\n`);

const code = useVSCode({
  files: {
    'page.html': PAGE,
    'sound.html': '<table><tr><td>a</td></tr></table>',
    'app.log': `${[1, 2, 3].map(order).join('')}09:04 <main> WARN bad <order id="4"><qty>4</qty><note>cut`,
    'feed.xml': '<feed xmlns:f="urn:f"><f:n k="a">1&nbsp;</f:n><f:n k="b">7</f:n></feed>',
    'A.java': 'String path =\n"//f:n[@k=\\"b\\"]";\nString xml = "<a k=\\"1\\">"\n  + "<b/></a>";\n',
    'a.xsl': `<x:if xmlns:x="http://www.w3.org/1999/XSL/Transform" xmlns:p="urn:f"\ntest="//p:n[. &gt; 5]"\n/>`,
    'a.groovy': 'def all = feed.n // every one\nall.size()\n',
    'cut.txt': '<r><a>1</a><b><c>2</c><d',
    'one.config': '<config>\n  <n>1</n>\n</config>\n',
    'two.config': '<config>\n  <n>5</n>\n</config>\n',
    'map.xml.gz': map(''),
    'logo.svgz': gzipSync('<svg>\n<rect/>\n</svg>'),
    'a.xenq': 'source: logo.svgz\n//rect\n',
  },
  settings: { 'editor.tabSize': 2, 'xen.hover.html': true },
});

const onDisk = (name) => readFileSync(join(code.folder, name), 'utf8');
const title = () => expect.poll(() => code.title());
const text = () => expect.poll(() => code.editorText());
const toasts = () => expect.poll(async () => (await code.toasts()).join());
const status = () => expect.poll(() => code.statusBar());

async function query(expression) {
  await code.queryBox();
  await code.fill(expression);
}

async function edit(operation, answer) {
  await code.pick(operation);
  await title().toContain(operation);
  await code.fill(answer);
  await code.press('Enter');
  await expect.poll(() => code.texts('.bulk-edit-panel .monaco-list-row')).not.toEqual([]);
  await code.page.locator('.bulk-edit-panel .monaco-button', { hasText: 'Apply' }).click();
}

async function inWorkspace(expression, heading = 'Query Workspace') {
  await code.command('Xen: Query Workspace');
  await resultsOf(code).submit(heading, expression);
}

test('a page is queried and edited as HTML, and the workspace is searched for pages from there', async () => {
  await code.open('page.html');
  const hover = await code.hover('two');
  await expect.poll(() => hover.innerText()).toContain('/html/body/ul/li[2]');
  await code.screenshot('html-hover');
  await code.goTo(3, 2);
  await code.command('Xen: Copy Path');
  await code.pick('Dot path');
  await expect.poll(() => code.clipboard()).toBe('.body.ul.li[1]');
  expect((await code.codeActions()).join()).toContain('Convert to');
  await code.press('Escape');
  await code.command('Xen: Convert to Builder Code');
  await code.pick('Java DOM');
  await code.pick('Copy to the Clipboard');
  await expect.poll(() => code.clipboard()).toContain('createElement("li")');
  await query('//ul/li');
  await title().toBe('2 matches · XPath 1.0 · page.html');
  await code.screenshot('html-box');
  await code.button('Edit Matches');
  await edit('Append XML', '<img src=x>');
  await code.open('page.html');
  await text().toMatch(/one<br>\s*<img src=x>\s*<li>two\s*<img src=x>/);

  await inWorkspace('//img | //tbody', 'Query Workspace (HTML Files)');
  await expect.poll(resultsOf(code).headline).toMatch(/3 matches in 2 of 2 files.*HTML files/);
  await code.screenshot('html-workspace');
});

test('a selection limits the queries on a log, but a match that the box has selected does not', async () => {
  await code.open('app.log', 2);
  await code.press('Shift+ArrowDown', 'Shift+End');
  await query('/order');
  await title().toBe('2 matches · XPath 1.0 · limited to the selection · app.log');
  expect(await code.rows()).toHaveLength(2);
  await code.screenshot('log-limited');
  await code.button('Show in the Results View');
  await expect.poll(resultsOf(code).headline).toMatch(/2 matches · limited to the selection/);
  await code.screenshot('log-results');
  await code.open('app.log');
  await code.press('Enter');
  await code.command('Xen: Copy Results');
  await code.pick('Values');
  await expect.poll(() => code.clipboard()).toMatch(/^2\n3\n?$/);

  await query('/order[qty=3]');
  await title().toContain('1 match');
  await code.press('Enter');
  await status().toContain('selected');
  await query('/order');
  await title().toBe('4 matches · XPath 1.0 · 4 messages, not all well-formed · app.log');
  await code.screenshot('log-whole');
});

test('Open as XML takes a message that was cut off, and a string of code', async () => {
  await code.open('app.log', 99);
  await code.command('Xen: Open as XML');
  await text().toBe('<order id="4">\n  <qty>4</qty>\n  <note>cut\n');
  await toasts().toContain('not well-formed');
  await code.screenshot('open-as-xml-log');
  await code.open('A.java', 4, 8);
  await code.command('Xen: Open as XML');
  await text().toBe('<a k="1">\n  <b/>\n</a>\n');
});

test('XML that is cut off is pretty-printed, with a warning', async () => {
  await code.command('Notifications: Clear All Notifications');
  await code.open('cut.txt');
  await code.command('Xen: Pretty-Print');
  await text().toMatch(/^<r>\n {2}<a>1<\/a>\n {2}<b>\n {4}<c>2<\/c>\s*<d$/);
  await toasts().toContain('its nesting is a guess');
  await code.command('File: Revert File');
});

test.each([
  ['A.java', '//f:n[@k="b"]'],
  ['a.xsl', '//p:n[. > 5]'],
])('an expression selected in %s is asked of the XML last in view', async (file, expression) => {
  await code.open('feed.xml');
  await code.open(file, 2);
  await code.press('Shift+End');
  await code.command('Xen: Query Path');
  await title().toBe('1 match · XPath 1.0 · feed.xml');
  expect(await code.input.inputValue()).toBe(expression);
  await code.screenshot(`selected-expression-${file.replace('.', '-')}`);
});

test('a selected script keeps its meaning on one line', async () => {
  await code.open('feed.xml');
  await code.open('a.groovy');
  await code.press('Control+a');
  await code.command('Xen: Query Path');
  await title().toBe('1 value · GPath · feed.xml');
  expect(await code.input.inputValue()).toBe('def all = feed.n; all.size()');
});

test('values are computed, and what is missing is created in files without a match', async () => {
  const both = () => expect.poll(() => ['one.config', 'two.config'].map(onDisk));
  await code.open('one.config');
  await inWorkspace('/config/n');
  await code.command('Xen: Edit Results');
  await title().toBe('Edit /config/n');
  await code.screenshot('edit-choices');
  await edit('Set Value from Expression', '. * 2');
  await both().toEqual([expect.stringContaining('<n>2<'), expect.stringContaining('<n>10<')]);

  await inWorkspace("/config/add[@key='k']/@value");
  await code.command('Xen: Edit Results');
  await expect.poll(() => code.input.getAttribute('placeholder')).toContain('Nothing matches');
  await code.screenshot('edit-no-match');
  await edit('Set Value, Creating What Is Missing', 'v');
  await both().toEqual([2, 10].map((n) => `<config>\n  <n>${n}</n>\n  <add key="k" value="v"/>\n</config>\n`));
});

test('copied code unpacks a compressed file, and holds an untitled document', async () => {
  const copied = async () => {
    await code.command('Xen: Copy as Code');
    await code.pick('a command for');
  };
  await code.open('one.config');
  await inWorkspace('//url');
  await resultsOf(code).click('é1');
  await text().toContain('<url>é1</url>');
  await copied();
  await expect.poll(() => code.clipboard()).toBe("gzip -dc < map.xml.gz | xmllint --xpath 'string(/map/url[1])' -");

  await code.command('File: New Untitled Text File');
  await text().not.toContain('<url>');
  await code.page.keyboard.insertText('<r>new</r>');
  await text().toBe('<r>new</r>');
  await copied();
  await expect.poll(() => code.clipboard()).toBe("printf %s '<r>new</r>' | xmllint --xpath 'string(/r)' -");
});

test('a match in a compressed file opens at its place, and cannot be edited', async () => {
  await code.open('one.config');
  await inWorkspace('//url');
  await resultsOf(code).click('é2');
  await text().toContain('<url>é2</url>');
  await status().toContain('Ln 3, Col 16 (13 selected)');
  await code.command('Xen: Edit Results');
  await toasts().toMatch(/gzip.*xen edit/);
  await code.screenshot('unpacked');
  writeFileSync(join(code.folder, 'map.xml.gz'), map('<new/>\n'));
  await text().toContain('<new/>');

  await code.open('a.xenq', 2, 4);
  await text().toContain('→');
  await code.press('F12');
  await text().toBe('<svg>\n<rect/>\n</svg>');
  await status().toContain('Ln 2,');
  await code.screenshot('unpacked-from-sheet');
});
