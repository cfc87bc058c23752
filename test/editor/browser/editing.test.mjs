import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { resultsOf } from '../support/results.mjs';
import { useVSCode } from '../support/vscode.mjs';

const pom = (version) => `<project  a = 'x'>\n\t<!-- keep -->\n\t<version>${version}</version >\n</project>\n`;

const moduleNamed = (name, eol) => `<module>${eol}  <name  k = 'x'>${name}</name>${eol}</module>${eol}`;

const code = useVSCode({
  files: {
    'one.xml': pom('1.0'),
    'stale.xml': pom('1.0'),
    'unix.xml': moduleNamed('u', '\n'),
    'windows.xml': moduleNamed('w', '\r\n'),
    'broken.xml': '<module><name>b</name><open></module>',
    'format.xml': '<r><p>one <b>two</b></p><!--c--><a><b/></a></r>',
    'tidy.xml':
      '<a:r xmlns:a="urn:a">\n  <version of="the whole project" since="then">1.0</version>\n  <old/>\n</a:r>\n',
    'insert.xml': '<r>\n  \n  <end/>\n</r>',
    'escape.txt': 'a<é & "b"',
    'latin.xml': '<?xml version="1.0" encoding="ISO-8859-1"?><r>&#65;&#x20AC;</r>',
  },
  settings: { 'editor.detectIndentation': false, 'editor.tabSize': 2, 'xen.format.width': 40 },
});

const onDisk = (name) => readFileSync(join(code.folder, name), 'utf8');
const previewRows = () => code.texts('.bulk-edit-panel .monaco-list-row');
const apply = () => code.page.locator('.bulk-edit-panel .monaco-button', { hasText: 'Apply' }).click();

async function choose(operation, answer) {
  await code.pick(operation);
  await expect.poll(() => code.title()).toContain(operation);
  await code.fill(answer);
  await code.press('Enter');
}

async function askToEdit(name, expression) {
  await code.open(name);
  await code.command('Xen: Edit Matches');
  await expect.poll(() => code.title()).toContain('Edit Matches');
  await code.fill(expression);
  await expect.poll(async () => (await code.rows()).join()).toContain('1.0');
  await code.press('Enter');
}

test('two files are edited from the Results view, and one Undo restores both', async () => {
  const results = resultsOf(code);
  const both = () => [onDisk('unix.xml'), onDisk('windows.xml')];
  await code.open('unix.xml');
  await code.command('Xen: Query Workspace');
  await results.submit('Query Workspace', '//name');
  await expect.poll(async () => (await results.rows()).join()).toContain('windows.xml');
  await code.command('Xen: Edit Results');
  await choose('Set Value', 'new');
  await expect.poll(() => code.texts('.monaco-dialog-box')).toEqual([expect.stringContaining('broken.xml')]);
  await code.page.locator('.monaco-dialog-box .monaco-button', { hasText: 'Edit the Others' }).click();
  await expect.poll(previewRows).toHaveLength(4);
  await code.screenshot('edit-two-files');
  await apply();
  await expect.poll(both).toEqual([moduleNamed('new', '\n'), moduleNamed('new', '\r\n')]);

  await code.open('unix.xml');
  await code.press('Control+z');
  await expect.poll(() => code.editorText()).toContain('>u<');
  // Save All covers only editors, and the other file gets one a moment after it has changed.
  await code.page.locator('.tab.dirty', { hasText: 'windows.xml' }).waitFor();
  await code.command('File: Save All Files');
  await expect.poll(both).toEqual([moduleNamed('u', '\n'), moduleNamed('w', '\r\n')]);
});

test('an edit goes through the preview and changes nothing else', async () => {
  await askToEdit('one.xml', '//version');
  await expect.poll(() => code.title()).toBe('Edit //version');
  await code.screenshot('edit-operations');
  await code.pick('Rename');
  await expect.poll(() => code.title()).toContain('Rename');
  await code.fill('1 x');
  await expect.poll(() => code.texts('.quick-input-message')).toEqual(['"1 x" is not a valid XML name.']);
  await code.press('Escape');

  await askToEdit('one.xml', '//version');
  await choose('Set Value', '2 & <up>');
  await expect.poll(previewRows).toHaveLength(2);
  await code.screenshot('edit-preview');
  await apply();
  await code.open('one.xml');
  await expect.poll(() => code.editorText()).toContain('2 &amp; &lt;up&gt;');
  await code.press('Control+s');
  await expect.poll(() => onDisk('one.xml')).toBe(pom('2 &amp; &lt;up&gt;'));
});

