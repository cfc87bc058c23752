// The surroundings of a piece of XML in other text, which limit how it may be formatted.
import { enclosingOnLine } from '../languages/reading/literals';
import { DOCUMENT, Flag, Kind, type NodeId, type Span } from '../tree/node';
import { parse } from '../tree/parse';
import type { Tree } from '../tree/tree';

export interface Holder {
  tree: Tree;
  element: NodeId;
}

/**
 * The element in which the XML at this span stands, if it is part of more XML. That is parsed on its own, since what
 * only looks like a tag, such as `List<String>` or `<main>`, says nothing about white space.
 */
export function holderOf(outer: Tree, span: Span): Holder | undefined {
  const node = outer.nodeAt(span.start);
  if (outer.span(node).start < span.start && node !== DOCUMENT) {
    const opener = outer.kind(node) === Kind.Comment ? '<!--' : '<![CDATA[';
    const { start, end } = outer.span(node);
    const at = outer.source.slice(start, span.start).lastIndexOf(opener);
    if (at < 0) return undefined;
    const from = start + at + opener.length;
    return holderOf(parse(outer.source.slice(from, end)), { start: span.start - from, end: span.end - from });
  }
  let widest = node;
  while (outer.parent(widest) > DOCUMENT && !outer.has(outer.parent(widest), Flag.Malformed)) {
    widest = outer.parent(widest);
  }
  if (widest === node) return undefined;
  const tree = parse(outer.sourceOf(widest));
  return { tree, element: tree.parent(tree.nodeAt(span.start - outer.span(widest).start)) };
}

/** In a file of code, the one-line string or comment around the span, which a line break would end. */
export function oneLineHostOf({ source, lines }: Tree, { start, end }: Span): 'string' | 'comment' | undefined {
  const before = source.slice(start - lines.locate(start).character, start);
  const after = source.slice(end, lines.offsetAt({ line: lines.locate(end).line + 1, character: 0 }));
  return enclosingOnLine(before, after);
}
