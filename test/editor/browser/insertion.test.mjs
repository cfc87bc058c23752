// With auto-save, format on save and folded code, in a file that has grown over years.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useVSCode } from '../support/vscode.mjs';

const library = join(
  '/usr/lib',
  readdirSync('/usr/lib').find((name) => /^python3\.\d+$/.test(name)),
);
const CLIENT = readFileSync(join(library, 'xmlrpc/client.py'), 'utf8');
const JAVA = `class Shop {
    void other() {
        int folded = 1;
    }

    boolean send(String name) {
        return name != null && post("<order><to>" + name + "</to><note>Soon</note></order>");
    }
}
`;

const code = useVSCode({
  files: { 'Shop.java': JAVA, 'client.py': CLIENT },
  settings: { 'files.autoSave': 'afterDelay', 'files.autoSaveDelay': 1, 'editor.formatOnSave': true },
});

const onDisk = (name) => expect.poll(() => readFileSync(join(code.folder, name), 'utf8'));

test('a joined string becomes a function with tab stops, and folds stay', async () => {
  await code.open('Shop.java', 2, 5);
  await expect.poll(() => code.page.locator('.codicon-folding-expanded').count()).toBeGreaterThan(0);
  await code.press('Control+Shift+BracketLeft');
  await expect.poll(() => code.editorText()).not.toContain('folded');
  await code.goTo(7, 45);
  await code.command('Xen: Convert to Builder Code');
  await code.pick('Java DOM');
  await onDisk('Shop.java').toContain('\n        return name != null && post(buildOrder(name));\n');
  await code.press('N', 'o', 'w');
  await onDisk('Shop.java').toContain('\n            note.setTextContent("Now");\n');
  await code.screenshot('insertion-function');
  await code.press('Escape', 'Control+Home');
  await expect.poll(() => code.editorText()).toContain('void other()');
  expect(await code.editorText()).not.toContain('folded');
});

test('an import and statements far apart are one undo step', async () => {
  const line = CLIENT.slice(0, CLIENT.indexOf('        request = dumps(')).split('\n').length;
  await code.open('client.py', line - 1, 1);
  await code.setClipboard('<call><name>list</name></call>');
  await code.command('Xen: Paste XML as Builder Code');
  await code.pick('Python ElementTree');
  await onDisk('client.py').toMatch(
    /\nimport xml.etree.ElementTree as ET\n[^]*\n {8}ET.SubElement\(root, "name"\).text = "list"\n {8}request = /,
  );
  await code.screenshot('insertion-python');
  await code.press('Escape', 'Control+z');
  await onDisk('client.py').toBe(CLIENT);
});
