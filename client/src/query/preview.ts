import * as vscode from 'vscode';
import { toRanges } from '../common/ranges';

/** The editor slows down with more decorations, so of more matches it gets those around what is on show. */
const MAX_PAINTED = 5000;
const NUMBERS_PER_RANGE = 4;

const color = (id: string): vscode.ThemeColor => new vscode.ThemeColor(id);

/** Shows matches in an editor without moving its cursor, and puts its view back afterwards. */
export class Preview implements vscode.Disposable {
  private ranges: number[] = [];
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
    if (textEditor === this.editor && this.ranges.length > MAX_PAINTED * NUMBERS_PER_RANGE) this.paint();
  });

  constructor(private readonly editor: vscode.TextEditor) {
    this.topLine = this.firstVisibleLine();
    this.selection = editor.selection;
  }

  /** Takes the ranges packed as `xen/ranges` gives them. */
  highlight(ranges: number[]): void {
    this.ranges = ranges;
    this.paint();
  }

  reveal(range: vscode.Range | undefined): void {
    this.editor.setDecorations(this.current, range ? [range] : []);
    this.editor.setDecorations(this.currentHead, range ? [this.head(range)] : []);
    // The box covers the top of the editor, so a match that is "in view" may well be hidden.
    if (range)
      this.editor.revealRange(new vscode.Range(range.start, range.start), vscode.TextEditorRevealType.InCenter);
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

  dispose(): void {
    vscode.Disposable.from(this.match, this.current, this.currentHead, this.scrolling).dispose();
  }

  private paint(): void {
    const count = this.ranges.length / NUMBERS_PER_RANGE;
    const top = this.firstVisibleLine();
    let above = 0;
    while (above < count && this.ranges[above * NUMBERS_PER_RANGE] < top) above++;
    const first = Math.max(0, Math.min(above - MAX_PAINTED / 10, count - MAX_PAINTED));
    const near = toRanges(this.ranges.slice(first * NUMBERS_PER_RANGE, (first + MAX_PAINTED) * NUMBERS_PER_RANGE));
    this.editor.setDecorations(
      this.match,
      near.map((range) => this.head(range)),
    );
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
