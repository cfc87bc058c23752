// Formatting rewrites the gaps between markup and nothing else, so names, quotes, references and comments stay.
import { isBlank, isSpace } from '../tree/characters';
import type { Columns } from '../tree/columns';
import { XenError } from '../tree/errors';
import { writtenAttributes } from '../tree/markup';
import { DOCUMENT, Flag, FRAGMENT_FAULTS, Kind, type NodeId, type Span } from '../tree/node';
import { Byte } from '../tree/scanner/byte';
import type { SourceText } from '../tree/source-text';
import { Spaces } from '../tree/space';
import type { Tree } from '../tree/tree';
import { hasLineEnd, layoutOf } from './layout';
import type { FormatMode, FormatStyle } from './line-rules';
import { type Edit, editedSpan, type EditSink, listOf } from './text-edits';

/** The common tab sizes. A file does not say which one its author used. */
const TAB_SIZES = [2, 4, 8];
const DEFAULT_TAB_SIZE = 4;

/** Edits in order. The tree may be a fragment. In one that is broken, faulty tags stay as they are. */
export function format(tree: Tree, mode: FormatMode, style: FormatStyle, spaces?: Spaces): Edit[] {
  return listOf(tree.source, (sink) => new Formatter(tree, mode, style, sink, spaces).document());
}

export function checkIndent(unit: string): void {
  if (!/^[ \t]*$/.test(unit)) throw new XenError('Only spaces and tabs can indent.');
}

/** Whether only spaces separate two roots, as in `<b>two</b> <i>words</i>`. */
export function readsAsWords(tree: Tree): boolean {
  const spans = tree.roots.map((root) => tree.span(root));
  return spans.slice(1).some(({ start }, at) => /^[ \t]+$/.test(tree.source.slice(spans[at].end, start)));
}

/** Goes once through the rows and the text, and makes no object or string for an ordinary node. */
export class Formatter {
  private readonly source: SourceText;
  private readonly columns: Columns;
  private readonly isBroken: boolean;
  /** The line break and indentation for each depth. Each is built on the last, so that they share memory. */
  private readonly lineBreaks: string[];
  /** The columns that a start tag may take at depth 0. */
  private readonly room: number;
  private readonly unitWidth: number;
  /** The end of the last markup that has been passed. */
  private passed = 0;
  /** That markup is the start tag of an element whose children are being laid out. */
  private isAfterStartTag = false;
  /** In the innermost open element, a gap without a line break gets none. */
  private onlyMoves = false;

  constructor(
    private readonly tree: Tree,
    private readonly mode: FormatMode,
    private readonly style: FormatStyle,
    private readonly sink: EditSink,
    private readonly spaces = new Spaces(tree),
  ) {
    this.source = tree.source;
    this.columns = tree.columns;
    this.isBroken = tree.wellFormednessError(FRAGMENT_FAULTS) !== undefined;
    this.lineBreaks = [style.eol + style.indent];
    this.room = (style.width || Infinity) - widthOf(style.indent, style.tabSize);
    this.unitWidth = widthOf(style.unit, style.tabSize);
  }

  document(): void {
    const { tree } = this;
    if (this.spaces.in(DOCUMENT) !== 'layout') return;
    const gaps = readsAsWords(tree) ? [] : this.topLevelGaps();
    const roots = tree.roots.map((root) => ({ root, start: tree.span(root).start }));
    for (const part of [...gaps, ...roots].sort((a, b) => a.start - b.start)) {
      if ('root' in part) this.element(part.root);
      else this.rewrite(part.start, part.end, part.text);
    }
  }

  /** Formats an element as if it stood at the top level. */
  element(top: NodeId): void {
    const { kinds, flags, parents, subtreeEnds, starts, ends } = this.columns;
    for (let open = parents[top], depth = 0, node = top; depth > 0 || node === top;) {
      if (node >= subtreeEnds[open]) {
        this.leave(open, --depth);
        open = parents[open];
        continue;
      }
      const kind = kinds[node];
      if (depth > 0 && kind !== Kind.Text) this.breakBefore(starts[node], depth, this.isAfterStartTag);
      if (kind === Kind.Element && !(flags[node] & Flag.FromEntity)) {
        const first = this.startTag(node, depth);
        const isLeaf = first === subtreeEnds[node] || (first + 1 === subtreeEnds[node] && kinds[first] === Kind.Text);
        if (!isLeaf && this.enter(node, first)) {
          open = node;
          node = first;
          depth++;
          continue;
        }
      }
      if (kind !== Kind.Text) this.pass(ends[node]);
      node = subtreeEnds[node];
    }
  }

