// Formatting rewrites the gaps between markup and nothing else, so names, quotes, references and comments stay.
import { isBlank } from '../tree/characters';
import { elementMarkup, writtenAttributes } from '../tree/markup';
import { DOCUMENT, Kind, type NodeId, type Span } from '../tree/node';
import { Spaces } from '../tree/space';
import type { Tree } from '../tree/tree';
import { hasLineEnd } from './layout';
import type { LineStyle } from './line-rules';
import type { Edit } from './text-edits';

/** `reindent` moves the lines that there are; it breaks new ones only between top-level nodes. */
export type FormatMode = 'pretty' | 'reindent' | 'minify';

/** Edits in order. The tree may be a fragment, but its tags must pair. */
export function format(tree: Tree, mode: FormatMode, style: LineStyle, spaces = new Spaces(tree)): Edit[] {
  return new Formatter(tree, mode, style, spaces).run();
}

class Formatter {
  private readonly text: string;
  private readonly edits: Edit[] = [];
  /** By depth. Each is built on the last, so that they share their memory. */
  private readonly lineBreaks: string[];

  constructor(
    private readonly tree: Tree,
    private readonly mode: FormatMode,
    private readonly style: LineStyle,
    private readonly spaces: Spaces,
  ) {
    this.text = tree.source.toString();
    this.lineBreaks = [style.eol + style.indent];
  }

  run(): Edit[] {
    const { tree } = this;
    if (this.spaces.in(DOCUMENT) !== 'layout') return [];
    this.topLevel();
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
    const start = text.startsWith('\ufeff') ? 1 : 0;
    const declaration = /^\ufeff?<\?xml\s[^>]*>/.exec(text);
    const parts = this.markupIn(DOCUMENT).map((node) => tree.span(node));
    if (declaration) parts.push({ start, end: declaration[0].length });
    if (tree.dtd.doctype) parts.push(tree.dtd.doctype);
    parts.sort((a, b) => a.start - b.start);
    const gaps = gapsAround(parts, { start, end: text.length });
    if (!gaps.every((gap) => isBlank(this.slice(gap)))) return;
    const last = gaps.pop()!;
    gaps.forEach((gap, index) => this.rewrite(gap, index === 0 ? '' : this.breakAt(gap, 0, false)));
    this.rewrite(last, this.mode !== 'minify' && hasLineEnd(this.slice(last)) ? this.style.eol : '');
  }

  /** False if the content has to stay as it is. */
  private element(element: NodeId, depth: number): boolean {
    const { tree } = this;
    const { content } = elementMarkup(tree, element);
    this.startTag(element, depth);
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

  /** An attribute that starts a line keeps it. */
  private startTag(element: NodeId, depth: number): void {
    const { tree, mode } = this;
    const { name, startTag, content } = elementMarkup(tree, element);
    const attributes = writtenAttributes(tree, element).map((node) => tree.span(node));
    const inside = { start: name.end, end: startTag.end - (content ? '>' : '/>').length };
    gapsAround(attributes, inside).forEach((gap, index) => {
      const isLast = index === attributes.length;
      if (mode === 'minify') this.rewrite(gap, isLast ? '' : ' ');
      else if (hasLineEnd(this.slice(gap))) this.rewrite(gap, this.lineBreak(isLast ? depth : depth + 1));
      else if (mode === 'pretty' && !isLast) this.rewrite(gap, ' ');
    });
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

/** What the parts leave of the whole: one gap more than there are parts. */
function gapsAround(parts: Span[], whole: Span): Span[] {
  const gaps = parts.map((part, index) => ({ start: parts[index - 1]?.end ?? whole.start, end: part.start }));
  gaps.push({ start: parts.at(-1)?.end ?? whole.start, end: whole.end });
  return gaps;
}
