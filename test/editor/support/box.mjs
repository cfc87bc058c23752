import { expect } from 'vitest';

/** The older versions of VS Code that the tests run on show no prompt in a quick pick. */
export const HAS_PROMPT = process.env.XEN_VSCODE === 'current';

/** Works the query box. */
export function boxOf(code) {
  return {
    value: () => code.input.inputValue(),
    activeRow: async () => (await code.texts('.quick-input-list .monaco-list-row.focused'))[0],
    /** The line of the active match, as the box repeats it under its input. */
    sourceLine: async () => (await code.texts('.quick-input-message')).join(),
    /** Opens the box unless it is open, and waits for an answer whose title holds this text. */
    async query(expression, title) {
      if (!(await code.quickInput.isVisible())) await code.queryBox();
      await code.fill(expression);
      await expect.poll(() => code.title()).toContain(title);
    },
    /** Whether the editor shows the whole outline of the active match below the box. */
    async showsActiveMatch() {
      const box = await code.quickInput.boundingBox();
      return code.page.locator('.view-overlays [class*="TextEditorDecorationType"]').evaluateAll(
        (marks, boxEnd) =>
          marks.some((mark) => {
            const { top, bottom, left, right } = mark.getBoundingClientRect();
            const view = mark.closest('.editor-scrollable').getBoundingClientRect();
            const isActive = globalThis.getComputedStyle(mark).outlineWidth === '2px' && right - left > 10;
            return isActive && top >= boxEnd && bottom <= view.bottom && left >= view.left && right <= view.right;
          }),
        box.y + box.height,
      );
    },
  };
}
