// Formatting rewrites the gaps between markup and nothing else, so names, quotes, references and comments stay.
import { isBlank } from '../tree/characters';
import { elementMarkup, writtenAttributes } from '../tree/markup';
import { DOCUMENT, Flag, FRAGMENT_FAULTS, Kind, type NodeId, type Span } from '../tree/node';
import { Spaces } from '../tree/space';
import type { Tree } from '../tree/tree';
import { XenError } from '../tree/xen-error';
import { hasLineEnd, layoutOf } from './layout';
import type { LineStyle } from './line-rules';
import type { Edit } from './text-edits';

/** The common tab sizes. A file does not say which one its author used. */
const TAB_SIZES = [2, 4, 8];

/** `reindent` moves the lines that there are; it breaks new ones only between top-level nodes. */
export type FormatMode = 'pretty' | 'reindent' | 'minify';

/** Edits in order. The tree may be a fragment. In one that is broken, faulty tags stay as they are. */
export function format(tree: Tree, mode: FormatMode, style: LineStyle, spaces = new Spaces(tree)): Edit[] {
  return new Formatter(tree, mode, style, spaces).run();
}

/** Whether only spaces separate two roots, as in `<b>two</b> <i>words</i>`. */
export function readsAsWords(tree: Tree): boolean {
  const spans = tree.roots.map((root) => tree.span(root));
  return spans.slice(1).some(({ start }, at) => /^[ \t]+$/.test(tree.source.slice(spans[at].end, start)));
}

class Formatter {
  private readonly text: string;
  private readonly isBroken: boolean;
  private readonly edits: Edit[] = [];
  /** The line break and indentation for each depth. Each is built on the last, so that they share memory. */
  private readonly lineBreaks: string[];

  constructor(
    private readonly tree: Tree,
    private readonly mode: FormatMode,
    private readonly style: LineStyle,
    private readonly spaces: Spaces,
  ) {
    this.text = tree.source.toString();
    this.isBroken = tree.wellFormednessError(FRAGMENT_FAULTS) !== undefined;
    this.lineBreaks = [style.eol + style.indent];
  }

  run(): Edit[] {
    const { tree } = this;
    if (this.spaces.in(DOCUMENT) !== 'layout') return [];
    if (!readsAsWords(tree)) this.topLevel();
    const open: NodeId[] = [];
    for (let node = 1; node < tree.size;) {
      while (open.length > 0 && tree.subtreeEnd(open.at(-1)!) <= node) open.pop();
      if (tree.kind(node) === Kind.Element && tree.isWritten(node) && this.element(node, open.length)) {
        open.push(node++);
      } else {
        node = tree.subtreeEnd(node);
      }
    }
    return this.edits.sort((a, b) => a.start - b.start);
  }

  private topLevel(): void {
    const { tree, text } = this;
    // White space before the declaration is a tolerated error, and formatting leaves it as it is.
    const [head, lead = text.startsWith('\ufeff') ? '\ufeff' : ''] = /^(\s*)<\?xml\s[^<>]*\?>/.exec(text) ?? [];
    const start = lead.length;
    const parts = this.markupIn(DOCUMENT).map((node) => this.extentOf(node));
    if (head) parts.push({ start, end: head.length });
    if (tree.dtd.doctype) parts.push(tree.dtd.doctype);
    parts.sort((a, b) => a.start - b.start);
    const gaps = gapsAround(parts, { start, end: text.length });
    if (!gaps.every((gap) => gap.start <= gap.end && isBlank(this.slice(gap)))) return;
    const last = gaps.pop()!;
    gaps.forEach((gap, index) => this.rewrite(gap, index === 0 ? '' : this.breakAt(gap, 0, false)));
    this.rewrite(last, this.mode !== 'minify' && hasLineEnd(this.slice(last)) ? this.style.eol : '');
  }

  /** False if the content has to stay as it is. */
  private element(element: NodeId, depth: number): boolean {
    const { tree } = this;
    if (this.isBroken) return this.elementOfBroken(element, depth);
    const markup = elementMarkup(tree, element);
    const { content } = markup;
    this.startTag(element, depth, markup);
    if (!content) return false;
    const children = this.markupIn(element);
    if (children.length === 0 || !children.every((child) => tree.isWritten(child))) return false;
    if (this.spaces.in(element) !== 'layout') return false;
    const gaps = gapsAround(
      children.map((child) => tree.span(child)),
      content,
    );
    const written = gaps.map((gap) => this.slice(gap));
    if (!written.every(isBlank)) return false;
    const onlyMoves = this.mode === 'reindent' || !children.some((child) => tree.kind(child) === Kind.Element);
    gaps.forEach((gap, index) => {
      if (onlyMoves && !hasLineEnd(written[index])) return;
      const isLast = index === children.length;
      this.rewrite(gap, this.breakAt(gap, isLast ? depth : depth + 1, isLast || index === 0));
    });
    return true;
  }

