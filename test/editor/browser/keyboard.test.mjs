// The query box as it is worked from the keyboard, with auto-save on.
import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { boxOf } from '../support/box.mjs';
import { resultsOf } from '../support/results.mjs';
import { useVSCode } from '../support/vscode.mjs';

const SHORTCUT = 'Control+Shift+Alt+X';
const sample = (name) => [name, { copyOf: `test/samples/${name}` }];
const code = useVSCode({
  files: Object.fromEntries(['books.xml', 'pom.xml', 'soap-response.xml'].map(sample)),
  settings: { 'files.autoSave': 'afterDelay', 'files.autoSaveDelay': 100 },
});
const { query, value, activeRow } = boxOf(code);
const results = resultsOf(code);
const status = () => expect.poll(() => code.statusBar());
const title = () => expect.poll(() => code.title());
const editorHasFocus = () => code.page.locator('.editor-group-container.active .monaco-editor.focused').count();

async function clickInExplorer(name) {
  await code.page.locator('.explorer-item', { hasText: name }).click();
  await code.page.locator('.tab.active', { hasText: name }).waitFor();
  await code.editor.locator('.view-line').first().waitFor();
  expect(await editorHasFocus()).toBe(0);
}

describe('after one click in the Explorer', () => {
  test('Enter on a match gives the editor the keyboard', async () => {
    await clickInExplorer('books.xml');
    await query('//book[2]/author', '1 match');
    await code.press('Enter');
    await status().toContain('(28 selected)');
    await expect.poll(editorHasFocus).toBe(1);
    await code.press('Control+C');
    await expect.poll(() => code.clipboard()).toBe('<author>Jules Verne</author>');
  });

  test('the shortcut opens the box', async () => {
    await clickInExplorer('pom.xml');
    await code.press(SHORTCUT);
    await title().toBe('Query Path · pom.xml');
  });
});

/** Holds up a process of this test's own VS Code, as a busy machine or a slow connection does. */
async function whileStopped(commandLine, act) {
  const args = ['--session', String(code.session.serverPid), '--full', commandLine];
  const pid = Number(execFileSync('pgrep', args, { encoding: 'utf8' }));
  process.kill(pid, 'SIGSTOP');
  try {
    await act();
  } finally {
    process.kill(pid, 'SIGCONT');
  }
}

test('keys that outrun the box stay out of the document, and Escape leads back to it', async () => {
  await code.open('books.xml');
  await query('//book[2]/author', '1 match');
  await code.press('Enter');
  await status().toContain('(28 selected)');
  await expect.poll(editorHasFocus).toBe(1);
  await whileStopped('type=extensionHost', async () => {
    await code.press(SHORTCUT);
    await code.page.keyboard.type('//title');
  });
  await title().toBe('Query Path · books.xml');
  await code.press('Escape');
  await expect.poll(editorHasFocus).toBe(1);
  expect(await code.editorText()).toContain('<author>Jules Verne</author>');
  expect(await code.statusBar()).toContain('(28 selected)');
});

test.each([
  ['a number', ['2', 'Enter']],
  ['Backspace', ['Backspace', 'Enter']],
])('%s and Enter that outrun the box neither move the cursor nor lead back to the text', async (_, keys) => {
  await code.open('books.xml', 12, 5);
  await status().toContain('/library/book[1]/title');
  await whileStopped('type=extensionHost', async () => {
    await code.press(SHORTCUT, ...keys);
    await code.page.keyboard.type('stray');
    expect(await value()).toMatch(/^:Xen is opening the query box.*stray$/);
  });
  await title().toBe('Query Path · books.xml');
  await code.press('Escape');
  await status().toContain('Ln 12, Col 5');
  expect(await code.editorText()).not.toContain('stray');
});

test.each(['Xen: Copy Path', 'Xen: Select Similar'])(
  '%s takes the keyboard before the server answers',
  async (command) => {
    await code.open('books.xml', 12, 5);
    await status().toContain('/library/book[1]/title');
    await whileStopped('dist/server.js --node-ipc', async () => {
      await code.command(command);
      await code.quickInput.locator('.monaco-progress-container.active').waitFor();
      await code.page.keyboard.type('stray');
    });
    await title().toMatch(/Copy Path|5 matches/);
    expect(await code.editorText()).not.toContain('stray');
  },
);

describe('corrections', () => {
  test.each([
    ['soap-response.xml', 'sum(//Line/@prise)', 'sum(//Line/@price)', '25.35'],
    ['books.xml', 'count(//bok)', 'count(//book)', '5'],
    ['books.xml', 'library.bok.size()', 'library.book.size()', '5'],
  ])('in %s, Enter corrects %s and does not copy its 0', async (file, slip, corrected, answer) => {
    await code.open(file);
    await code.setClipboard('before');
    await query(slip, '1 value');
    await expect.poll(activeRow).toBe(`${corrected} Tab corrects`);
    await code.screenshot('box-zero');
    await code.press('Enter');
    await expect.poll(value).toBe(corrected);
    expect(await code.clipboard()).toBe('before');
    await code.press('Enter');
    await expect.poll(() => code.clipboard()).toBe(answer);
  });

  test('the 0 can still be copied, and one without a correction leads', async () => {
    await code.open('books.xml');
    await query('count(//bok)', '1 value');
    await code.pick(/^\s*0\s*number/);
    await expect.poll(() => code.clipboard()).toBe('0');
    await query('count(//book[price > 100])', '1 value');
    await expect.poll(activeRow).toMatch(/^0 ?number/);
  });

  test('one Tab adds every missing prefix', async () => {
    await code.open('soap-response.xml');
    await query('/Envelope/Body/GetOrderResponse', 'No matches');
    await code.press('Tab');
    await expect.poll(value).toBe('/soap:Envelope/soap:Body/GetOrderResponse');
    await title().toContain('1 match');
  });
});

