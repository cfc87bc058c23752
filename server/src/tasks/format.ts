// Pretty-Print and Minify, of a document or of selections in any text.
import { checkIndent, Formatter } from '../edits/format';
import { brokenWarning, HTML_IS_NOT_FORMATTED, withoutTruncatedTail } from '../edits/format-broken';
import { EmbeddedXml } from '../edits/format-embedded';
import { layoutOf } from '../edits/layout';
import type { FormatStyle } from '../edits/line-rules';
import { type Edit, type EditSink, type EditSource, inOrder, listOf, sourceOf } from '../edits/text-edits';
import { enclosingOnLine } from '../languages/reading/literals';
import type { FormatParams, FormatResult } from '../protocol';
import { looksLikeXml } from '../shared/embedded-xml';
import { XenError } from '../tree/errors';
import { mayBeHtml } from '../tree/html/signs';
import { DOCUMENT, FRAGMENT_FAULTS, Kind, type NodeId, type Span } from '../tree/node';
import type { Tree } from '../tree/tree';
import { answerWith, failureAt, faultIn } from './edit';
import { linearTask } from './task';

export interface Formatting extends FormatParams {
  /** What the editor takes the document for. In `values`, such as YAML or CSV, a line break may end a value. */
  hostLanguage: 'markup' | 'html' | 'code' | 'values' | 'other';
}

type Formatted = Omit<FormatResult, 'version'>;
type Options = Formatting & { style: FormatStyle };
type Change = { edits: Edit[]; warnings: string[] };

export const formatTask = linearTask<Formatting, Formatted>('format', (tree, given) => {
  const { indent = '  ', embedded = true, width = 0, tabSize } = given;
  const params = { ...given, style: { eol: layoutOf(tree).eol, indent: '', unit: indent, width, tabSize } };
  if (params.mode !== 'pretty' && params.mode !== 'minify') throw new XenError('The mode must be pretty or minify.');
  checkIndent(indent);
  if (![width, tabSize ?? 0].every((columns) => Number.isInteger(columns) && columns >= 0))
    throw new XenError('The width and the tab size must be whole numbers, 0 or more.');
  if (tree.readAs === 'html') throw new XenError(HTML_IS_NOT_FORMATTED);
  const spans = params.ranges && apart(params.ranges.map((range) => tree.lines.spanOf(range)));
  const error = faultIn(tree, FRAGMENT_FAULTS);
  if (error) {
    const failure = params.hostLanguage === 'html' ? { message: HTML_IS_NOT_FORMATTED } : error;
    const ofBroken = (): Formatted => formatBroken(tree, spans, params) ?? { edits: [], error: failure };
    return spans && embedded ? formatInOtherText(tree, spans, params, ofBroken) : ofBroken();
  }
  const inner = embedded ? (spans ?? []).flatMap((span) => embeddedInText(tree, span) ?? []) : [];
  const own = formatOwn(tree, spans, params);
  if (inner.length === 0) return answerWith(tree, listOf(tree.source, own));
  // These are not joined, since the edits of the inner XML go between them.
  const edits: Edit[] = [];
  own({ replace: (start, end, text) => edits.push({ start, end, text }) });
  return answerWithAll(tree, [{ edits, warnings: [] }, ...inner.map((xml) => xml.format(params.mode, params.style))]);
});

/** Undefined for what is not even meant to be XML, and for Minify, where a wrong guess at the nesting would lose more. */
function formatBroken(tree: Tree, spans: Span[] | undefined, options: Options): Formatted | undefined {
  const { mode, hostLanguage } = options;
  const { text } = layoutOf(tree);
  const isXml = (hostLanguage === 'markup' || hostLanguage === 'other') && looksLikeXml(text);
  if (mode !== 'pretty' || !isXml || mayBeHtml(text) || tree.limitError !== undefined) return undefined;
  const edits = listOf(text, formatOwn(withoutTruncatedTail(tree), spans, options));
  return spans && edits.length === 0 ? undefined : answerWith(tree, edits, [brokenWarning(tree)]);
}

/** The document's own markup, as far as it lies in the spans. */
function formatOwn(tree: Tree, spans: Span[] | undefined, { mode, style }: Options): EditSource {
  // A selection that starts in a line's indentation has that line indented, but not joined to the one before.
  const holds = (span: Span, start: number, end: number): boolean =>
    end < span.end && (span.start <= start || (mode === 'pretty' && span.start < end));
  const inSpans = (sink: EditSink): EditSink => ({
    replace(start, end, text) {
      if (spans!.some((span) => holds(span, start, end))) sink.replace(start, end, text);
    },
  });
  return (sink) => new Formatter(tree, mode, style, spans ? inSpans(sink) : sink).document();
}

