// Formatting XML that stands inside other text: a log, a string of code, a CDATA section.
import { DOCUMENT, FRAGMENT_FAULTS, Kind, type Span, type XmlError } from '../tree/node';
import { parse } from '../tree/parse';
import { type Host, Spaces } from '../tree/space';
import type { Tree } from '../tree/tree';
import { XenError } from '../tree/xen-error';
import { format, type FormatMode } from './format';
import { layoutOf } from './layout';
import { warningsFor } from './signature';
import { holderOf } from './surroundings';
import type { Edit } from './text-edits';

const CDATA_SECTION = /^(\s*<!\[CDATA\[)([^]*)\]\]>\s*$/;
/** The last end tag. The text after it may have a `>` of its own, as in `</a> -> 200`. */
const LAST_END_TAG = /<\/[^\s<>]+\s*>(?=[^<]*$)/;

/** The XML in a selection, parsed on its own. */
export class EmbeddedXml {
  private constructor(
    private readonly outer: Tree,
    /** In the outer text. */
    readonly span: Span,
    private readonly tree: Tree,
  ) {}

  /** From the selection's first tag to its last, so that a whole line of a log will do. Undefined without a tag. */
  static in(outer: Tree, selection: Span): EmbeddedXml | undefined {
    const selected = outer.source.slice(selection.start, selection.end);
    const [, opener = '', text = selected] = CDATA_SECTION.exec(selected) ?? [];
    const [from, to] = [text.search(/<[?!\p{L}_]/u), text.lastIndexOf('>') + 1];
    if (from < 0 || to <= from) return undefined;
    const start = selection.start + opener.length;
    const upTo = (end: number): EmbeddedXml => EmbeddedXml.at(outer, { start: start + from, end: start + end });
    const widest = upTo(to);
    const endTag = widest.fault && LAST_END_TAG.exec(text);
    return endTag && endTag.index > from ? upTo(endTag.index + endTag[0].length) : widest;
  }

  private static at(outer: Tree, span: Span): EmbeddedXml {
    const tree = parse(outer.source.slice(span.start, span.end));
    if (tree.refusal !== undefined) throw new XenError(tree.refusal);
    return new EmbeddedXml(outer, span, tree);
  }

  /** At its place in the outer text. */
  get fault(): XmlError | undefined {
    const error = this.tree.errors.find(({ code }) => !FRAGMENT_FAULTS.includes(code));
    return error && this.placed(error);
  }

  /** New lines are indented as the line on which the XML starts. Throws a XenError inside running text. */
  format(mode: FormatMode, unit: string, host = this.hostInOtherText()): { edits: Edit[]; warnings: string[] } {
    const { outer, tree, span } = this;
    const layout = layoutOf(outer);
    const lineStart = span.start - outer.lines.locate(span.start).character;
    const indent = layout.text.slice(lineStart, layout.skipBlanks(lineStart));
    const edits = format(tree, mode, { eol: layout.eolAt(span.start), indent, unit }, new Spaces(tree, host));
    return { edits: edits.map((edit) => this.placed(edit)), warnings: warningsFor(tree, edits) };
  }

  private hostInOtherText(): Host | undefined {
    const holder = holderOf(this.outer, this.span);
    const isContent = holder ? layoutOf(holder.tree).spaceIn(holder.element) !== 'layout' : this.readsAsWords();
    if (isContent) throw new XenError('The white space here may be part of the text, so the XML is left as it is.');
    return holder && layoutOf(holder.tree).hostIn(holder.element);
  }

  /** As `<b>two</b> <i>words</i>` does. */
  private readsAsWords(): boolean {
    const { tree } = this;
    const spans = tree.children(DOCUMENT).flatMap((node) => (tree.kind(node) === Kind.Element ? tree.span(node) : []));
    return spans.slice(1).some(({ start }, at) => /^[ \t]+$/.test(tree.source.slice(spans[at].end, start)));
  }

  private placed<Part extends Span>(part: Part): Part {
    return { ...part, start: part.start + this.span.start, end: part.end + this.span.start };
  }
}
