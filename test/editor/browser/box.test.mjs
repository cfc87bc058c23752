// How the query box, the hover and the Results view look, on a pom.xml and in both themes.
import { describe, expect, test } from 'vitest';
import { boxOf } from '../support/box.mjs';
import { resultsOf } from '../support/results.mjs';
import { THEMES, useVSCode } from '../support/vscode.mjs';

const DEEP = ['configuration', 'deploymentDescriptors', 'applicationServer', 'connectionPools', 'connectionPool'];
const WIDE = DEEP.map((name) => `${name}OfTheProductionEnvironment`);
const code = useVSCode({
  files: {
    'pom.xml': { copyOf: 'test/samples/pom.xml' },
    'deep.xml': `${'\n'.repeat(9)}${DEEP.map((name) => `<${name}>`).join('')}\n<size>twelve</size>${DEEP.map(
      (name) => `</${name}>`,
    )
      .toReversed()
      .join('')}`,
    'wide.xml': `<r>${WIDE.map((name) => `<${name}/>`).join('')}</r>`,
    'queries.xenq': 'source: pom.xml\n',
  },
});
const results = resultsOf(code);
const { query, activeRow, showsActiveMatch } = boxOf(code);
const GIST = '<dependency> org.slf4j · slf4j-api · 2.0.16';

/** The texts in the box that end in an ellipsis for want of room. */
function cutTexts() {
  return code.quickInput
    .locator('.monaco-icon-label-container')
    .evaluateAll((all) => all.filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.textContent));
}

