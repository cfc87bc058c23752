// How much of the editor the query box covers. VS Code does not say, so this errs on the high side. All in pixels.
import type { Row } from './types';

/** A line's height as a share of the font's size, unless it is set. */
const USUAL_LEADING = 1.35;
/** VS Code takes a smaller `editor.lineHeight` for such a share. */
const MIN_LINE = 8;
const LIST_ROW = 22;
/** How far the box's title and input reach into the text. */
const HEAD = 20;
/** The list takes up to this share of the window's height. */
const LIST_SHARE = 0.4;
/** A smaller editor may stand in a window of this height, above a panel. */
const USUAL_WINDOW = 1000;
const AROUND_EDITOR = 120;

/** As the settings of `editor` have them. */
export interface Font {
  fontSize: number;
  lineHeight: number;
}

/** The lines at the top of an editor that shows `linesOnShow`. */
export function linesCovered(rows: readonly Row[], linesOnShow: number, { fontSize, lineHeight }: Font): number {
  const line = lineHeight >= MIN_LINE ? lineHeight : Math.round(fontSize * (lineHeight || USUAL_LEADING));
  const list = rows.reduce((height, { detail }) => height + (detail ? 2 : 1) * LIST_ROW, 0);
  const window = Math.max(USUAL_WINDOW, linesOnShow * line + AROUND_EDITOR);
  return Math.ceil((HEAD + Math.min(list, LIST_SHARE * window)) / line);
}
