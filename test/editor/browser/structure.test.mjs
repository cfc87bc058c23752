// What VS Code's own commands get from Xen: formatting, the outline, folding, selections and the light bulb.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { resultsOf } from '../support/results.mjs';
import { THEMES, useVSCode } from '../support/vscode.mjs';

const JAVA = 'class A {\n  String xml = """\n      <a><b k="1"/></a>\n      """;\n}\n';
const code = useVSCode({
  files: {
    'pom.xml': { copyOf: 'test/samples/pom.xml' },
    'flat.xml':
      '<shop>\n<book id="b1">\n<title>Emma</title>\n</book>\n<book id="b2"><title>Dune</title></book>\n</shop>\n',
    'broken.xml': '<r><a></r>',
    'wrapped.xml': '<r>\n  <![CDATA[\n  <a><b/></a>\n  ]]>\n</r>\n',
    'app.log': 'INFO started\nDEBUG sent <order><id>7</id></order> in 3 ms\n',
    'A.java': JAVA,
    'kanjidic2.xml': gunzipSync(readFileSync('/usr/share/edict/kanjidic2.xml.gz')),
  },
  settings: { 'editor.detectIndentation': false, 'editor.tabSize': 3, 'editor.showFoldingControls': 'always' },
});
const text = () => expect.poll(() => code.editorText());
const bulbs = () =>
  code.editor.locator('[class*="codicon-light"]:visible, [class*="gutter-lightbulb"]:visible').count();
const revert = () => code.command('File: Revert File');

/** Waits for the server, without which VS Code knows no formatter. */
async function openServed(name, line, column) {
  await code.open(name, line, column);
  await expect.poll(() => code.statusBar()).toMatch(/\| \/\w/);
}

describe.each(THEMES)('in $name', ({ name, look }) => {
  test('the outline, the breadcrumbs and Go to Symbol tell like siblings apart', async () => {
    await code.theme(name);
    await openServed('pom.xml', 28, 10);
    await expect
      .poll(async () => (await code.texts('.monaco-breadcrumb-item')).join())
      .toContain('dependency junit-jupiter');
    await code.command('Explorer: Focus on Outline View');
    await expect.poll(() => code.texts('.outline-element')).toContain('project order-service');
    await code.screenshot(`outline-${look}`);
    await code.open('pom.xml');
    await code.press('Control+Shift+O');
    await code.fill('@assertj');
    await code.pick('dependency assertj-core');
    await expect.poll(() => code.statusBar()).toContain('Ln 32, Col 6');
  });

  test('XML without indentation folds, and Format Document uses the editor’s indentation', async () => {
    await openServed('flat.xml', 2, 3);
    await expect.poll(() => code.editor.locator('.codicon-folding-expanded').count()).toBe(2);
    await code.press('Control+Shift+BracketLeft');
    await text().not.toContain('Emma');
    await code.screenshot(`folding-${look}`);
    await code.press('Control+Shift+BracketRight');
    await code.command('Format Document');
    await text().toContain('\n   <book id="b2">\n      <title>Dune</title>\n   </book>\n');
    await code.command('Format Document');
    await code.press('F1');
    await code.fill('>format xml');
    await expect.poll(async () => (await code.rows())[0]).toContain('Xen: Pretty-Print');
    await code.screenshot(`format-${look}`);
    await revert();
  });

  test('a selection grows by nodes, and the light bulb comes once it holds an element', async () => {
    await openServed('flat.xml', 5, 24);
    for (const selected of ['Dune', '<title>Dune</title>']) {
      await code.press('Shift+Alt+ArrowRight');
      await expect.poll(() => code.statusBar()).toContain(`(${selected.length} selected)`);
    }
    await expect.poll(bulbs).toBe(1);
    await code.screenshot(`bulb-${look}`);
    await code.press('Shift+Alt+ArrowLeft');
    await expect.poll(bulbs).toBe(0);
  });
});

