import * as vscode from 'vscode';
import { toRanges } from '../common/ranges';
import { linesCovered } from './cover';
import { LowerEditor } from './lower-editor';
import type { Row } from './types';

/** The editor slows down with more decorations, so of more matches it gets those around what is on show. */
const MAX_PAINTED = 5000;
const NUMBERS_PER_RANGE = 4;
const USUAL_FONT_SIZE = 14;
/** A match that is active only between two keys is not worth a second editor. */
const LOWER_EDITOR_DELAY_MS = 400;

const color = (id: string): vscode.ThemeColor => new vscode.ThemeColor(id);

/** Shows matches in an editor without moving its cursor, and puts its view back afterwards. */
export class Preview {
  private ranges: number[] = [];
  private active?: vscode.Range;
  private timer?: NodeJS.Timeout;
  private readonly lower = new LowerEditor();
  private readonly topLine: number;
  private readonly selection: vscode.Selection;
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
    if (paintsOnlySome && this.editors.includes(textEditor)) this.paint(textEditor);
  });

  constructor(private readonly editor: vscode.TextEditor) {
    this.topLine = this.firstVisibleLine();
    this.selection = editor.selection;
  }

  private get editors(): vscode.TextEditor[] {
    return this.lower.editor ? [this.editor, this.lower.editor] : [this.editor];
  }

  /** Takes the ranges packed as `xen/ranges` gives them. */
  highlight(ranges: number[]): void {
    this.ranges = ranges;
    for (const editor of this.editors) this.paint(editor);
  }

  /** Brings the match out from under the box, which has these rows. */
  reveal(range: vscode.Range | undefined, rows: readonly Row[]): void {
    clearTimeout(this.timer);
    this.active = range;
    for (const editor of this.editors) {
      editor.setDecorations(this.current, range ? [range] : []);
      editor.setDecorations(this.currentHead, range ? [this.head(range)] : []);
    }
    if (!range) return;
    const { AtTop, Default, InCenter } = vscode.TextEditorRevealType;
    const start = new vscode.Range(range.start, range.start);
    const { editor, lower } = this;
    if (lower.editor) return lower.editor.revealRange(start, InCenter);

    const linesOnShow = editor.visibleRanges.reduce((sum, { start, end }) => sum + end.line - start.line + 1, 0);
    const settings = vscode.workspace.getConfiguration('editor', editor.document);
    const font = {
      fontSize: settings.get('fontSize', 0) || USUAL_FONT_SIZE,
      lineHeight: settings.get('lineHeight', 0),
    };
    const covered = linesCovered(rows, linesOnShow, font);
    if (covered <= linesOnShow / 2) {
      editor.revealRange(start, InCenter);
    } else {
      const top = Math.max(range.start.line - covered, 0);
      editor.revealRange(new vscode.Range(top, 0, top, 0), AtTop);
      // The editor may be too low for that.
      editor.revealRange(start, Default);
    }
    // Nothing scrolls the first lines of a document down.
    if (range.start.line < covered) this.timer = setTimeout(() => void this.openLower(), LOWER_EDITOR_DELAY_MS);
  }

  /** Scrolls back, unless the user left the box by clicking in the text. */
  async restore(): Promise<void> {
    const lines = this.firstVisibleLine() - this.topLine;
    if (lines === 0 || !this.editor.selection.isEqual(this.selection)) return;
    if (this.editor === vscode.window.activeTextEditor) {
      // `revealRange` would leave a margin above the line.
      const scroll = { to: lines > 0 ? 'up' : 'down', by: 'line', value: Math.abs(lines) };
      await vscode.commands.executeCommand('editorScroll', scroll);
    } else {
      this.editor.revealRange(new vscode.Range(this.topLine, 0, this.topLine, 0), vscode.TextEditorRevealType.AtTop);
    }
  }

  close(): Promise<void> {
    clearTimeout(this.timer);
    this.active = undefined;
    this.ranges = [];
    vscode.Disposable.from(this.match, this.current, this.currentHead, this.scrolling).dispose();
    return this.lower.close();
  }

  private async openLower(): Promise<void> {
    await this.lower.open(this.editor.document);
    if (!this.active || !this.lower.editor) return;
    this.paint(this.lower.editor);
    this.reveal(this.active, []);
  }

  private paint(editor: vscode.TextEditor): void {
    const count = this.ranges.length / NUMBERS_PER_RANGE;
    const top = editor.visibleRanges[0]?.start.line ?? 0;
    let above = 0;
    while (above < count && this.ranges[above * NUMBERS_PER_RANGE] < top) above++;
    const first = Math.max(0, Math.min(above - MAX_PAINTED / 10, count - MAX_PAINTED));
    const near = toRanges(this.ranges.slice(first * NUMBERS_PER_RANGE, (first + MAX_PAINTED) * NUMBERS_PER_RANGE));
    const heads = near.map((range) => this.head(range));
    editor.setDecorations(this.match, heads);
  }

  /** A match's first line: whole elements would paint the page and hide the matches inside them. */
  private head(range: vscode.Range): vscode.Range {
    if (range.isSingleLine) return range;
    return range.with({ end: this.editor.document.validatePosition(range.start.with({ character: Infinity })) });
  }

  private firstVisibleLine(): number {
    return this.editor.visibleRanges[0]?.start.line ?? 0;
  }
}
