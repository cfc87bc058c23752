// Which XML a cursor or a selection means: in a string of code, inside other XML, or in a log.
import { languageOf } from '../languages';
import type { StringSyntax } from '../languages/reading/string-syntax';
import { isBlank } from '../tree/characters';
import { DOCUMENT, Kind, type NodeId, type Span } from '../tree/node';
import { wholeElementsIn } from '../tree/part';
import type { Tree } from '../tree/tree';
import { base64Around, type Base64Decoder, base64Near, base64Value } from './extract-base64';
import { behindLinePrefixes, inQuotedCells, inWireLog } from './extract-logs';
import { escapedIn, inStringOfLog, messagesAt, severalMessages, withoutCommentMarks } from './extract-messages';
import { inStrings, startsInString } from './extract-strings';
import { type Payload, payloadOf } from './payloads';

/** Writes an element so that it means the same outside its document. */
type Standalone = (elements: NodeId[]) => Payload;

export function extractXml(
  tree: Tree,
  at: Span,
  languageId: string,
  standalone: Standalone,
  decode: Base64Decoder,
): Payload | undefined {
  const lines = linesAround(tree, at);
  return (
    base64Around(tree, at, lines, decode) ??
    writtenXml(tree, at, languageId, standalone, decode) ??
    base64Near(tree, at, lines, decode)
  );
}

function writtenXml(
  tree: Tree,
  at: Span,
  languageId: string,
  standalone: Standalone,
  decode: Base64Decoder,
): Payload | undefined {
  const text = tree.source.toString();
  const lines = linesAround(tree, at);
  const syntax = languageOf(languageId)?.strings;
  if (syntax) return inStrings(text, at, lines, syntax) ?? inComment(text, at, lines, syntax);
  if (tree.readAs === 'html' || (tree.readAs !== 'messages' && tree.roots.length > 0 && /^\s*</.test(text))) {
    return inValue(tree, at, decode) ?? selectedElements(tree, at, standalone) ?? elementAt(tree, at, standalone);
  }
  const message = tree.roots
    .map((root) => tree.span(root))
    .find(({ start, end }) => start <= at.start && at.start < end);
  const firstLine = linesAround(tree, { start: at.start, end: at.start });
  return (
    inWireLog(text, firstLine) ??
    inQuotedCells(text, at, lines) ??
    (lines.end > firstLine.end ? behindLinePrefixes(text, lines) : undefined) ??
    severalMessages(text, at, lines) ??
    inStringOfLog(text, at, lines, message) ??
    inValue(tree, at, decode) ??
    (isInside(tree, at) ? selectedElements(tree, at, standalone) : undefined) ??
    behindLinePrefixes(text, lines) ??
    messagesAt(text, at, lines) ??
    escapedIn(text, at) ??
    escapedIn(text, lines)
  );
}

function inComment(code: string, at: Span, lines: Span, syntax: StringSyntax): Payload | undefined {
  const payload = messagesAt(code, at, lines, (message) => !startsInString(code, message, syntax));
  return payload && withoutCommentMarks(payload);
}

/** A selection that ends at the start of a line does not take that line. */
function linesAround({ lines }: Tree, { start, end }: Span): Span {
  const last = lines.locate(Math.max(start, end - 1)).line;
  return { start: start - lines.locate(start).character, end: lines.offsetAt({ line: last, character: Infinity }) };
}

/** The XML in the value at the selection: of an attribute, a text, a comment, or an element without elements. */
function inValue(tree: Tree, { start, end }: Span, decode: Base64Decoder): Payload | undefined {
  const selected = tree.source.slice(start, end);
  const [from, to] = isBlank(selected)
    ? [start, start]
    : [start + selected.search(/\S/), start + selected.trimEnd().length];
  const node = tree.nodeAt(from);
  if (node === DOCUMENT || to > tree.span(node).end) return undefined;
  const owner = tree.kind(node) === Kind.Text ? tree.parent(node) : node;
  const isLeaf = tree.childElements(owner).length === 0;
  if (tree.kind(node) === Kind.Element && !isLeaf) return undefined;
  const value = tree.value(isLeaf ? owner : node);
  const whole = payloadOf(value);
  // A selection may single out one element of the payload.
  const part = whole && tree.span(node).start < from && /^(?:<|&[\w#;]+;)\p{L}[^]*(?:>|;)$/u.test(selected.trim());
  return (part && !selected.includes(']]>') ? payloadOf(selected) : undefined) ?? whole ?? base64Value(value, decode);
}

function selectedElements(tree: Tree, at: Span, standalone: Standalone): Payload | undefined {
  const elements = wholeElementsIn(tree, at);
  return elements.length > 0 ? standalone(elements) : undefined;
}

/** The innermost element that holds all of the selection. */
function elementAt(tree: Tree, at: Span, standalone: Standalone): Payload {
  let node = tree.nodeAt(at.start);
  while (node !== DOCUMENT && (tree.kind(node) !== Kind.Element || tree.span(node).end < at.end))
    node = tree.parent(node);
  const isAll = node === DOCUMENT && tree.readAs !== 'html';
  return isAll ? { documents: [tree.source.toString()], warnings: [] } : standalone([node || tree.rootElement]);
}

/** Whether a selection lies inside a message, and is not all of it. */
function isInside(tree: Tree, { start, end }: Span): boolean {
  return tree.roots.some((root) => tree.span(root).start < start && end < tree.span(root).end);
}