/** Sound XML that is selected inside one CDATA section or comment of a sound document. */
function embeddedInText(tree: Tree, selection: Span): EmbeddedXml | undefined {
  const node = tree.nodeAt(selection.start);
  const holdsText = tree.kind(node) === Kind.Text || tree.kind(node) === Kind.Comment;
  const xml = holdsText && selection.end <= tree.span(node).end ? EmbeddedXml.in(tree, selection) : undefined;
  return xml?.fault ? undefined : xml;
}

/** Each selection must be sound on its own. In broken XML, `ofBroken` answers for one that is not. */
function formatInOtherText(tree: Tree, selections: Span[], options: Options, ofBroken: () => Formatted): Formatted {
  const { mode, style, hostLanguage } = options;
  const layout = layoutOf(tree);
  const isMarkup = (hostLanguage === 'markup' || hostLanguage === 'html') && looksLikeXml(layout.text);
  const changes: Change[] = [];
  for (const selection of selections) {
    const xml = EmbeddedXml.in(tree, selection);
    if (isMarkup && (!xml || xml.fault || isInQuotes(tree, xml.span.start))) return ofBroken();
    if (!xml) throw new XenError('The selection holds no XML.');
    const mayGuess = mode === 'pretty' && hostLanguage === 'other';
    if (xml.fault && !mayGuess) return { edits: [], error: failureAt(tree, xml.fault) };
    const oneLineHost = mode === 'pretty' && oneLineHostIn(hostLanguage, tree, xml.span);
    if (oneLineHost) {
      throw new XenError(`This kind of ${oneLineHost} cannot hold line breaks, so the XML is left as it is.`);
    }
    const parent = isMarkup ? parentOfMarkup(tree, xml.span.start) : undefined;
    // What stands round the selection may make its white space content.
    if (parent !== undefined && parent !== DOCUMENT && layout.spaceIn(parent) !== 'layout') return ofBroken();
    changes.push(xml.format(mode, style, parent === undefined ? undefined : layout.destinationIn(parent)));
  }
  return answerWithAll(tree, changes);
}

/** In an attribute's value or an entity's, where all white space counts. */
function isInQuotes(tree: Tree, offset: number): boolean {
  const { doctype } = tree.dtd;
  if (doctype && doctype.start < offset && offset < doctype.end) return true;
  return tree.kind(tree.nodeAt(offset)) >= Kind.Attribute;
}

function oneLineHostIn(language: Formatting['hostLanguage'], tree: Tree, span: Span): string | undefined {
  if (language === 'code') return oneLineHostOf(tree, span);
  // XML that starts an indented line is in a block value, as in YAML, which may have further lines.
  return language === 'values' && !layoutOf(tree).indentBefore(span.start) ? 'value' : undefined;
}

/** Undefined inside text, a comment or a tag. */
function parentOfMarkup(tree: Tree, offset: number): NodeId | undefined {
  const node = tree.nodeAt(offset);
  const isInside = tree.span(node).start < offset || tree.kind(node) === Kind.Text;
  return isInside ? undefined : tree.parent(node);
}

/** Selections that overlap are joined, since each stretch of text may get only one edit. */
function apart(spans: Span[]): Span[] {
  const joined: Span[] = [];
  for (const span of spans.toSorted((a, b) => a.start - b.start)) {
    const last = joined.at(-1);
    if (last && span.start < last.end) last.end = Math.max(last.end, span.end);
    else joined.push({ ...span });
  }
  return joined;
}

function answerWithAll(tree: Tree, changes: Change[]): Formatted {
  const edits = listOf(tree.source, sourceOf(inOrder(changes.flatMap((change) => change.edits))));
  const warnings = changes.flatMap((change) => change.warnings);
  return answerWith(tree, edits, warnings);
}

/** In a file of code, the one-line string or comment around the span, which a line break would end. */
function oneLineHostOf({ source, lines }: Tree, { start, end }: Span): 'string' | 'comment' | undefined {
  const before = source.slice(start - lines.locate(start).character, start);
  const after = source.slice(end, lines.offsetAt({ line: lines.locate(end).line + 1, character: 0 }));
  return enclosingOnLine(before, after);
}
