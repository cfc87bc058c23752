// Formatting XML that stands inside other text: a log, a string of code, a CDATA section.
import { XenError } from '../tree/errors';
import { findMessages } from '../tree/messages/find';
import { DOCUMENT, Flag, FRAGMENT_FAULTS, Kind, type NodeId, type Span, type XmlError } from '../tree/node';
import { parse, parseWithinLimits } from '../tree/parse';
import { type Destination, Spaces } from '../tree/space';
import type { Tree } from '../tree/tree';
import { format, readsAsWords } from './format';
import { brokenWarning } from './format-broken';
import { layoutOf } from './layout';
import type { FormatMode, FormatStyle } from './line-rules';
import { warningsFor } from './signature';
import { type Edit, shifted } from './text-edits';

const CDATA_SECTION = /^(\s*<!\[CDATA\[)([^]*)\]\]>\s*$/;

type Formatted = { edits: Edit[]; warnings: string[] };

/** The XML in a selection, parsed on its own. */
export class EmbeddedXml {
  private readonly tree: Tree;
  /** The first well-formedness error, with offsets into the outer text. */
  readonly fault: XmlError | undefined;

  private constructor(
    private readonly outer: Tree,
    /** Where the XML lies in the outer text. */
    readonly span: Span,
  ) {
    this.tree = parseWithinLimits(outer.source.slice(span.start, span.end));
    const error = this.tree.wellFormednessError(FRAGMENT_FAULTS);
    this.fault = error && shifted(error, span.start);
  }

  /** From the selection's first tag to its last, so that a whole line of a log will do. Undefined without a tag. */
  static in(outer: Tree, selection: Span): EmbeddedXml | undefined {
    const selected = outer.source.slice(selection.start, selection.end);
    const [, opener = '', text = selected] = CDATA_SECTION.exec(selected) ?? [];
    const [from, to] = [text.search(/<[?!\p{L}_]/u), text.lastIndexOf('>') + 1];
    if (from < 0 || to <= from) return undefined;
    const parsed = (span: Span): EmbeddedXml => new EmbeddedXml(outer, shifted(span, selection.start + opener.length));
    const whole = parsed({ start: from, end: to });
    // A log's own words may look like tags.
    const messages = whole.fault ? findMessages(text) : [];
    return messages.length === 1 ? parsed(messages[0]) : whole;
  }

  /** New lines are indented as the line on which the XML starts. Throws a XenError inside running text. */
  format(mode: FormatMode, style: FormatStyle, destination = this.destinationInOuterText()): Formatted {
    const { outer, tree, span } = this;
    const layout = layoutOf(outer);
    const lineStart = span.start - outer.lines.locate(span.start).character;
    const indent = layout.text.slice(lineStart, layout.skipBlanks(lineStart));
    const spaces = new Spaces(tree, destination);
    const edits = format(tree, mode, { ...style, eol: layout.eolAt(span.start), indent }, spaces);
    return {
      edits: edits.map((edit) => shifted(edit, span.start)),
      warnings: [...warningsFor(tree, edits.length > 0), ...(this.fault ? [brokenWarning(outer, this.fault)] : [])],
    };
  }

  private destinationInOuterText(): Destination | undefined {
    const holder = holderOf(this.outer, this.span.start);
    const isContent = holder ? layoutOf(holder.tree).spaceIn(holder.element) !== 'layout' : readsAsWords(this.tree);
    if (isContent) throw new XenError('The white space here may be part of the text, so the XML is left as it is.');
    return holder && layoutOf(holder.tree).destinationIn(holder.element);
  }
}

/**
 * The element in which the XML at this offset stands, if it is part of more XML. That is parsed on its own, since what
 * only looks like a tag, such as `List<String>` or `<main>`, says nothing about white space.
 */
function holderOf(outer: Tree, offset: number): { tree: Tree; element: NodeId } | undefined {
  const node = outer.nodeAt(offset);
  const { start, end } = outer.span(node);
  if (start < offset && node !== DOCUMENT) {
    const opener = outer.kind(node) === Kind.Comment ? '<!--' : '<![CDATA[';
    const at = outer.source.slice(start, offset).lastIndexOf(opener);
    const from = start + at + opener.length;
    return at < 0 ? undefined : holderOf(parse(outer.source.slice(from, end)), offset - from);
  }
  let widest = node;
  while (outer.parent(widest) > DOCUMENT && !outer.has(outer.parent(widest), Flag.Malformed))
    widest = outer.parent(widest);
  if (widest === node) return undefined;
  const tree = parse(outer.sourceOf(widest));
  return { tree, element: tree.parent(tree.nodeAt(offset - outer.span(widest).start)) };
}
