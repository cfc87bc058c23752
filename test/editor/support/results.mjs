import { expect } from 'vitest';

/** Works the Results view. */
export function resultsOf(code) {
  const ROWS = '.part.panel .monaco-list-row';
  return {
    rows: () => code.texts(ROWS),
    headline: async () => (await code.texts('.part.panel .message')).join(),
    click: (text) => code.page.locator(ROWS, { hasText: text }).first().click(),
    /** Sends a query on the active document to the view. */
    async show(expression) {
      await code.command('Xen: Query Path');
      await code.input.and(code.page.locator('[placeholder^="XPath"]')).waitFor();
      await code.fill(expression);
      await code.button('Show in the Results View');
      await expect.poll(this.headline).toContain(expression);
    },
    /** Waits for the panel to close, since that moves the keyboard and would close the next picker. */
    async clear() {
      await code.command('Xen: Clear Results');
      await code.page.locator('.part.panel').waitFor({ state: 'hidden' });
    },
    /** Submits a query in the box that Query Workspace or Query Folder has opened. */
    async submit(title, expression) {
      await expect.poll(() => code.title()).toContain(title);
      await code.fill(expression);
      await code.pick('with this query');
      await expect.poll(this.headline).toContain(expression);
    },
  };
}
