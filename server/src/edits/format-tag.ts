// The white space inside a start tag.
import { writtenAttributes } from '../tree/markup';
import type { NodeId, Span } from '../tree/node';
import type { SourceText } from '../tree/source-text';
import type { Tree } from '../tree/tree';
import { hasLineEnd } from './layout';
import type { FormatMode, FormatStyle } from './line-rules';
import { type Edit, editedSpan } from './text-edits';

/** The common tab sizes. A file does not say which one its author used. */
const TAB_SIZES = [2, 4, 8];
const DEFAULT_TAB_SIZE = 4;

/**
 * The gap before each attribute and the one before `close`, the offset of `>` or `/>`, with their new text. An attribute
 * that starts a line keeps it, and one that stands under the first attribute stays there. `lineBreak` starts the tag's line.
 */
export function formatStartTag(
  tree: Tree,
  element: NodeId,
  close: number,
  mode: FormatMode,
  style: FormatStyle,
  lineBreak: string,
): Edit[] {
  const { source } = tree;
  const { start: tagStart } = tree.span(element);
  const nameEnd = tagStart + '<'.length + tree.name(element).qualified.length;
  const attributes = writtenAttributes(tree, element).map((node) => tree.span(node));
  const first = attributes[0]?.start ?? close;
  const indented = lineBreak + style.unit;
  const aligned = lineBreak + ' '.repeat((mode === 'pretty' ? nameEnd + ' '.length : first) - tagStart);
  const textOf = (gap: Span): string => {
    const [written, isLast] = [source.slice(gap.start, gap.end), gap.end === close];
    if (mode === 'minify') return isLast ? '' : ' ';
    if (!hasLineEnd(written)) return mode === 'pretty' && !isLast ? ' ' : written;
    if (isLast) return lineBreak;
    return isAligned(source, written, tagStart, first, style) ? aligned : indented;
  };
  const gaps = [...attributes, { start: close }].map((next, at): Edit => {
    const [start, end] = [attributes[at - 1]?.end ?? nameEnd, next.start];
    return { start, end, text: textOf({ start, end }) };
  });
  if (mode !== 'pretty' || !style.width) return gaps;

  const tag = { start: tagStart, end: source.indexOf('>', close) + 1 };
  const fits = (edits: Edit[]): boolean =>
    (lineBreak + editedSpan(source, tag, edits))
      .split(/[\r\n]/)
      .every((line) => widthOf(line, style.tabSize) <= style.width!);
  const breaking = (from: number, text: string): Edit[] =>
    gaps.map((gap, at) => (at >= from && gap.end < close ? { ...gap, text } : gap));
  if (fits(gaps)) return gaps;
  const staysAligned = aligned !== indented && gaps.some(({ text }) => text === aligned) && fits(breaking(1, aligned));
  return staysAligned ? breaking(1, aligned) : breaking(0, indented);
}

/** Whether the line that the gap starts is indented as far as the tag's first attribute, and not just by one level. */
function isAligned(source: SourceText, gap: string, tagStart: number, first: number, style: FormatStyle): boolean {
  if (hasLineEnd(source.slice(tagStart, first))) return false;
  const indent = gap.slice(Math.max(gap.lastIndexOf('\n'), gap.lastIndexOf('\r')) + 1);
  // A line that is longer than this cannot match, and the whole document may be one line.
  const from = Math.max(first - indent.length * Math.max(...TAB_SIZES) - 1, 0);
  const before = source.slice(from, first).split(/[\r\n]/);
  const line = before.at(-1)!;
  // XML inside other text has lost the indentation of its first line.
  const leads = before.length === 1 && from === 0 ? [line, style.indent + line] : [line];
  const isOneLevel = (lead: string): boolean =>
    [style.unit, '\t'].some((unit) => indent === /^[ \t]*/.exec(lead)![0] + unit);
  const isUnder = (lead: string): boolean => TAB_SIZES.some((size) => widthOf(lead, size) === widthOf(indent, size));
  return leads.some(isUnder) && !leads.some(isOneLevel);
}

export function widthOf(line: string, tabSize?: number): number {
  const size = tabSize || DEFAULT_TAB_SIZE;
  let width = 0;
  for (const character of line) width += character === '\t' ? size - (width % size) : 1;
  return width;
}
