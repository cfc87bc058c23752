import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../../scripts/run.mjs';
import { useVSCode } from '../support/vscode.mjs';

const JAVA =
  'package shop;\r\n\r\nimport org.w3c.dom.Element;\r\n\r\nclass Order {\r\n\tvoid build() throws Exception {\r\n\r\n\t}\r\n}\r\n';
const XML = '<order id="7"><note>${price} \\n $1 }</note></order>';

const code = useVSCode({
  files: {
    'pom.xml': { copyOf: join(ROOT, 'test/unit/codegen/builders/inputs/pom.xml') },
    'Order.java': JAVA,
    'Stops.java': JAVA,
    'Shop.java': 'class Shop {\n  int stock;\n\n\n}\n',
    'send.py': 'def run():\n    send("<a><b/></a>")\n',
    'Build.groovy': 'def build() {\n  \n}\n',
    'Report.groovy': 'class Report {\n  def note(text) {}\n  def build(xml) {\n    \n  }\n}\n',
    'feed.py': 'import os\n\nfeed = "<feed lang=\\"en\\"/>"\n',
  },
});

const preview = async () => (await code.texts('.monaco-editor[data-uri^="xen-builder"] .view-lines'))[0];

async function chooseAction(title) {
  const titles = await code.codeActions();
  expect(titles).toContain(title);
  for (let row = titles.indexOf(title); row > 0; row--) await code.press('ArrowDown');
  await code.screenshot('convert-actions');
  await code.press('Enter');
}

/** Saves at each look, since a paste or an insertion can land after the first save. */
async function expectSaved(name, check) {
  const saved = () => code.press('Control+s').then(() => readFileSync(join(code.folder, name), 'utf8'));
  await check(expect.poll(saved, { interval: 500 }));
}

test('a selection that cuts tags in a pom.xml goes into the Groovy file last used', async () => {
  await code.open('Build.groovy', 2, 3);
  await code.open('pom.xml', 12, 10);
  await expect.poll(() => code.statusBar()).toContain('groupId');
  await code.press('Shift+ArrowDown');
  await chooseAction('Convert to Groovy MarkupBuilder');
  await code.pick('Insert into Build.groovy');
  await expect.poll(() => code.editorText()).toBe(`import groovy.xml.MarkupBuilder

def build() {
  def writer = new StringWriter()
  def xml = new MarkupBuilder(writer)
  xml.groupId(xmlns: 'http://maven.apache.org/POM/4.0.0', 'org.junit.jupiter')
  xml.artifactId(xmlns: 'http://maven.apache.org/POM/4.0.0', 'junit-jupiter')
}
`);
  await code.press('Escape');
});

test('More… previews each target, and the one chosen comes first from then on', async () => {
  await code.open('pom.xml', 11, 8);
  await chooseAction('Convert to Builder Code: More…');
  await expect.poll(preview).toContain("version('${junit.version}')");
  await code.fill('linq');
  await expect.poll(preview).toContain('new XElement(ns + "groupId", "org.junit.jupiter")');
  await code.fill('');
  await expect.poll(preview).toContain('MarkupBuilder');
  await code.screenshot('convert-preview');
  await code.fill('linq');
  await code.pick('LINQ to XML');
  await expect.poll(() => code.title()).toContain('Where to Put');
  await code.screenshot('convert-destinations');
  await code.pick('Copy to the Clipboard');
  await expect.poll(() => code.clipboard()).toMatch(/^using System.Xml.Linq;\n\nXNamespace ns = /);
  expect(await code.page.locator('.editor-group-container').count()).toBe(1);
  expect((await code.codeActions())[0]).toBe('Convert to C# LINQ to XML');
  await code.press('Escape');
});

test('XML pasted into Java follows its tabs and line ends, has imports, and is one undo step', async () => {
  await code.open('Order.java', 7, 1);
  await code.setClipboard(XML);
  await code.command('Xen: Paste XML as Builder Code');
  await expect.poll(preview).toContain('createElement');
  await code.pick('Java DOM');
  await expect.poll(() => code.editorText()).toContain('setTextContent');
  await code.screenshot('convert-paste');
  await expectSaved('Order.java', (text) =>
    text.toContain(
      'import org.w3c.dom.Element;\r\nimport javax.xml.parsers.DocumentBuilderFactory;\r\nimport org.w3c.dom.Document;\r\n\r\nclass',
    ),
  );
  await expectSaved('Order.java', (text) => text.toContain('\r\n\t\tnote.setTextContent("${price} \\\\n $1 }");\r\n'));
  await code.press('Escape', 'Control+z');
  await expectSaved('Order.java', (text) => text.toBe(JAVA));
});