  private topLevelGaps(): Edit[] {
    const { tree, source } = this;
    const children = tree.children(DOCUMENT).filter((child) => tree.kind(child) !== Kind.Text);
    const parts = children.map((node) => tree.span(node));
    // An element without an end tag includes the white space after it.
    for (const part of parts) part.end = layoutOf(tree).startOfSpaceBefore(part.end);
    const prolog = source.slice(0, parts[0]?.start);
    // White space before the declaration is a tolerated error, and formatting leaves it as it is.
    const [head, lead = prolog.startsWith('\ufeff') ? '\ufeff' : ''] = /^(\s*)<\?xml\s[^<>]*\?>/.exec(prolog) ?? [];
    if (head) parts.push({ start: lead.length, end: head.length });
    if (tree.dtd.doctype) parts.push(tree.dtd.doctype);
    parts.sort((a, b) => a.start - b.start);
    const gaps: Edit[] = [];
    for (let at = 0; at <= parts.length; at++) {
      const [start, end] = [parts[at - 1]?.end ?? lead.length, parts[at]?.start ?? source.length];
      if (start > end || !isBlank(source.slice(start, end))) return [];
      const endsLine = this.mode !== 'minify' && hasLineEnd(source.slice(start, end));
      if (at === parts.length) gaps.push({ start, end, text: endsLine ? this.style.eol : '' });
      else gaps.push({ start, end, text: at === 0 ? '' : this.breakAt(start, end, 0, false) });
    }
    return gaps;
  }

  private pass(offset: number): void {
    this.passed = offset;
    this.isAfterStartTag = false;
  }

  /** False if the content has to stay as it is. */
  private enter(element: NodeId, firstChild: NodeId): boolean {
    const { kinds, flags, starts, ends, subtreeEnds } = this.columns;
    let reached = this.passed;
    let hasMarkup = false;
    let hasElement = false;
    for (let child = firstChild; child < subtreeEnds[element]; child = subtreeEnds[child]) {
      if (flags[child] & Flag.FromEntity) return false;
      // A reference to an empty entity makes no node.
      if (reached !== starts[child] && !this.isBroken) return false;
      hasMarkup ||= kinds[child] !== Kind.Text;
      hasElement ||= kinds[child] === Kind.Element;
      reached = ends[child];
    }
    if (!(this.isBroken ? hasElement : hasMarkup && this.onlyEndTagFollows(element, reached))) return false;
    if (this.spaces.in(element) !== 'layout') return false;
    this.onlyMoves = this.mode === 'reindent' || !hasElement;
    return (this.isAfterStartTag = true);
  }

  private onlyEndTagFollows(element: NodeId, offset: number): boolean {
    const isShortest = this.columns.ends[element] - offset === this.tree.name(element).qualified.length + '</>'.length;
    return isShortest || this.source.slice(offset, offset + '</'.length) === '</';
  }

  private leave(element: NodeId, depth: number): void {
    const end = this.columns.ends[element];
    if (!this.isBroken) this.breakBefore(this.skipSpace(this.passed, end), depth, true);
    else if (!this.tree.has(element, Flag.Unended))
      this.breakBefore(this.source.toString().lastIndexOf('</', end - 1), depth, true);
    this.pass(end);
    this.onlyMoves = this.mode === 'reindent';
  }

