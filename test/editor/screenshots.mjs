// Makes the README's screenshots from the packaged extension, and the icon from its SVG.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageExtension } from '../../scripts/package.mjs';
import { ROOT } from '../../scripts/run.mjs';
import { Driver } from './support/driver.mjs';
import { startSession } from './support/session.mjs';

const scratch = mkdtempSync(join(tmpdir(), 'xen-vsix-'));
const session = await startSession({
  vsix: packageExtension(scratch),
  files: { '.': { copyOf: join(ROOT, 'test/samples') } },
  settings: {
    'breadcrumbs.enabled': false,
    'editor.stickyScroll.enabled': false,
    'editor.occurrencesHighlight': 'off',
  },
  viewport: { width: 1100, height: 620 },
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
  for (const make of [hover, query, convert, icon]) await make();
} finally {
  await session.stop();
  rmSync(scratch, { recursive: true });
}

async function hover() {
  await (await code.hover('slf4j-api')).locator('.monaco-tokenized-source').last().waitFor();
  const { y } = await code.page.locator('.monaco-resizable-hover:visible').boundingBox();
  await save('hover', { x: 48, y: y - 60, width: 1000, height: 240 });
}

async function query() {
  await code.queryBox();
  await code.fill("//dependency[scope='test']/artifactId");
  await code.quickInput.getByText('2 matches').waitFor();
  await code.editor.locator('.view-overlays [class*="TextEditorDecorationType"]').first().waitFor();
  await save('query');
  await code.press('Escape');
}

async function convert() {
  await code.command('View: Close All Editors');
  await code.open('books.xml', 11, 3);
  await code.press(...Array(4).fill('Shift+ArrowDown'), 'Shift+End');
  await code.command('Xen: Convert to Builder Code');
  await code.pick('groovy-markup');
  await code.pick('Open in a New Editor');
  await code.page.locator('.tab.active', { hasText: 'Untitled' }).waitFor();
  await code.press('Control+1');
  await code.page.locator('.monaco-editor.focused[data-uri$="books.xml"]').waitFor();
  await code.page.locator('.view-line span span:not(.mtk1)', { hasText: "'Frankenstein'" }).waitFor();
  await save('convert', { x: 48, y: 35, width: 1052, height: 340 });
}

async function icon() {
  const page = await code.page
    .context()
    .browser()
    .newPage({ viewport: { width: 256, height: 256 } });
  await page.setContent(`<body style="margin: 0">${readFileSync(join(ROOT, 'client/media/icon.svg'), 'utf8')}`);
  await page.screenshot({ path: join(ROOT, 'client/media/icon.png'), omitBackground: true });
}
