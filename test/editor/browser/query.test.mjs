import { beforeEach, expect, test } from 'vitest';
import { boxOf, HAS_PROMPT } from '../support/box.mjs';
import { useVSCode } from '../support/vscode.mjs';

const LONG_TEXT = 'word '.repeat(400) + 'end';
const code = useVSCode({
  files: {
    'books.xml': { copyOf: 'test/samples/books.xml' },
    'chart.svg': { copyOf: 'test/samples/chart.svg' },
    'odd.xml': `<r><a>$(bug) [x](command:y)</a><a>zz //a</a><a>//a</a><long>${LONG_TEXT}</long></r>`,
    'rows.xml': `<r>\n${Array.from({ length: 8000 }, (_, n) => `  <row n="${n}"/>\n`).join('')}</r>\n`,
  },
});

const { query, value, activeRow, sourceLine } = boxOf(code);
const topLine = async () => (await code.texts('.editor-group-container.active .margin-view-overlays .line-numbers'))[0];
const highlights = () => code.editor.locator('.view-overlays [class*="TextEditorDecorationType"]').count();

beforeEach(() => code.open('books.xml', 16, 7));

test('lists matches with value, line and path, and Enter selects one', async () => {
  await query('//book[price < 6]/title', '2 matches · XPath 1.0 · books.xml');
  expect(await code.rows()).toEqual([
    expect.stringMatching(/^The Time Machine ?line 22 \/library\/book\[3]\/title$/),
    expect.stringMatching(/^Die Verwandlung ?line 27 \/library\/book\[4]\/title$/),
  ]);
  await code.press('ArrowDown');
  await expect.poll(activeRow).toContain('Die Verwandlung');
  await code.press('Enter');
  await expect.poll(() => code.statusBar()).toMatch(/\/library\/book\[4]\/title.*Ln 27, Col \d+ \(\d+ selected\)/);
  await expect.poll(highlights).toBe(0);
});

test('offers the path at the cursor and recent queries when empty', async () => {
  await query('count(//book)', '1 value');
  await code.press('Enter');
  await expect.poll(() => code.clipboard()).toBe('5');
  await code.queryBox();
  await expect
    .poll(async () => (await code.rows()).slice(0, 2))
    .toEqual(['/library/book[2] at the cursor', 'count(//book) recent']);
  await code.press('Enter');
  await expect.poll(value).toBe('/library/book[2]');
});

test('completes an unfinished path and accepts a correction, each with Tab', async () => {
  await query('//book/au', 'Unfinished');
  await expect.poll(activeRow).toContain('author×5');
  await code.press('Tab');
  await expect.poll(() => code.title()).toContain('5 matches');
  await code.page.keyboard.type('/../Title');
  await expect.poll(activeRow).toContain('title');
  await query('//boko/title', 'No matches');
  await expect.poll(activeRow).toBe('//book/title Tab corrects');
  await code.press('Tab');
  await expect.poll(value).toBe('//book/title');
  await expect.poll(() => code.title()).toContain('5 matches');
});

test('takes keys that come before the answer as meant for it', async () => {
  await query('//title', '5 matches');
  await code.fill('//book[5]/author');
  await code.press('Enter');
  await expect.poll(() => code.statusBar()).toContain('Ln 33, Col');
});

test('says where a syntax error is', async () => {
  await query('//book[1]]', 'Error');
  expect((await code.rows()).join(' ')).toContain('At character 10: //book[1] ▶ ]');
});

test('answers in each dialect, and pins one', async () => {
  await query('.book[0].author', '1 match · Xen path');
  await query("library.book.findAll { it.@lang == 'en' }", '3 matches · GPath');
  await query('distinct-values(//@lang)', '3 values · XPath 3.1');
  await query('book', '5 matches · Xen path');
  await code.button('Dialect');
  await code.pick('XPath 1.0');
  await expect.poll(() => code.title()).toContain('No matches · XPath 1.0 (pinned)');
  await code.button('Dialect');
  await code.pick('Automatic');
  await expect.poll(() => code.title()).toContain('5 matches · Xen path');
});

test('starts at the node at the cursor', async () => {
  await query('./author', 'books.xml');
  await code.button('Cursor');
  await expect.poll(() => code.title()).toContain('1 match · XPath 1.0 · from line 16');
  await expect.poll(activeRow).toContain('Jules Verne');
});

test('keeps text as text and matches in document order, and copies a long value whole', async () => {
  await code.open('odd.xml');
  await query('//a', '3 matches');
  expect((await code.rows()).map((row) => row.split('line ')[0])).toEqual(['$(bug) [x](command:y)', 'zz //a', '//a']);
  if (HAS_PROMPT) await expect.poll(sourceLine).toContain('<a>$(bug) [x](command:y)</a>');
  await query('string(//long)', '1 value');
  await code.press('Enter');
  await expect.poll(() => code.clipboard()).toBe(LONG_TEXT);
});

test('reveals a match, and Escape puts the view back', async () => {
  await code.open('rows.xml', 3000);
  await expect.poll(topLine).toMatch(/^29\d\d$/);
  const before = Number(await topLine());
  await query('//row[@n = 7000]', '1 match');
  await expect.poll(() => code.editorText()).toContain('<row n="7000"/>');
  await code.press('Escape');
  // Extensions scroll by whole lines, and the top one was partly hidden.
  await expect.poll(async () => Number(await topLine())).toBeOneOf([before, before + 1]);
  expect(await code.statusBar()).toContain('Ln 3000');
});

test('highlights matches far past those that it lists', async () => {
  await code.open('rows.xml');
  await query('//@n', '8,000 matches');
  const ruler = await code.editor.locator('.decorationsOverviewRuler').boundingBox();
  await code.page.mouse.move(ruler.x - 50, ruler.y + ruler.height - 30);
  await code.page.mouse.click(ruler.x + 5, ruler.y + ruler.height - 30, { delay: 50 });
  await expect.poll(async () => Number(await topLine())).toBeGreaterThan(7000);
  await expect.poll(highlights).toBeGreaterThan(20);
});

test('shows the tag of an element without text, and remembers a query that was only looked at', async () => {
  await code.open('rows.xml');
  await query('//row[2]', '1 match');
  await expect.poll(activeRow).toContain('<row n="1"/>');
  await code.queryBox();
  await expect.poll(() => code.rows()).toContain('//row[2] recent');
});

test('queries an SVG that shows as a picture, and opens its text at a match', async () => {
  await code.page.locator('.explorer-item', { hasText: 'chart.svg' }).click();
  await code.page.locator('.tab.active', { hasText: 'chart.svg' }).waitFor();
  await code.page.locator('iframe.webview').waitFor();
  await code.page.locator('.explorer-folders-view [role=tree]').focus();
  await query('//g/@fill', '1 match · XPath 1.0 · chart.svg');
  await code.pick('#3b82f6');
  await expect.poll(() => code.statusBar()).toMatch(/\/svg\/g\/@fill.*Ln 7/);
});

test('completes an attribute value inside an unclosed quote', async () => {
  await query("//book[@lang='f", 'Unfinished');
  await code.press('Tab');
  await expect.poll(value).toMatch(/^\/\/book\[@lang='fr']?$/);
});