test('an edit is not applied to text that has changed since', async () => {
  await askToEdit('stale.xml', '//version');
  await choose('Set Value', '9');
  await expect.poll(previewRows).toHaveLength(2);
  await code.open('stale.xml', 1, 1);
  await code.press('Enter');
  await apply();
  await expect.poll(() => code.texts('.monaco-dialog-box')).toEqual([expect.stringContaining('has changed')]);
  await code.press('Escape');
  await code.open('stale.xml');
  expect(await code.editorText()).toContain('<version>1.0<');
});

test('pretty-print and minify', async () => {
  await code.open('format.xml');
  await code.command('Xen: Pretty-Print');
  await expect
    .poll(() => code.editorText())
    .toBe('<r>\n  <p>one <b>two</b></p>\n  <!--c-->\n  <a>\n    <b/>\n  </a>\n</r>');
  await code.goTo(4, 3);
  await code.press('Shift+ArrowDown', 'Shift+ArrowDown', 'Shift+End');
  await code.command('Xen: Minify');
  await expect.poll(() => code.editorText()).toBe('<r>\n  <p>one <b>two</b></p>\n  <!--c-->\n  <a><b/></a>\n</r>');
});

test('elements from a path have tab stops', async () => {
  await code.open('insert.xml', 2, 3);
  await code.command('Xen: Insert Elements from Path');
  await expect.poll(() => code.title()).toBe('Insert Elements from Path');
  await code.fill('ul.nav{lang,cost=$1}/li[2]');
  await expect.poll(() => code.texts('.quick-input-message')).toEqual([expect.stringContaining('<ul class="nav"')]);
  await code.screenshot('insert-elements');
  await code.press('Enter');
  await expect.poll(() => code.editorText()).toContain('<ul');
  await code.press('1', 'Tab', '2', 'Tab', '3');
  await expect
    .poll(() => code.editorText())
    .toBe('<r>\n  <ul class="nav" lang="1" cost="$1">\n    <li>2</li>\n    <li>3</li>\n  </ul>\n  <end/>\n</r>');
});

test('a selection is escaped and unescaped in any document', async () => {
  await code.open('escape.txt');
  await code.press('Control+a');
  await code.command('Xen: Escape Selection to ASCII');
  await expect.poll(() => code.editorText()).toBe('a&lt;&#xE9; &amp; &quot;b&quot;');
  await code.command('Xen: Unescape Selection');
  await expect.poll(() => code.editorText()).toBe('a<é & "b"');
});

test('unescaping keeps a reference to a character that saving would lose', async () => {
  await code.open('latin.xml');
  await code.press('Control+a');
  await code.command('Xen: Unescape Selection');
  await expect.poll(() => code.editorText()).toContain('<r>A&#x20AC;</r>');
  await expect.poll(async () => (await code.toasts()).join()).toContain('lacks "€"');
});

test('a match is moved, a prefix renamed, and a long tag broken at the width', async () => {
  await askToEdit('tidy.xml', '//version');
  await choose('Move into Element', '//old');
  await expect.poll(previewRows).toHaveLength(3);
  await code.screenshot('edit-move');
  await apply();
  await expect.poll(() => code.editorText()).toMatch(/<old>\s+<version/);

  await askToEdit('tidy.xml', '//version');
  await choose('Rename Prefix', 'a');
  await expect.poll(() => code.texts('.quick-input-message')).toEqual([expect.stringContaining('The new prefix')]);
  await code.fill('b');
  await code.press('Enter');
  await expect.poll(previewRows).toHaveLength(4);
  await code.screenshot('edit-prefix');
  await apply();
  await expect.poll(() => code.editorText()).toContain('</b:r>');

  await code.open('tidy.xml');
  await code.command('Xen: Pretty-Print');
  await expect.poll(() => code.editorText()).toMatch(/<version\s*\n/);
  await code.command('File: Save All Files');
  const version = '<version\n      of="the whole project"\n      since="then">1.0</version>';
  await expect
    .poll(() => onDisk('tidy.xml'))
    .toBe(`<b:r xmlns:b="urn:a">\n  <old>\n    ${version}\n  </old>\n</b:r>\n`);
});
