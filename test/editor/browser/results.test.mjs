import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { resultsOf } from '../support/results.mjs';
import { useVSCode } from '../support/vscode.mjs';

const BOOKS = `<shop>
  <title>Corner Shop</title>
  <book id="b1"><title>Dune</title><price>7</price></book>
  <book id="b2"><title>Emma</title><price>=1+1</price></book>
  <book id="b3"><title>Ulysses</title><price>12</price></book>
</shop>
`;
const shop = (title) => `<shop>\n  <book><title>${title}</title></book>\n</shop>\n`;

const code = useVSCode({
  files: {
    'books.xml': BOOKS,
    'million.txt': `<r>\n${`${'<i/>'.repeat(20)}\n`.repeat(50_000)}</r>`,
    'more/a.xml': shop('Beloved'),
    'more/broken.xml': '<shop>\n<book></shop>',
    'more/empty.xml': '',
    'more/generated/b.xml': shop('Excluded from search'),
    '.gitignore': 'target/\n',
    'more/target/d.xml': shop('Ignored by Git'),
    'hidden/c.xml': shop('Excluded from files'),
    'sheet/data.xml': '<r><item>one</item><item>two</item></r>',
    'sheet/queries.xenq':
      '# What we sell\nsource: data.xml\ncount(//item)\n.item\n//itme\n//item[\n\nsource: ../more/*.xml\n//title\n\nsource: data.xml\n',
  },
  settings: { 'search.exclude': { 'more/generated': true }, 'files.exclude': { '**/hidden': true } },
});
const results = resultsOf(code);
const status = () => expect.poll(() => code.statusBar());
const containing = (...texts) => texts.map((text) => expect.stringContaining(text));

async function screenshots(name) {
  await code.screenshot(`${name}-dark`);
  if (!process.env.BOTH_THEMES) return;
  await code.theme('Light Modern');
  await code.screenshot(`${name}-light`);
  await code.theme('Dark Modern');
}