test('a jump to a match puts the light bulb out', async () => {
  const selectAnElement = async () => {
    await openServed('flat.xml', 3, 1);
    await code.press('Shift+End');
    await expect.poll(bulbs).toBe(1);
  };
  await selectAnElement();
  await code.queryBox();
  await code.fill('//book[2]');
  await code.press('Enter');
  await expect.poll(() => code.statusBar()).toContain('(40 selected)');
  await expect.poll(bulbs).toBe(0);

  await resultsOf(code).show('//book');
  await selectAnElement();
  await code.press('F4');
  await expect.poll(() => code.statusBar()).toContain('Ln 4, Col 8');
  await expect.poll(bulbs).toBe(0);
  await resultsOf(code).clear();
});

test('Format Selection leaves the rest, and Format Document warns of broken XML', async () => {
  await openServed('flat.xml', 5, 1);
  await code.press('Shift+End');
  await code.command('Format Selection');
  await text().toMatch(/^<shop>\n<book id="b1">\n<title>Emma<\/title>\n<\/book>\n *<book id="b2">\n {6}<title>Dune/);
  await revert();
  await openServed('broken.xml', 1, 2);
  await code.command('Format Document');
  await expect.poll(async () => (await code.toasts()).join()).toContain('its nesting is a guess');
  await text().toMatch(/^<r>\n +<a>\n<\/r>/);
  await code.screenshot('format-broken');
  await revert();
  await code.command('Notifications: Clear All Notifications');
});

describe.each(THEMES)('in $name', ({ name, look }) => {
  beforeAll(() => code.theme(name));

  test.each([
    ['app.log', 2, 'Xen: Pretty-Print', 'DEBUG sent <order>\n   <id>7</id>\n</order> in 3 ms'],
    ['A.java', 3, 'Xen: Pretty-Print', '"""\n      <a>\n         <b k="1"/>\n      </a>\n      """'],
    ['wrapped.xml', 3, 'Format Selection', '[\n  <a>\n     <b/>\n  </a>\n  ]]>'],
  ])('XML selected in %s is pretty-printed and minified', async (file, line, command, pretty) => {
    await code.open(file, line, 1);
    await code.press('Shift+End');
    await code.command(command);
    await text().toContain(pretty);
    await code.screenshot(`embedded-${file.replace('.', '-')}-${look}`);
    await code.goTo(line);
    await code.press('Shift+ArrowDown', 'Shift+ArrowDown', 'Shift+End');
    await code.command('Xen: Minify');
    await text().toBe(readFileSync(join(code.folder, file), 'utf8'));
    await revert();
  });

  test('the outline of kanjidic2.xml names its characters, and says what it leaves out', async () => {
    await code.open('kanjidic2.xml');
    await code.command('Explorer: Focus on Outline View');
    await code.page.locator('.outline-tree [role=tree]').press('Home');
    await expect.poll(() => code.texts('.outline-element')).toContainEqual(expect.stringMatching(/^character 亜 ?…$/));
    await code.screenshot(`outline-large-${look}`);
    const lastEntry = async () => {
      await code.page.locator('.outline-tree [role=tree]').press('End');
      return (await code.texts('.outline-element')).at(-1);
    };
    await expect.poll(lastEntry).toMatch(/^… only 13,1\d\d elements are listed/);
  });
});

test('Go to Symbol finds the last entry of kanjidic2.xml, and says that it lacks their children', async () => {
  const xml = readFileSync(join(code.folder, 'kanjidic2.xml'), 'utf8');
  const start = xml.lastIndexOf('<character>');
  const [, literal] = /<literal>(.+?)</.exec(xml.slice(start));
  await code.open('kanjidic2.xml');
  await code.press('Control+Shift+O');
  await expect.poll(() => code.rows()).toContainEqual(expect.stringMatching(/^character /));
  await code.fill('@only');
  await expect.poll(async () => (await code.rows())[0]).toMatch(/^… only 13,1\d\d elements are listed/);
  await code.screenshot('symbols-large');
  await code.fill(`@character ${literal}`);
  await code.pick(`character ${literal}`);
  await expect.poll(() => code.statusBar()).toContain(`Ln ${xml.slice(0, start).split('\n').length}, Col 2`);
});
