import * as vscode from 'vscode';
import { clipEnd, clipStart, formatCount } from '../../../server/src/shared/text';
import { toRanges } from '../common/ranges';

/** So much of a match is scrolled into view. More could be taller than the editor, where lines wrap. */
const REVEALED_CHARACTERS = 80;
/** In an editor of fewer lines, as above the panel, the box reaches nearly to the bottom. */
const LOW_EDITOR_LINES = 28;
/** No file nests its folds deeper. */
const FOLD_LEVELS = 1000;
/** The editor slows down with more decorations, so of more matches it gets those around what is on show. */
const MAX_PAINTED = 5000;
const NUMBERS_PER_RANGE = 4;
/** About as many characters as fit under the box's input. */
const LINE_WIDTH = 75;

const color = (id: string): vscode.ThemeColor => new vscode.ThemeColor(id);

/** Shows matches in an editor without moving its cursor. */
export class Preview {
  readonly scroller: Scroller;
  private ranges: number[] = [];
  private readonly match = vscode.window.createTextEditorDecorationType({
    backgroundColor: color('editor.findMatchHighlightBackground'),
    outline: '1px dotted',
    outlineColor: color('contrastActiveBorder'),
    overviewRulerColor: color('editorOverviewRuler.findMatchForeground'),
    overviewRulerLane: vscode.OverviewRulerLane.Center,
  });
  private readonly current = vscode.window.createTextEditorDecorationType({
    backgroundColor: color('editor.rangeHighlightBackground'),
    isWholeLine: true,
  });
  private readonly currentHead = vscode.window.createTextEditorDecorationType({
    outline: '2px solid',
    outlineColor: color('focusBorder'),
  });
  private readonly scrolling = vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => {
    const paintsOnlySome = this.ranges.length > MAX_PAINTED * NUMBERS_PER_RANGE;
    if (paintsOnlySome && textEditor === this.editor) this.paint();
  });

  constructor(private readonly editor: vscode.TextEditor) {
    this.scroller = new Scroller(editor);
  }

  /** Takes the ranges packed as `xen/ranges` gives them. */
  highlight(ranges: number[]): void {
    this.ranges = ranges;
    this.paint();
  }

  /** Marks the active match and brings it out from under the box. */
  async reveal(range: vscode.Range | undefined): Promise<void> {
    const { editor } = this;
    editor.setDecorations(this.current, range ? [range] : []);
    editor.setDecorations(this.currentHead, range ? [this.head(range)] : []);
    await this.scroller.show(range);
  }

  /** The line that a match starts in, or of a long line the part around that place. */
  lineOf({ start }: vscode.Range): string {
    const { text } = this.editor.document.lineAt(this.editor.document.validatePosition(start));
    const rest = text.slice(start.character, start.character + LINE_WIDTH + 1);
    const room = Math.max(LINE_WIDTH - rest.length, LINE_WIDTH / 3);
    const before = clipStart(text.slice(0, start.character).trimStart(), room);
    return `${formatCount(start.line + 1)}: ${clipEnd(before + rest, LINE_WIDTH)}`;
  }

  close(): void {
    void this.scroller.show(undefined);
    vscode.Disposable.from(this.match, this.current, this.currentHead, this.scrolling).dispose();
  }

  private paint(): void {
    const count = this.ranges.length / NUMBERS_PER_RANGE;
    const top = firstVisibleLine(this.editor);
    let above = 0;
    while (above < count && this.ranges[above * NUMBERS_PER_RANGE] < top) above++;
    const first = Math.max(0, Math.min(above - MAX_PAINTED / 10, count - MAX_PAINTED));
    const near = toRanges(this.ranges.slice(first * NUMBERS_PER_RANGE, (first + MAX_PAINTED) * NUMBERS_PER_RANGE));
    const heads = near.map((range) => this.head(range));
    this.editor.setDecorations(this.match, heads);
  }

  /** A match's first line: whole elements would paint the page and hide the matches inside them. */
  private head(range: vscode.Range): vscode.Range {
    if (range.isSingleLine) return range;
    return range.with({ end: this.editor.document.validatePosition(range.start.with({ character: Infinity })) });
  }
}

