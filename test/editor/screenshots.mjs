// Makes the README's screenshots from the packaged extension, and the icon from its SVG.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageExtension } from '../../scripts/package.mjs';
import { ROOT } from '../../scripts/run.mjs';
import { Driver } from './support/driver.mjs';
import { startSession } from './support/session.mjs';

const FLIP_LAYOUT = 'Shift+Alt+Digit0';
const EDITORS = { x: 48, y: 35, width: 852, height: 495 };

const scratch = mkdtempSync(join(tmpdir(), 'xen-vsix-'));
const session = await startSession({
  vsix: packageExtension(scratch),
  files: { '.': { copyOf: join(ROOT, 'test/samples') }, 'books-new.xml': revisedBooks() },
  settings: {
    'breadcrumbs.enabled': false,
    'editor.stickyScroll.enabled': false,
    'editor.occurrencesHighlight': 'off',
  },
  viewport: { width: 900, height: 560 },
  scale: 1.5,
});
const code = new Driver();
const save = (name, clip) =>
  code.page.screenshot({ path: join(ROOT, 'docs/images', `${name}.png`), animations: 'disabled', clip });

try {
  code.attach(session);
  await code.load();
  await code.open('pom.xml', 23, 10);
  await code.command('View: Toggle Primary Side Bar Visibility');
  for (const make of [hover, query, convert, check, table, diff, summary, icon]) await make();
} finally {
  await session.stop();
  rmSync(scratch, { recursive: true });
}

async function hover() {
  await (await code.hover('slf4j-api')).locator('.monaco-tokenized-source').last().waitFor();
  const { y } = await code.page.locator('.monaco-resizable-hover:visible').boundingBox();
  await save('hover', { x: 48, y: y - 50, width: 850, height: 260 });
}

async function query() {
  await code.queryBox();
  await code.fill("//dependency[scope='test']/artifactId");
  await code.quickInput.getByText('2 matches').waitFor();
  await code.editor.locator('.view-overlays [class*="TextEditorDecorationType"]').first().waitFor();
  await save('query', { x: 48, y: 0, width: 852, height: 530 });
  await code.press('Escape');
}

async function convert() {
  await openAlone('books.xml', 11, 3);
  await code.press(...Array(4).fill('Shift+ArrowDown'), 'Shift+End');
  await code.command('Xen: Convert to Builder Code');
  await code.pick('groovy-markup');
  await code.pick('Open in a New Editor');
  await code.page.locator('.tab.active', { hasText: 'Untitled' }).waitFor();
  await code.press(FLIP_LAYOUT);
  await code.page.locator('.view-line span span:not(.mtk1)', { hasText: "'Frankenstein'" }).waitFor();
  await code.press('Control+1');
  await code.page.locator('.monaco-editor.focused[data-uri$="books.xml"]').waitFor();
  await code.press(...Array(7).fill('Control+ArrowDown'));
  await save('convert', EDITORS);
  await code.press(FLIP_LAYOUT);
  await code.press('Control+2');
  await code.command('View: Revert and Close Editor');
}

async function check() {
  await openAlone('books.xml', 19, 5);
  await code.editor.locator('.squiggly-warning, .squiggly-error').first().waitFor();
  await code.press('F8');
  await code.page.locator('.marker-widget', { hasText: 'A book may cost' }).waitFor();
  await save('check', EDITORS);
}

async function table() {
  await openAlone('books.xml', 11, 4);
  await code.command('Xen: Show as Table');
  await code.page.frameLocator('iframe.webview').frameLocator('iframe').getByText('Frankenstein').waitFor();
  await code.command('View: Toggle Maximize Editor Group');
  await code.page.frameLocator('iframe.webview').frameLocator('iframe').getByText('7.50').waitFor();
  await save('table', { ...EDITORS, height: 280 });
}

async function diff() {
  await openAlone('books-new.xml');
  await code.command('Xen: Compare With');
  await code.pick('Another File');
  await code.pick('books.xml');
  await code.page.locator('.part.panel .monaco-list-row', { hasText: 'price' }).click();
  await code.page.locator('.editor-group-container').nth(1).locator('.selected-text').first().waitFor();
  await save('diff', EDITORS);
  await code.command('Xen: Clear Differences');
  await code.page.locator('.part.panel').waitFor({ state: 'hidden' });
}

async function summary() {
  await openAlone('books.xml', 10);
  await code.command('Xen: Show Summary');
  await code.page.locator('.part.sidebar .monaco-list-row', { hasText: 'price' }).waitFor();
  await save('summary', { ...EDITORS, height: 280 });
}

async function openAlone(name, line, column) {
  await code.command('View: Close All Editors');
  await code.open(name, line, column);
}

function revisedBooks() {
  return readFileSync(join(ROOT, 'test/samples/books.xml'), 'utf8')
    .replace('7.50', '8.25')
    .replace('lang="fr"', 'lang="fr-FR"')
    .replace(/ *<book id="b4".*?<\/book>\n/s, '');
}

async function icon() {
  const page = await code.page
    .context()
    .browser()
    .newPage({ viewport: { width: 256, height: 256 } });
  await page.setContent(`<body style="margin: 0">${readFileSync(join(ROOT, 'client/media/icon.svg'), 'utf8')}`);
  await page.screenshot({ path: join(ROOT, 'client/media/icon.png'), omitBackground: true });
}