test('the values are tab stops', async () => {
  await code.open('Stops.java', 7, 1);
  await code.setClipboard(XML);
  await code.command('Xen: Paste XML as Builder Code');
  await code.pick('Java fluent calls');
  await expect.poll(() => code.editorText()).toContain('beginElement');
  await code.press('8', 'Tab', '9');
  await expect.poll(() => code.editorText()).toMatch(/"id", "8"[^]*text\("9"\)/);
  await code.press('Escape');
});

test('plain paste stays plain', async () => {
  await code.open('Order.java', 7, 1);
  await code.setClipboard(XML);
  await code.press('Control+v');
  await expectSaved('Order.java', (text) => text.toBe(JAVA.replace('{\r\n\r\n', () => `{\r\n${XML}\r\n`)));
  await code.press('Control+z');
  await expectSaved('Order.java', (text) => text.toBe(JAVA));
});

test('where there is no right place, nothing changes and the code can be copied', async () => {
  await code.open('Order.java', 1, 1);
  await code.setClipboard(XML);
  await code.command('Xen: Paste XML as Builder Code');
  await expect.poll(() => code.title()).toContain('Statements cannot stand here');
  await code.pick('Java DOM');
  await expect.poll(async () => (await code.toasts()).join()).toContain('Nothing was inserted. Statements cannot');
  await code.screenshot('convert-refused');
  await code.page.locator('.notification-toast .monaco-button', { hasText: 'Copy the Code' }).click();
  await expect.poll(() => code.clipboard()).toMatch(/^import [^]*createElement\("order"\)/);
  expect(await code.texts('.tab.dirty')).not.toContain('Order.java');
});

test('broken XML is refused with its place, and nothing is inserted', async () => {
  await code.open('Order.java', 7, 1);
  await code.setClipboard('<a>\n  <b></a>');
  await code.command('Xen: Paste XML as Builder Code');
  await expect.poll(async () => (await code.toasts()).join()).toMatch(/not well-formed\. Line 2, column \d/);
  await expect.poll(() => code.page.locator('.editor-group-container').count()).toBe(1);
  await expectSaved('Order.java', (text) => text.toBe(JAVA));
});

test('a string of XML selected in Python is replaced by code', async () => {
  await code.open('feed.py', 3, 8);
  await code.press('Shift+End');
  await chooseAction('Convert to Python lxml');
  await expect
    .poll(() => code.editorText())
    .toMatch(/\n\nroot = E.feed\(lang="en"\)\nfeed = etree.tostring\(root.getroottree\(\), encoding="unicode"\)\n$/);
});

test('statements go above the line, and a string takes the place of the string', async () => {
  await code.open('send.py', 2, 10);
  await code.press('Shift+End', 'Shift+ArrowLeft');
  await chooseAction('Convert to Python ElementTree');
  await expect.poll(() => code.editorText()).toBe(`import xml.etree.ElementTree as ET

def run():
    root = ET.Element("a")
    ET.SubElement(root, "b")
    send(ET.tostring(root, encoding="unicode"))
`);
});

test('pasted code keeps clear of the names in the file', async () => {
  await code.open('Report.groovy', 4, 5);
  await code.setClipboard('<order><note>x</note></order>');
  await code.command('Xen: Paste XML as Builder Code');
  await code.pick('Groovy MarkupBuilder');
  await expect.poll(() => code.editorText()).toContain("xml2.order { xml2.note('x') }");
  await code.press('Escape');
});

test('the list offers classes with a preview, remembers that form, and pastes them among the members', async () => {
  await code.open('Shop.java', 4, 1);
  await code.setClipboard('<order><line price="1.50"/><line price="2"/></order>');
  await code.command('Xen: Paste XML as Builder Code');
  await code.pick('As Classes');
  await expect.poll(async () => (await code.rows()).filter((row) => row.includes('java-')).length).toBe(2);
  await expect.poll(preview).toMatch(/^public record Line\(/);
  await code.screenshot('convert-forms');
  await code.pick('StAX');
  await expectSaved('Shop.java', (file) => file.toMatch(/int stock;\n\n {2}public record Line\(BigDecimal price\)/));

  await code.command('Xen: Paste XML as Builder Code');
  await expect.poll(preview).toContain('record OrderLine(');
  await code.press('Escape');
});