/** Scrolls matches out from under the query box without moving the cursor, and puts the view back afterwards. */
class Scroller {
  private target?: vscode.Range;
  private hasScrolled = false;
  private readonly topLine: number;
  private readonly selection: vscode.Selection;
  private readonly showedCursor: boolean;

  constructor(private readonly editor: vscode.TextEditor) {
    this.topLine = firstVisibleLine(editor);
    this.selection = editor.selection;
    this.showedCursor = this.shows(editor.selection.active.line);
  }

  /** VS Code's commands for scrolling and folding work only on the active editor. */
  private get isActive(): boolean {
    return this.editor === vscode.window.activeTextEditor;
  }

  /** It gives up a match that is still on its way. */
  async show(match: vscode.Range | undefined): Promise<void> {
    this.target = match;
    if (!match) return;
    this.hasScrolled = true;
    await this.toBottom(match);
    const { line } = match.start;
    if (this.shows(line) || this.target !== match || !this.isActive) return;
    // Only a fold can still hide it.
    const enclosing = { selectionLines: [line], direction: 'up', levels: FOLD_LEVELS };
    await vscode.commands.executeCommand('editor.unfold', enclosing);
    // Unfolding scrolls to the cursor.
    if (this.target) await this.toBottom(this.target);
  }

  /** Scrolls back, unless the user left the box by clicking in the text. */
  async restore(): Promise<void> {
    const { editor, selection, topLine } = this;
    if (!this.hasScrolled || !editor.selection.isEqual(selection)) return;
    const lines = firstVisibleLine(editor) - topLine;
    if (lines !== 0 && this.isActive) {
      // `revealRange` would leave a margin above the line.
      const scroll = { to: lines > 0 ? 'up' : 'down', by: 'line', value: Math.abs(lines) };
      await vscode.commands.executeCommand('editorScroll', scroll);
    } else if (lines !== 0) {
      editor.revealRange(new vscode.Range(topLine, 0, topLine, 0), vscode.TextEditorRevealType.AtTop);
    }
    // VS Code does not say how far an editor is scrolled sideways, so the cursor has to tell.
    if (this.showedCursor) editor.revealRange(new vscode.Range(selection.active, selection.active));
  }

  /**
   * VS Code does not say how far down the box reaches, so the match goes as low as it can. The editor first scrolls to
   * somewhere before it, and then by as little as shows it. That holds for any font, folds and wrapping.
   */
  private async toBottom(match: vscode.Range): Promise<void> {
    const { editor } = this;
    if (!this.isActive) {
      editor.revealRange(new vscode.Range(0, 0, 0, 0));
      return editor.revealRange(startOf(match));
    }
    const spare = this.spareLines();
    await vscode.commands.executeCommand('revealLine', { lineNumber: match.start.line - 1 - spare, at: 'bottom' });
    if (this.target !== match) return;
    editor.revealRange(startOf(match));
    if (spare > 0) await vscode.commands.executeCommand('editorScroll', { to: 'up', by: 'wrappedLine', value: spare });
  }

  /** With sticky scroll, VS Code leaves a margin below what it reveals. A low editor needs that room for the match. */
  private spareLines(): number {
    const { document, visibleRanges } = this.editor;
    const settings = vscode.workspace.getConfiguration('editor', document);
    const height = visibleRanges.reduce((sum, { start, end }) => sum + end.line - start.line + 1, 0);
    // A further scroll would stop a smooth one halfway.
    if (height > LOW_EDITOR_LINES || !settings.get('stickyScroll.enabled') || settings.get('smoothScrolling')) return 0;
    return Math.max(Math.min(settings.get('stickyScroll.maxLineCount', 1), Math.floor(height / 2)) - 1, 0);
  }

  private shows(line: number): boolean {
    return this.editor.visibleRanges.some(({ start, end }) => start.line <= line && line <= end.line);
  }
}

/** The part of a match to scroll to. */
export function startOf(match: vscode.Range): vscode.Range {
  return match.intersection(match.with({ end: match.start.translate(0, REVEALED_CHARACTERS) }))!;
}

function firstVisibleLine({ visibleRanges }: vscode.TextEditor): number {
  return visibleRanges[0]?.start.line ?? 0;
}
