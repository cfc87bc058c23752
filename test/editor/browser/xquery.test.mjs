import { expect, test } from 'vitest';
import { resultsOf } from '../support/results.mjs';
import { useVSCode } from '../support/vscode.mjs';

const code = useVSCode({
  files: {
    'books.xml':
      '<shop>\n  <book id="b1"><title>Dune</title></book>\n  <book id="b2"><title>Emma</title></book>\n</shop>\n',
    'list.xq': '<list>{\n  for $book in //book\n  return <item id="{ $book/@id }">{ $book/title }</item>\n}</list>\n',
    'wrong.xq': '<list>{\n  cont(//book)\n}</list>\n',
  },
});
const results = resultsOf(code);
const ITEMS = '//book/<item>{ @id, title }</item>';
const opened = () => code.texts('.monaco-editor[data-uri^="xen-results:"] .view-line');

test('the box shows built nodes as XML, and Enter copies one', async () => {
  await code.open('books.xml');
  await code.queryBox();
  await code.fill(ITEMS);
  await expect.poll(() => code.title()).toContain('2 matches · XQuery');
  await expect
    .poll(() => code.rows())
    .toContainEqual(expect.stringContaining('<item id="b2"><title>Emma</title></item>'));
  await code.screenshot('xquery-box');
  await code.press('Enter');
  await expect.poll(() => code.clipboard()).toBe('<item id="b1"><title>Dune</title></item>');
});

test('Open Results shows the matches formatted, beside the source', async () => {
  await code.open('books.xml');
  await results.show(ITEMS);
  await expect.poll(results.rows).toContainEqual(expect.stringContaining('<item id="b1"><title>Dune</title></item>'));
  await code.command('Xen: Open Results');
  await expect.poll(opened).toEqual(expect.arrayContaining(['<results>', '<item id="b2">', '<title>Emma</title>']));
  expect(await code.editorText()).toContain('<shop>');
  await code.screenshot('xquery-open-results');
});

test('Run Query File runs the unsaved text on the XML last in view, and replaces the results', async () => {
  await code.open('list.xq', 2, 22);
  await code.command('Xen: Run Query File');
  await expect.poll(opened).toEqual(expect.arrayContaining(['<list>', '<item id="b1">']));
  await code.screenshot('xquery-file');
  await code.page.keyboard.type('[2]');
  await code.command('Xen: Run Query File');
  await expect.poll(opened).toEqual(['<list>', '<item id="b2">', '<title>Emma</title>', '</item>', '</list>', '']);
});

test('an error is marked at its place until the query changes', async () => {
  await code.open('wrong.xq', 2, 5);
  await code.command('Xen: Run Query File');
  const marks = code.editor.locator('.squiggly-error');
  await marks.waitFor();
  await expect.poll(results.rows).toEqual([expect.stringContaining('(line 2, column 3)')]);
  expect(await (await code.hover('cont')).innerText()).toContain('Did you mean count()?');
  await code.screenshot('xquery-error');
  await code.page.keyboard.type('u');
  await marks.waitFor({ state: 'detached' });
});
