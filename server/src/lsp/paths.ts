import { type Hover, HoverRequest } from 'vscode-languageserver';
import { PathWriter, subjectAt } from '../paths/path-writer';
import { PATH_STYLES, type PathResult, type PathStyle, type Position, type PositionParams } from '../protocol';
import { isPasteable } from '../shared/paths';
import { nodeKindOf } from '../query/node-kind';
import { DOCUMENT, Kind, type NodeId, type Span } from '../tree/node';
import type { Tree } from '../tree/tree';
import { OpenDocument, type XmlDocument } from './documents';
import { hoverText } from './hover-text';
import { requirePosition } from './params';
import type { Server } from './server';

const DEFAULT_STYLES: PathStyle[] = ['xpath', 'xpathKeyed', 'xenDot'];

/** The path at a position, as data and as a hover. */
export function servePaths(server: Server): void {
  server.offer(() => ({ hoverProvider: true }));
  const noPath = (): null => null;
  server.handle('xen/path', (params) => pathAt(server, params), noPath);
  server.answer(HoverRequest.type, ({ textDocument, position }) => {
    requirePosition(position);
    const document = server.documents.open(textDocument.uri);
    return document && hasHover(server, document) ? hoverAt(server, document, position) : null;
  });
}

/** A page that says it is XML keeps its hover while a tag is half typed. */
function hasHover({ settings }: Server, document: OpenDocument): boolean {
  if (!document.isXml) return false;
  if (settings.of(document.uri).hover?.html) return true;
  return !document.isHtml && (document.tree.readAs !== 'html' || document.startsAsXml);
}

function pathAt({ documents, settings }: Server, params: PositionParams): PathResult | null {
  requirePosition(params?.position);
  const { tree } = documents.get(params);
  const node = subjectAt(tree, tree.lines.offsetAt(params.position));
  if (node === DOCUMENT) return null;
  const paths = new PathWriter(tree, settings.of(params.uri)).all(node);
  return { kind: nodeKindOf(tree, node), range: tree.lines.rangeOf(tree.span(node)), paths };
}

function hoverAt(server: Server, { uri, tree }: XmlDocument, position: Position): Hover | null {
  const settings = server.settings.of(uri);
  const offset = tree.lines.offsetAt(position);
  const node = subjectAt(tree, offset);
  const styles = (settings.hover?.styles ?? DEFAULT_STYLES).filter((style) => PATH_STYLES.includes(style));
  if (node === DOCUMENT || styles.length === 0) return null;
  const writer = new PathWriter(tree, settings);
  const shown = new Map<string, PathStyle>();
  for (const style of styles) {
    const path = writer.write(node, style);
    if (isPasteable(path) && !shown.has(path)) shown.set(path, style);
  }
  if (shown.size === 0) shown.set(writer.writeOrXPath(node, 'xpath'), 'xpath');
  const range = tree.lines.rangeOf(hoveredPart(tree, node, offset));
  const paths = Array.from(shown, ([path, style]) => ({ path, style }));
  return { contents: hoverText(paths, server.clientCapabilities, server.options.copyCommand), range };
}

/** Editors highlight this and keep the hover open over it, so it must not hold other nodes. */
function hoveredPart(tree: Tree, node: NodeId, offset: number): Span {
  const inner = tree.nodeAt(offset);
  if (inner !== node || tree.kind(node) !== Kind.Element) return tree.span(inner);
  const { start, end } = tree.span(node);
  const { length } = tree.name(node).qualified;
  if (offset <= start + length) return { start, end: start + 1 + length };
  const endTagStart = end - length - '</>'.length;
  const isInEndTag = offset >= endTagStart && tree.source.slice(endTagStart, endTagStart + 2) === '</';
  return isInEndTag ? { start: endTagStart, end } : { start: offset, end: offset + 1 };
}