  /** Returns the first row after the attributes. */
  private startTag(element: NodeId, depth: number): NodeId {
    const { tree, source } = this;
    const { kinds, flags, starts, ends, subtreeEnds } = this.columns;
    let end = starts[element] + '<'.length + tree.name(element).qualified.length;
    let isPlain = true;
    let node = element + 1;
    for (; node < subtreeEnds[element] && kinds[node] >= Kind.Attribute; node++) {
      if (flags[node] & Flag.Defaulted) continue;
      isPlain &&= starts[node] === end + 1 && source.asciiAt(end) === Byte.Space;
      end = ends[node];
    }
    this.passed = end + '>'.length;
    // The first child mostly shows where the tag ends, without a look at the text.
    isPlain &&= (node < subtreeEnds[element] && starts[node] === end + '>'.length) || !isSpace(source.asciiAt(end));
    const longest = depth * this.unitWidth + end + '/>'.length - starts[element];
    if (!(isPlain && longest <= this.room) && !(flags[element] & Flag.Malformed)) this.unusualTag(element, end, depth);
    return node;
  }

  private unusualTag(element: NodeId, attributesEnd: number, depth: number): void {
    const close = this.skipSpace(attributesEnd, this.source.length);
    this.passed = close + '>'.length;
    for (const gap of this.gapsInTag(element, close, this.lineBreak(depth))) this.rewrite(gap.start, gap.end, gap.text);
  }

  /**
   * The gap before each attribute and the one before `close`, the offset of `>` or `/>`, with their new text. An attribute
   * that starts a line keeps it, and one that stands under the first attribute stays there. `lineBreak` starts the tag's line.
   */
  private gapsInTag(element: NodeId, close: number, lineBreak: string): Edit[] {
    const { tree, source, mode, style } = this;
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
    const isShort = (line: string): boolean => widthOf(line, style.tabSize) <= style.width!;
    const fits = (edits: Edit[]): boolean =>
      (lineBreak + editedSpan(source, tag, edits)).split(/[\r\n]/).every(isShort);
    const breaking = (from: number, text: string): Edit[] =>
      gaps.map((gap, at) => (at >= from && gap.end < close ? { ...gap, text } : gap));
    if (fits(gaps)) return gaps;
    const wasAligned = aligned !== indented && gaps.some(({ text }) => text === aligned);
    return wasAligned && fits(breaking(1, aligned)) ? breaking(1, aligned) : breaking(0, indented);
  }

  private breakBefore(end: number, depth: number, besideParentTag: boolean): void {
    // In broken XML, only the space right before a tag is sure to be a gap: stray end tags and the like may precede it.
    const start = this.isBroken ? layoutOf(this.tree).startOfSpaceBefore(end) : this.passed;
    if (this.onlyMoves && this.lineEndsIn(start, end) === 0) return;
    this.rewrite(start, end, this.breakAt(start, end, depth, besideParentTag));
  }

  /** One blank line between siblings survives. */
  private breakAt(start: number, end: number, depth: number, besideParentTag: boolean): string {
    if (this.mode === 'minify') return '';
    const hasBlankLine = !besideParentTag && end - start > 1 && this.lineEndsIn(start, end) > 1;
    return hasBlankLine ? this.style.eol + this.lineBreak(depth) : this.lineBreak(depth);
  }

  private lineBreak(depth: number): string {
    const { lineBreaks } = this;
    while (lineBreaks.length <= depth) lineBreaks.push(lineBreaks.at(-1) + this.style.unit);
    return lineBreaks[depth];
  }

  private lineEndsIn(start: number, end: number): number {
    let count = 0;
    for (let at = start, previous = 0; at < end; at++) {
      const code = this.source.asciiAt(at);
      if (code === Byte.Return || (code === Byte.LineFeed && previous !== Byte.Return)) count++;
      previous = code;
    }
    return count;
  }

  private skipSpace(offset: number, end: number): number {
    while (offset < end && isSpace(this.source.asciiAt(offset))) offset++;
    return offset;
  }

  private rewrite(start: number, end: number, text: string): void {
    let isSame = end - start === text.length;
    for (let at = 0; isSame && at < text.length; at++) isSame = this.source.asciiAt(start + at) === text.charCodeAt(at);
    if (!isSame) this.sink.replace(start, end, text);
  }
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

function widthOf(line: string, tabSize?: number): number {
  const size = tabSize || DEFAULT_TAB_SIZE;
  let width = 0;
  for (const character of line) width += character === '\t' ? size - (width % size) : 1;
  return width;
}
