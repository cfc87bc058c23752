// The active match stays in sight, however the editor is set up.
import { expect, test } from 'vitest';
import { boxOf, HAS_PROMPT } from '../support/box.mjs';
import { useVSCode } from '../support/vscode.mjs';

const order = (n) => `  <order n="${n}">\n    <lines>\n      <sku>S${n}</sku>\n    </lines>\n  </order>\n`;
const orders = (count) => Array.from({ length: count }, (_, n) => order(n + 1)).join('');
const code = useVSCode({
  files: {
    'orders.xml': `<orders>\n${orders(200)}</orders>\n`,
    'wide.xml': `<r>${'\n'.repeat(60)}${'<a>filler</a>'.repeat(300)}<far>a value far to the right</far><a/>\n</r>`,
    'pom.xml': { copyOf: 'test/samples/pom.xml' },
  },
});
const { query, activeRow, sourceLine, showsActiveMatch } = boxOf(code);
const shown = () => expect.poll(showsActiveMatch).toBe(true);

async function openFolded() {
  await code.open('orders.xml');
  await expect.poll(() => code.statusBar()).toContain('| /orders |');
  await code.command('Fold All');
  await expect.poll(() => code.editorText()).not.toContain('<order n');
  await code.press('Control+Shift+BracketRight');
  await expect.poll(() => code.editorText()).toContain('<order n="5">');
}

test('in a folded file, whose folds stay closed', async () => {
  await openFolded();
  await query('//order[@n > 100]/@n', '100 matches');
  await shown();
  await code.press('ArrowDown', 'ArrowDown', 'ArrowUp');
  await expect.poll(activeRow).toContain('order[102]');
  await shown();
  expect(await code.editorText()).not.toContain('<lines>');
  await code.screenshot('sight-folded');
});

test('inside nested folds, which open for that match alone', async () => {
  await openFolded();
  await query('//order[@n > 149]//sku', '51 matches');
  await shown();
  expect((await code.editorText()).match(/<sku>.*/g)).toEqual(['<sku>S150</sku>']);
  await code.screenshot('sight-in-fold');
  await code.press('Escape');
  await expect.poll(() => code.editorText()).toMatch(/^<orders>/);
});

test('far to the right, and in a wrapped line', async () => {
  await code.open('wide.xml');
  await query('//far', '1 match');
  await shown();
  await code.screenshot('sight-right');
  if (HAS_PROMPT) expect(await sourceLine()).toMatch(/^61: ….*<\/a><far>a value far to the right<\/far><a\/>$/);
  await code.press('Escape');
  const { x } = await code.editor.boundingBox();
  await expect.poll(async () => (await code.editor.locator('.cursor').boundingBox())?.x).toBeGreaterThan(x);
  await code.command('View: Toggle Word Wrap');
  await query('//far | //a[position() > 150]', '152 matches');
  await shown();
  await code.screenshot('sight-wrapped');
});

test('above the panel, also far to the right and inside a fold', async () => {
  await code.command('View: Toggle Word Wrap');
  await code.command('View: Toggle Problems');
  await code.open('wide.xml');
  await query('//far | //a[position() > 150]', '152 matches');
  await shown();
  await openFolded();
  await query('//order[@n > 99]//sku', '101 matches');
  await shown();
  await code.screenshot('sight-above-panel');
  await code.command('View: Toggle Panel Visibility');
});

test.runIf(HAS_PROMPT)('in the first lines, which the box repeats, and a maximised group stays so', async () => {
  await code.open('pom.xml');
  await code.press('Control+Backslash');
  await code.command('View: Toggle Maximize Editor Group');
  const groups = () => code.page.locator('.editor-group-container:visible').count();
  await expect.poll(groups).toBe(1);
  await query('//artifactId | //version', '12 matches');
  await expect.poll(sourceLine).toBe('7: <artifactId>order-service</artifactId>');
  await code.press('ArrowDown');
  await expect.poll(sourceLine).toBe('8: <version>1.4.0-SNAPSHOT</version>');
  await code.screenshot('sight-first-lines');
  await code.press('Enter');
  await expect.poll(() => code.statusBar()).toContain('Ln 8, Col 36 (33 selected)');
  expect(await groups()).toBe(1);
});