describe.each(THEMES)('in $name', ({ name, look }) => {
  test('a hover has one row for each path, and keeps the end of a long one in sight', async () => {
    await code.theme(name);
    await code.open('pom.xml', 18);
    await (await code.hover('slf4j-api')).locator('.monaco-tokenized-source').last().waitFor();
    await expect
      .poll(() => code.texts('.monaco-hover tr'))
      .toEqual([
        'XPath /project/dependencies/dependency[2]/artifactId Copy',
        "Keyed XPath /project/dependencies/dependency[artifactId='slf4j-api']/artifactId Copy",
        'Dot path .dependencies.dependency[1].artifactId counts from 0 Copy',
      ]);
    await code.screenshot(`hover-${look}`);
    for (const row of await code.page.locator('.monaco-hover tr').all()) {
      expect((await row.boundingBox()).height).toBeLessThan(30);
    }
    await code.open('deep.xml');
    const hover = await code.hover('twelve');
    await expect.poll(async () => (await code.texts('.monaco-hover tr'))[0]).toMatch(/^XPath …\/.*Pool\/size Copy$/);
    await code.screenshot(`hover-long-${look}`);
    await hover.locator('a').first().click();
    await expect.poll(() => code.clipboard()).toBe(`/${DEEP.join('/')}/size`);
  });

  test('a half-typed name is unfinished, and its commonest completion leads', async () => {
    await code.open('pom.xml');
    await code.press('Control+Shift+Alt+X');
    await expect.poll(() => code.title()).toContain('Query Path');
    await query('//dep', 'Unfinished');
    expect(await code.rows()).toEqual([
      expect.stringMatching(/^dependency ?×4/),
      expect.stringMatching(/^dependencies ?×1/),
    ]);
    await code.screenshot(`box-unfinished-${look}`);
  });

  test('an element with children reads the same in each dialect and in the Results view', async () => {
    for (const [expression, dialect] of [
      ['.dependencies.dependency[1]', 'Xen path'],
      ['project.dependencies.dependency[1]', 'GPath'],
      ['//dependency[2]', 'XPath 1.0'],
    ]) {
      await query(expression, `1 match · ${dialect}`);
      expect(await activeRow()).toContain(GIST);
    }
    await results.show('//dependency');
    await expect.poll(async () => (await results.rows()).join()).toContain(GIST);
    await code.screenshot(`results-gist-${look}`);
    await results.show('//dependency/nope');
    await expect.poll(results.headline).toContain('The names there are');
    await code.screenshot(`results-hint-${look}`);
    await results.clear();
  });

  test('the advice on the default namespace is one row, which copies the portable XPath', async () => {
    await code.open('pom.xml');
    await query("//dependency[scope='test']", '2 matches');
    expect(await cutTexts()).toEqual([]);
    await expect.poll(showsActiveMatch).toBe(true);
    await code.screenshot(`box-namespace-${look}`);
    await code.press('ArrowDown', 'ArrowDown');
    await expect.poll(activeRow).toContain('portable XPath');
    await code.press('Enter');
    await expect.poll(() => code.clipboard()).toBe("//*[local-name()='dependency'][*[local-name()='scope']='test']");
  });

  test('a long hint is whole, in one row', async () => {
    await query('/project/nope', 'No matches');
    expect(await code.rows()).toEqual([expect.stringMatching(/^Nothing .* The names there are .* build\.$/)]);
    expect(await cutTexts()).toEqual([]);
    await code.screenshot(`box-hint-${look}`);
  });

  test('a hint that is too long for its row has a button that shows it whole', async () => {
    await code.open('wide.xml');
    await query('/r/nope', 'No matches');
    const row = code.quickInput.locator('.monaco-list-row', { hasText: 'The names there are' });
    await row.hover();
    await code.screenshot(`box-long-hint-${look}`);
    await row.locator('.action-label').click();
    await expect.poll(async () => (await code.texts('.monaco-dialog-box')).join()).toContain(WIDE.join(', '));
    await code.screenshot(`box-whole-hint-${look}`);
    await code.press('Escape');
  });

  test('Query Workspace does not give the active file’s count as its own', async () => {
    await code.open('pom.xml');
    await code.command('Xen: Query Workspace');
    await expect.poll(() => code.title()).toBe('Query Workspace');
    await code.fill('//dependency');
    await expect.poll(async () => (await code.rows()).join()).toContain('A preview from pom.xml alone: 4 matches');
    expect(await code.title()).toBe('Query Workspace · XPath 1.0');
    await code.screenshot(`box-workspace-${look}`);
  });

  test('in a sheet, Enter after a whole name starts a line, and after half a name completes it', async () => {
    await code.open('queries.xenq', 2, 1);
    const suggested = () => code.texts('.suggest-widget .monaco-list-row.focused');
    await code.page.keyboard.type('//dependency', { delay: 50 });
    await expect.poll(async () => (await suggested()).join()).toMatch(/^dependency\b/);
    await code.screenshot(`sheet-enter-${look}`);
    await code.press('Enter');
    await code.page.keyboard.type('//plugi', { delay: 50 });
    await expect.poll(async () => (await suggested()).join()).toMatch(/^plugin/);
    await code.press('Enter');
    await expect.poll(() => code.editorText()).toMatch(/\n\/\/dependency.*\n\/\/plugin[^\n]*$/);
    await code.command('File: Revert File');
  });
});

test('with two editors side by side and the panel open, the match shows', async () => {
  await code.open('pom.xml');
  await code.press('Control+Backslash');
  await results.show('//version');
  await code.open('pom.xml');
  await query('//dependency[3]/* | //build//*', 'matches');
  await expect.poll(activeRow).toContain('dependency[3]');
  await expect.poll(showsActiveMatch).toBe(true);
  await code.screenshot('box-two-editors');
  await code.command('View: Close All Editors');
});

test.each(THEMES)('F4 stays with Peek while that is open, in $name', async ({ name, look }) => {
  await code.theme(name);
  await code.open('pom.xml');
  await results.show('//version');
  await code.open('queries.xenq', 2, 1);
  await code.page.keyboard.insertText('//dependency');
  await expect.poll(() => code.editorText()).toContain('4 matches');
  await code.command('Peek Definition');
  const inPeek = async () => (await code.texts('.peekview-widget .monaco-list-row.selected')).length;
  const selectedIndex = () =>
    code.page.locator('.peekview-widget .monaco-list-row.selected').getAttribute('data-index');
  await expect.poll(inPeek).toBe(1);
  const before = await selectedIndex();
  await code.press('F4');
  await expect.poll(selectedIndex).not.toBe(before);
  await code.screenshot(`peek-f4-${look}`);
  await code.press('Escape');
  await code.open('queries.xenq');
  await code.command('File: Revert File');
});