  /** Only the space right before a tag is sure to be a gap here: stray end tags and the like may precede it. */
  private elementOfBroken(element: NodeId, depth: number): boolean {
    const { tree } = this;
    if (!tree.has(element, Flag.Malformed)) this.startTag(element, depth);
    const children = this.markupIn(element);
    const hasElement = children.some((child) => tree.kind(child) === Kind.Element);
    if (!hasElement || !children.every((child) => tree.isWritten(child)) || this.spaces.in(element) !== 'layout')
      return false;
    children.forEach((child, index) => {
      const gap = this.spaceBefore(tree.span(child).start);
      this.rewrite(gap, this.breakAt(gap, depth + 1, index === 0));
    });
    if (tree.has(element, Flag.Unended)) return true;
    const gap = this.spaceBefore(this.text.lastIndexOf('</', tree.span(element).end - 1));
    this.rewrite(gap, this.breakAt(gap, depth, true));
    return true;
  }

  private spaceBefore(end: number): Span {
    return { start: layoutOf(this.tree).startOfSpaceBefore(end), end };
  }

  /** The node's span, less the trailing white space that an element without an end tag includes. */
  private extentOf(node: NodeId): Span {
    const { start, end } = this.tree.span(node);
    return { start, end: this.spaceBefore(end).start };
  }

  /** An attribute that starts a line keeps it, and one that stands under the first attribute stays there. */
  private startTag(element: NodeId, depth: number, markup = elementMarkup(this.tree, element)): void {
    const { tree, mode } = this;
    const { name, startTag, content } = markup;
    const attributes = writtenAttributes(tree, element).map((node) => tree.span(node));
    const inside = { start: name.end, end: startTag.end - (content ? '>' : '/>').length };
    gapsAround(attributes, inside).forEach((gap, index) => {
      const isLast = index === attributes.length;
      if (mode === 'minify') this.rewrite(gap, isLast ? '' : ' ');
      else if (hasLineEnd(this.slice(gap))) {
        const first = attributes[0]?.start;
        const isAligned = !isLast && index > 0 && this.isAligned(gap, startTag.start, first);
        const toFirst = (mode === 'pretty' ? name.end + ' '.length : first) - startTag.start;
        this.rewrite(
          gap,
          this.lineBreak(isLast || isAligned ? depth : depth + 1) + (isAligned ? ' '.repeat(toFirst) : ''),
        );
      } else if (mode === 'pretty' && !isLast) this.rewrite(gap, ' ');
    });
  }

  /** Whether the line that the gap starts is indented as far as the tag's first attribute, and not just by one level. */
  private isAligned(gap: Span, tagStart: number, firstAttribute: number): boolean {
    const indent = /[ \t]*$/.exec(this.slice(gap))![0];
    if (hasLineEnd(this.text.slice(tagStart, firstAttribute))) return false;
    // A line that is longer than this cannot match, and the whole document may be one line.
    const from = Math.max(firstAttribute - indent.length * Math.max(...TAB_SIZES) - 1, 0);
    const before = this.text.slice(from, firstAttribute).split(/[\r\n]/);
    const line = before.at(-1)!;
    // XML inside other text has lost the indentation of its first line.
    const leads = before.length === 1 && from === 0 ? [line, this.style.indent + line] : [line];
    const isOneLevel = (lead: string): boolean =>
      [this.style.unit, '\t'].some((unit) => indent === /^[ \t]*/.exec(lead)![0] + unit);
    const isUnder = (lead: string): boolean => TAB_SIZES.some((size) => widthOf(lead, size) === widthOf(indent, size));
    return leads.some(isUnder) && !leads.some(isOneLevel);
  }

  /** One blank line between siblings survives. */
  private breakAt(gap: Span, depth: number, besideParentTag: boolean): string {
    if (this.mode === 'minify') return '';
    const hasBlankLine = !besideParentTag && (this.slice(gap).match(/\r\n?|\n/g)?.length ?? 0) > 1;
    return (hasBlankLine ? this.style.eol : '') + this.lineBreak(depth);
  }

  private lineBreak(depth: number): string {
    const { lineBreaks } = this;
    while (lineBreaks.length <= depth) lineBreaks.push(lineBreaks.at(-1) + this.style.unit);
    return lineBreaks[depth];
  }

  private markupIn(parent: NodeId): NodeId[] {
    return this.tree.children(parent).filter((child) => this.tree.kind(child) !== Kind.Text);
  }

  private slice({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  private rewrite(gap: Span, text: string): void {
    if (this.slice(gap) !== text) this.edits.push({ start: gap.start, end: gap.end, text });
  }
}

/** The gaps before, between and after the parts, within `whole`. */
function gapsAround(parts: Span[], whole: Span): Span[] {
  const gaps: Span[] = [];
  let { start } = whole;
  for (const part of parts) {
    gaps.push({ start, end: part.start });
    start = part.end;
  }
  gaps.push({ start, end: whole.end });
  return gaps;
}

function widthOf(line: string, tabSize: number): number {
  return [...line].reduce((width, character) => width + (character === '\t' ? tabSize - (width % tabSize) : 1), 0);
}

export function checkIndent(unit: string): void {
  if (!/^[ \t]*$/.test(unit)) throw new XenError('Only spaces and tabs can indent.');
}
