// Which XML a cursor or a selection means: in a string of code, inside other XML, or in a log.
import { languageOf } from '../languages';
import { isBlank } from '../tree/characters';
import { DOCUMENT, Kind, type NodeId, type Span } from '../tree/node';
import { wholeElementsIn } from '../tree/part';
import type { Tree } from '../tree/tree';
import { base64Around, type Base64Decoder, base64Near, base64Value } from './extract-base64';
import { behindLinePrefixes, inQuotedCells, inWireLog } from './extract-logs';
import type { Payload } from './payloads';
import { cutOut, escapedIn, inCode, inStringOfLog, messagesAt, payloadOf, severalMessages } from './payloads';

/** Writes an element so that it means the same outside its document. */
type Standalone = (elements: NodeId[]) => Payload;

export function extractXml(
  tree: Tree,
  at: Span,
  languageId: string,
  standalone: Standalone,
  decode: Base64Decoder,
): Payload | undefined {
  const text = tree.source.toString();
  const lines = linesAround(tree, at);
  const syntax = languageOf(languageId)?.strings;
  const isXml = tree.readAs === 'html' || (tree.readAs !== 'messages' && tree.roots.length > 0 && /^\s*</.test(text));
  const selectedElements = (): Payload | undefined => {
    const elements = wholeElementsIn(tree, at);
    return elements.length > 0 ? standalone(elements) : undefined;
  };
  const written = (): Payload | undefined => {
    if (syntax) return inCode(text, at, lines, syntax);
    if (isXml) return inValue(tree, at, decode) ?? selectedElements() ?? elementAt(tree, at, standalone);
    const messages = tree.roots.map((root) => tree.span(root));
    const message = messages.find(({ start, end }) => start <= at.start && at.start < end);
    const isPartOfMessage = message !== undefined && message.start < at.start && at.end < message.end;
    const firstLine = linesAround(tree, { start: at.start, end: at.start });
    return (
      inWireLog(text, firstLine) ??
      inQuotedCells(text, at, lines) ??
      (lines.end > firstLine.end ? behindLinePrefixes(text, lines) : undefined) ??
      severalMessages(text, at, lines) ??
      inStringOfLog(text, at, lines, message) ??
      inValue(tree, at, decode) ??
      (isPartOfMessage ? selectedElements() : undefined) ??
      behindLinePrefixes(text, lines) ??
      cutOut(text, messagesAt(text, at, lines)) ??
      escapedIn(text, at) ??
      escapedIn(text, lines)
    );
  };
  return base64Around(tree, at, lines, decode) ?? written() ?? base64Near(tree, at, lines, decode);
}

/** A selection that ends at the start of a line does not take that line. */
function linesAround({ lines }: Tree, { start, end }: Span): Span {
  const last = lines.locate(Math.max(start, end - 1)).line;
  return { start: start - lines.locate(start).character, end: lines.offsetAt({ line: last, character: Infinity }) };
}

/** The XML in the value at the selection: of an attribute, a text, a comment, or an element without elements. */
function inValue(tree: Tree, { start, end }: Span, decode: Base64Decoder): Payload | undefined {
  const selected = tree.source.slice(start, end);
  const to = start + selected.trimEnd().length;
  const from = isBlank(selected) ? start : start + selected.search(/\S/);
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

/** The innermost element that holds all of the selection. */
function elementAt(tree: Tree, at: Span, standalone: Standalone): Payload {
  let node = tree.nodeAt(at.start);
  while (node !== DOCUMENT && (tree.kind(node) !== Kind.Element || tree.span(node).end < at.end))
    node = tree.parent(node);
  const isAll = node === DOCUMENT && tree.readAs !== 'html';
  return isAll ? { documents: [tree.source.toString()], warnings: [] } : standalone([node || tree.rootElement]);
}
