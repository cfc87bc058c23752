// Formatting XML that stands inside other text: a log, a string of code, a CDATA section.
import { findMessages } from '../tree/messages/find';
import { FRAGMENT_FAULTS, type Span, type XmlError } from '../tree/node';
import { parseWithinLimits } from '../tree/parse';
import { type Destination, Spaces } from '../tree/space';
import type { Tree } from '../tree/tree';
import { XenError } from '../tree/xen-error';
import { format, readsAsWords } from './format';
import { brokenWarning } from './format-broken';
import { layoutOf } from './layout';
import type { FormatMode, FormatStyle } from './line-rules';
import { warningsFor } from './signature';
import { holderOf } from './surroundings';
import type { Edit } from './text-edits';

const CDATA_SECTION = /^(\s*<!\[CDATA\[)([^]*)\]\]>\s*$/;

/** The XML in a selection, parsed on its own. */
export class EmbeddedXml {
  private constructor(
    private readonly outer: Tree,
    /** Where the XML lies in the outer text. */
    readonly span: Span,
    private readonly tree: Tree,
  ) {}

  /** From the selection's first tag to its last, so that a whole line of a log will do. Undefined without a tag. */
  static in(outer: Tree, selection: Span): EmbeddedXml | undefined {
    const selected = outer.source.slice(selection.start, selection.end);
    const [, opener = '', text = selected] = CDATA_SECTION.exec(selected) ?? [];
    const [from, to] = [text.search(/<[?!\p{L}_]/u), text.lastIndexOf('>') + 1];
    if (from < 0 || to <= from) return undefined;
    const parsed = ({ start, end }: Span): EmbeddedXml => {
      const tree = parseWithinLimits(text.slice(start, end));
      const base = selection.start + opener.length;
      return new EmbeddedXml(outer, { start: base + start, end: base + end }, tree);
    };
    const whole = parsed({ start: from, end: to });
    // A log's own words may look like tags.
    const messages = whole.fault ? findMessages(text) : [];
    return messages.length === 1 ? parsed(messages[0]) : whole;
  }

  /** The first well-formedness error, with offsets into the outer text. */
  get fault(): XmlError | undefined {
    const error = this.tree.wellFormednessError(FRAGMENT_FAULTS);
    return error && this.placed(error);
  }

  /** New lines are indented as the line on which the XML starts. Throws a XenError inside running text. */
  format(
    mode: FormatMode,
    style: FormatStyle,
    destination = this.destinationInOuterText(),
  ): { edits: Edit[]; warnings: string[] } {
    const { outer, tree, span } = this;
    const layout = layoutOf(outer);
    const lineStart = span.start - outer.lines.locate(span.start).character;
    const indent = layout.text.slice(lineStart, layout.skipBlanks(lineStart));
    const edits = format(
      tree,
      mode,
      { ...style, eol: layout.eolAt(span.start), indent },
      new Spaces(tree, destination),
    );
    return {
      edits: edits.map((edit) => this.placed(edit)),
      warnings: [...warningsFor(tree, edits.length > 0), ...(this.fault ? [brokenWarning(outer, this.fault)] : [])],
    };
  }

  private destinationInOuterText(): Destination | undefined {
    const holder = holderOf(this.outer, this.span);
    const isContent = holder ? layoutOf(holder.tree).spaceIn(holder.element) !== 'layout' : readsAsWords(this.tree);
    if (isContent) throw new XenError('The white space here may be part of the text, so the XML is left as it is.');
    return holder && layoutOf(holder.tree).destinationIn(holder.element);
  }

  private placed<Part extends Span>(part: Part): Part {
    return { ...part, start: part.start + this.span.start, end: part.end + this.span.start };
  }
}
