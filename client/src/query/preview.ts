import * as vscode from 'vscode';
import { clipEnd, clipStart, formatCount } from '../../../server/src/shared/text';
import { toRanges } from '../common/ranges';
import { firstVisibleLine, Scroller } from './scroller';

/** The editor slows down with more decorations, so of more matches it gets those around what is on show. */
const MAX_PAINTED = 5000;
const NUMBERS_PER_RANGE = 4;
/** About as many characters as fit under the box's input. */
const LINE_WIDTH = 75;

const color = (id: string): vscode.ThemeColor => new vscode.ThemeColor(id);

/** Shows matches in an editor without moving its cursor, and puts its view back afterwards. */
export class Preview {
  private ranges: number[] = [];
  private readonly scroller: Scroller;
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

  restore(): Promise<void> {
    return this.scroller.restore();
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