test('Tab keeps a name that stands after the caret', async () => {
  await code.open('books.xml');
  await query('title', 'books.xml');
  await code.press('Home');
  await code.page.keyboard.type('//');
  await title().toContain('5 matches · XPath 1.0');
  await code.press('Tab', 'Enter');
  await status().toMatch(/\/library\/book\[1]\/title.*\(27 selected\)/);
});

test('Tab lengthens a name that matches, but does not swap it for another', async () => {
  await code.open('pom.xml');
  await query('//version', '6 matches');
  expect((await code.rows()).join()).not.toContain('modelVersion');
  await query('//plugin', '1 match');
  await code.press('Tab');
  await expect.poll(value).toBe('//plugins');
});

test('keys copy a value, fill the Results view and reach the buttons', async () => {
  await code.open('soap-response.xml');
  await query('//Line/@sku', '3 matches');
  await code.press('ArrowDown');
  await expect.poll(activeRow).toContain('B-220');
  await code.press('Shift+Enter');
  await expect.poll(() => code.clipboard()).toBe('B-220');
  await expect.poll(editorHasFocus).toBe(1);

  await query('//Line/@quantity', '3 matches');
  await code.press('Control+Enter');
  await expect.poll(results.headline).toContain('//Line/@quantity');
  await code.press('F4');
  await status().toMatch(/Ln 9, .*\(12 selected\)/);
  await results.clear();

  await query('.', '1 match');
  await code.press('Shift+Tab', 'ArrowRight', 'Enter');
  await title().toContain('from line 9');
  await code.press('Tab');
  await code.page.keyboard.type('../@sku');
  await expect.poll(value).toBe('../@sku');
  await expect.poll(activeRow).toContain('A-100');
});

describe('a recent query', () => {
  test('says that it pins its dialect, which lasts until the box is emptied', async () => {
    await code.open('books.xml');
    await query('library/book', 'books.xml');
    await code.button('Dialect');
    await code.pick('XPath 1.0');
    await title().toContain('5 matches · XPath 1.0 (pinned)');
    await code.press('Enter');
    await code.quickInput.waitFor({ state: 'hidden' });
    await code.queryBox();
    await code.button('Dialect');
    await code.pick('Automatic');
    await expect.poll(() => code.rows()).toContainEqual(expect.stringMatching(/^library\/book ?pins XPath 1\.0/));
    await code.screenshot('box-recent');
    await code.pick('pins XPath');
    await title().toContain('5 matches · XPath 1.0 (pinned)');
    await query('', 'Query Path');
    await query('.book[0]', '1 match · Xen path ·');
  });

  test('starts at the cursor again, and Change Query keeps that start', async () => {
    await code.open('books.xml', 16, 5);
    await query('./author', 'books.xml');
    await code.button('Cursor');
    await expect.poll(activeRow).toContain('Jules Verne');
    await code.open('books.xml', 21, 1);
    await code.queryBox();
    await code.pick(/\.\/author\s*from the cursor/);
    await title().toContain('1 match · XPath 1.0 · from line 21');
    await expect.poll(activeRow).toContain('H. G. Wells');

    await code.button('Show in the Results View');
    await expect.poll(results.headline).toContain('1 match');
    await code.goTo(11, 5);
    await code.command('Xen: Change Query');
    await title().toContain('1 match · XPath 1.0 · from line 21');
    await results.clear();
  });
});

test.each([
  ['in its indentation', 12, 2, '/library/book[1]/title'],
  ['at its end', 13, 99, '/library/book[1]/author'],
  ['at the end of an end tag', 20, 99, '/library/book[2]'],
])('a cursor %s means the element of the line', async (_, line, column, path) => {
  await code.open('books.xml', line, column);
  await status().toContain(`| ${path} |`);
  await code.command('Xen: Copy Path');
  await code.pick(/^XPath/);
  await expect.poll(() => code.clipboard()).toBe(path);
  await code.queryBox();
  await expect.poll(activeRow).toBe(`${path} at the cursor`);
});

test('a total is shown and copied without its rounding error', async () => {
  await code.open('books.xml');
  await query('sum(//book/price)', 'XPath 1.0');
  await expect.poll(async () => (await code.rows()).join()).toMatch(/40\.54 ?number/);
  await code.press('Enter');
  await expect.poll(() => code.clipboard()).toBe('40.54');
});