describe('the Results view', () => {
  test('goes to a match, also after an edit, and steps through them', async () => {
    await code.open('books.xml');
    await results.show('//book/title');
    await expect.poll(results.rows).toEqual(containing('books.xml', 'Dune', 'Emma', 'Ulysses'));
    await screenshots('results');
    await code.open('books.xml', 2, 1);
    await code.page.keyboard.insertText('<book><title>New</title></book>\n');
    await results.click('Ulysses');
    await status().toMatch(/Ln 6, .*\(22 selected\)/);
    await expect.poll(results.headline).toContain('4 matches');
    await code.command('Xen: Go to Previous Match');
    await status().toMatch(/Ln 5, .*\(19 selected\)/);
    await code.press('F4', 'F4');
    await status().toMatch(/Ln 2, .*\(18 selected\)/);
    await code.command('Xen: Select All Matches');
    await status().toContain('4 selections');
    await code.command('File: Revert File');
    await expect.poll(results.headline).toContain('3 matches');
  });

  test('goes on from the cursor after an edit, while the view is hidden', async () => {
    await code.command('View: Toggle Panel Visibility');
    await code.open('books.xml', 4, 3);
    await code.page.keyboard.insertText('\n\n');
    await code.command('Xen: Go to Next Match');
    await status().toMatch(/Ln 6, .*\(19 selected\)/);
    await code.command('File: Revert File');
  });

  test('copies and exports', async () => {
    await results.show('/shop/book');
    await code.command('Xen: Copy Results');
    await code.pick('CSV');
    await expect.poll(() => code.clipboard()).toMatch(/^id,title,price\s+b1,Dune,7\s+b2,Emma,'=1\+1\s+b3/);
    await code.command('Xen: Export Results');
    await code.pick('JSON');
    await expect.poll(() => code.input.inputValue()).toContain('results.json');
    await code.press('Enter');
    const file = join(code.folder, 'results.json');
    // The file is there before its text is.
    await expect.poll(() => JSON.parse(readFileSync(file, 'utf8')).map(({ line }) => line)).toEqual([3, 4, 5]);
    await code.command('Notifications: Clear All Notifications');
  });

  test('explains no results, and an error', async () => {
    await results.show('//book/titel');
    await expect.poll(results.headline).toMatch(/No matches.*Did you mean title\?/);
    await screenshots('results-none');
    await results.show('//book[price > ]/title');
    await expect.poll(results.rows).toEqual(containing('Expected'));
    await screenshots('results-error');
  });

  test('reaches the last of a million matches', async () => {
    await code.open('million.txt');
    await results.show('//i');
    await expect.poll(results.headline).toContain('1,000,000 matches');
    await code.command('Xen: Go to Previous Match');
    await status().toContain('Ln 50001, Col 81');
    await expect.poll(results.rows).toContainEqual(expect.stringContaining('/r/i[1000000]'));
    await screenshots('results-million');
  });

  test('shows a changed query from the top', async () => {
    await code.command('Xen: Change Query');
    await code.input.and(code.page.locator('[placeholder^="XPath"]')).waitFor();
    await code.fill('/r/*');
    await code.press('Enter');
    await expect.poll(results.headline).toContain('/r/*');
    await expect.poll(results.rows).toContainEqual(expect.stringContaining('/r/i[1]'));
  });
});

describe('Query Workspace', () => {
  test('honours exclusions, takes unsaved text and lists what it could not read', async () => {
    await code.open('more/a.xml', 2, 16);
    await code.page.keyboard.insertText('Unsaved ');
    await code.command('Xen: Query Workspace');
    await results.submit('Query Workspace', '//book/title');
    await expect.poll(results.headline).toContain('4 matches in 2 of 5 files');
    await expect
      .poll(results.rows)
      .toEqual(
        containing(
          '2 files could not be read',
          'Not well-formed',
          'The file is empty',
          'books.xml',
          'Dune',
          'Emma',
          'Ulysses',
          'a.xml',
          'Unsaved Beloved',
        ),
      );
    await screenshots('workspace');
    await code.open('more/a.xml');
    await code.command('File: Revert File');
  });

  test('works on a folder in the Explorer, and follows the disk', async () => {
    await code.page.locator('.explorer-folders-view .monaco-list-row[aria-label="more"]').click({ button: 'right' });
    await code.page.getByRole('menuitem', { name: 'Query XML in Folder' }).hover();
    await code.press('Enter');
    await results.submit('Query Folder', 'count(//book)');
    await expect.poll(results.headline).toContain('of 3 files');
    writeFileSync(join(code.folder, 'more/empty.xml'), '<shop><book/><book/></shop>');
    await expect.poll(results.rows).toContainEqual(expect.stringMatching(/empty.xml.*→ 2/));
    await screenshots('workspace-counts');
  });

  test('lists thousands of files', async () => {
    mkdirSync(join(code.folder, 'many'));
    for (let n = 0; n < 10_000; n++)
      writeFileSync(join(code.folder, `many/${n}.xml`), `<pom><version>1.${n}</version></pom>`);
    await code.command('Xen: Query Workspace');
    await results.submit('Query Workspace', '/pom/version');
    await expect.poll(results.headline, { timeout: 90_000 }).toContain('10,000 matches in 10,000 of');
    await code.command('Xen: Go to Previous Match');
    await expect.poll(() => code.editorText()).toContain('1.9999<');
    await screenshots('workspace-many');
    await results.clear();
    rmSync(join(code.folder, 'many'), { recursive: true });
  });

  test('can be stopped', async () => {
    writeFileSync(join(code.folder, 'slow.xml'), `<r>${'<a/>'.repeat(5000)}</r>`);
    await code.command('Xen: Query Workspace');
    await results.submit(
      'Query Workspace',
      '//title | //a[count(following::a[count(following::a) > count(preceding::a)]) = 1]',
    );
    await expect.poll(results.headline).toContain('1 file to go');
    await code.page.getByRole('button', { name: 'Stop Query' }).click();
    await expect.poll(results.headline).toContain('stopped');
    await results.clear();
    await expect.poll(results.rows).toEqual([]);
  });
});

test('query by example opens in the query box', async () => {
  await code.open('books.xml', 3, 25);
  await code.command('Add Cursor Below');
  await code.command('Xen: Query by Example');
  await expect.poll(() => code.input.inputValue()).toBe('//book/title');
  await expect.poll(() => code.title()).toContain('3 matches');
  await code.open('books.xml', 4, 10);
  await code.command('Xen: Select Similar');
  await expect.poll(() => code.input.inputValue()).toBe('//@id');
});

test('copies the path at the cursor, or the query, as code', async () => {
  await code.open('books.xml', 4, 25);
  await code.command('Xen: Copy as Code');
  await code.pick('XmlSlurper');
  await expect.poll(() => code.clipboard()).toContain('shop.book[1].title');
  await code.command('Xen: Query Path');
  await code.input.and(code.page.locator('[placeholder^="XPath"]')).fill('count(//book)');
  await code.button('Copy as Code');
  await code.pick('a command for');
  await expect.poll(() => code.clipboard()).toBe("xmllint --xpath 'string(count(//book))' books.xml");
});

test('a sheet shows results and errors, completes, and follows its source', async () => {
  await code.open('sheet/queries.xenq', 12, 1);
  await expect.poll(() => code.editorText()).toMatch(/count\(\/\/item\)\s*→ 2\n.item\s*→ 2 matches: one · two/);
  await code.editor.locator('.squiggly-error').first().waitFor();
  await screenshots('sheet');
  writeFileSync(join(code.folder, 'sheet/data.xml'), '<r><item>changed</item></r>');
  await expect.poll(() => code.editorText()).toMatch(/count\(\/\/item\)\s*→ 1/);
  await code.open('sheet/queries.xenq', 12, 1);
  await code.page.keyboard.type('/r/');
  await expect
    .poll(() => code.texts('.suggest-widget .monaco-list-row'))
    .toContainEqual(expect.stringContaining('item'));
  await code.press('Tab');
  await expect.poll(() => code.editorText()).toMatch(/\/r\/item\s*→ changed/);
});

test('a new sheet is about the active file', async () => {
  await code.open('books.xml');
  await code.command('Xen: New Query Sheet');
  await expect.poll(() => code.editorText()).toMatch(/source: books.xml[^]*→ 11/);
});
