import { basename, join } from 'node:path';
import { ROOT } from '../../../scripts/run.mjs';

/** Works VS Code as a user does, with keys and the pointer. For anything else there is Playwright's `page`. */
export class Driver {
  attach(session) {
    this.session = session;
    this.page = session.page;
    /** The workspace on disk. */
    this.folder = session.folder;
    this.quickInput = this.page.locator('.quick-input-widget');
    this.input = this.quickInput.locator('.quick-input-box input');
    this.editor = this.page.locator('.editor-group-container.active .monaco-editor[data-uri]').last();
  }

  async load() {
    await this.session.load();
    await this.page.locator('.explorer-folders-view .monaco-list-row').first().waitFor({ timeout: 90_000 });
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Opens a file of the workspace, with the cursor at a line and column counted from 1. */
  async open(name, line = 1, column = 1) {
    await this.#palette(`${join(this.folder, name)}:${line}:${column}`);
    await this.pick(basename(name));
    await this.page.locator('.editor-group-container.active .tab.active', { hasText: basename(name) }).waitFor();
    await this.page.locator('.editor-group-container.active .monaco-editor.focused').waitFor();
  }

  async goTo(line, column = 1) {
    await this.#palette(`:${line}:${column}`);
    await this.pick(`Go to line ${line}`);
  }

  /** Runs a command from the palette by its title, such as `Xen: Query Path`. */
  async command(title) {
    // The palette lists the commands that there are when it opens, and a new window may not have Xen's yet.
    const row = this.quickInput.locator('.monaco-list-row:visible', { hasText: title });
    await this.#repeatUntil(row, () => this.#palette(`>${title}`));
    await this.pick(title);
  }

  async queryBox() {
    await this.command('Xen: Query Path');
    await this.quickInput.locator('.quick-input-title', { hasText: 'Query Path' }).waitFor();
  }

  /** Opens the menu of code actions, and gives their titles. */
  async codeActions() {
    // The light bulb's own request, soon after the selection changes, cancels one that is under way.
    const ROWS = '.action-widget .monaco-list-row.action';
    await this.#repeatUntil(this.page.locator(`${ROWS}:visible`), () => this.press('Control+.'));
    return this.texts(ROWS);
  }

  /** Chooses the first row of the open quick pick that holds this text. */
  async pick(text) {
    await this.quickInput
      .locator('.monaco-list-row:visible', { hasText: text })
      .first()
      .locator('.label-name')
      .first()
      .click();
    await this.#parkPointer();
  }

  /** Replaces the text in the open quick pick or input box. */
  fill(text) {
    return this.input.fill(text);
  }

  /** Clicks a button in the quick pick's title bar or input. */
  async button(label) {
    await this.quickInput.locator(`.action-label[aria-label*="${label}"]:visible`).first().click();
    await this.#parkPointer();
  }

  async title() {
    return (await this.texts('.quick-input-title'))[0];
  }

  rows() {
    return this.texts('.quick-input-list .monaco-list-row');
  }

  toasts() {
    return this.texts('.notification-toast .notification-list-item-message');
  }

  async statusBar() {
    return (await this.texts('.statusbar-item')).join(' | ');
  }

  /** The text of each visible element that a CSS selector finds, from top to bottom, on one line. */
  texts(selector) {
    return this.page.locator(`${selector}:visible`).evaluateAll((elements) =>
      elements
        .sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
        .map((element) =>
          element.innerText
            .replace(/\u200b/g, '')
            .replace(/\s+/g, ' ')
            .trim(),
        ),
    );
  }

  /** The lines on show in the active editor. */
  editorText() {
    return this.editor.locator('.view-lines > .view-line').evaluateAll((lines) =>
      lines
        .sort((a, b) => a.offsetTop - b.offsetTop)
        .map((line) => line.textContent.replace(/\u00a0/g, ' '))
        .join('\n'),
    );
  }

  /** Points at the first token that holds this text until a hover shows, and gives the hover. */
  async hover(text) {
    const hover = this.page.locator('.monaco-resizable-hover .monaco-hover:not(.hidden)');
    const token = this.editor.locator('.view-line span span', { hasText: text }).first();
    let pointedAt;
    // The first hovers come before the server is up.
    await this.#repeatUntil(hover, async () => {
      await this.#parkPointer();
      await hover.waitFor({ state: 'hidden' });
      // VS Code asks again about a place only after the pointer has been on another.
      const { x, y, height } = await this.editor.boundingBox();
      await this.page.mouse.move(x + 100, y + height - 30);
      pointedAt = await token.boundingBox();
      await token.hover();
    });
    // A late scroll puts another node under the pointer. A token has no box while its line is being coloured.
    return pointedAt && (await token.boundingBox())?.y === pointedAt.y ? hover : this.hover(text);
  }

  clipboard() {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  setClipboard(text) {
    return this.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
  }

  /** Switches to `Light Modern` or `Dark Modern`. */
  async theme(name) {
    // A picker that opens before VS Code has read its themes stays empty.
    await this.#repeatUntil(this.quickInput.locator('.monaco-list-row', { hasText: name }), async () => {
      await this.command('Preferences: Color Theme');
      await this.page.locator('input[placeholder^="Select Color Theme"]').fill(name);
    });
    await this.pick(name);
    await this.page.locator(`.monaco-workbench.${name.startsWith('Light') ? 'vs' : 'vs-dark'}`).waitFor();
  }

  /** Writes test-results/NAME.png. */
  screenshot(name) {
    return this.page.screenshot({ path: join(ROOT, 'test-results', `${name}.png`), animations: 'disabled' });
  }

  /** For an action that VS Code drops when it comes too early. */
  async #repeatUntil(shown, action) {
    for (let triesLeft = 15; ; triesLeft--) {
      await action();
      try {
        return await shown.first().waitFor({ timeout: 3000 });
      } catch (error) {
        if (triesLeft === 0) throw error;
      }
    }
  }

  /** A pointer left on a control raises a tooltip, which covers other controls. */
  #parkPointer() {
    return this.page.mouse.move(0, 0);
  }

  async #palette(text) {
    if (await this.quickInput.isVisible()) await this.press('Escape');
    await this.quickInput.waitFor({ state: 'hidden' });
    await this.press('F1');
    await this.input.fill(text);
  }
}
