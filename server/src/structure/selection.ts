// Selections in terms of nodes.
import { lowerBound } from '../tree/collections';
import { attributeMarkup, elementMarkup } from '../tree/markup';
import { DOCUMENT, Flag, Kind, type NodeId, type Span } from '../tree/node';
import type { Tree } from '../tree/tree';

/** Clients read the steps by recursion. */
const MAX_SELECTION_STEPS = 200;
/** More white space than this at either end of a text stays in its selection. */
const TRIM_REACH = 1000;

/** Ever larger spans around an offset. The last is the whole text. */
export function spansAround(tree: Tree, offset: number): Span[] {
  const spans: Span[] = [];
  let inner: Span = { start: offset, end: offset };
  const grow = (span: Span): void => {
    const holdsInner = span.start <= inner.start && inner.end <= span.end;
    if (holdsInner && span.end - span.start > inner.end - inner.start) spans.push((inner = span));
  };
  for (let node = tree.nodeAt(offset); node !== DOCUMENT; node = tree.parent(node)) {
    [...partsOf(tree, node), tree.span(node)].forEach(grow);
    if (spans.length >= MAX_SELECTION_STEPS) break;
  }
  const whole = { start: 0, end: tree.source.length };
  const parts = spans.slice(0, MAX_SELECTION_STEPS - 1).filter(({ start, end }) => end - start < whole.end);
  return [...parts, whole];
}

export function holdsWholeElement(tree: Tree, { start, end }: Span): boolean {
  const { starts, ends } = tree.columns;
  for (let node = lowerBound(starts, start, 1, tree.size); node < tree.size && starts[node] < end; node++) {
    if (tree.kind(node) === Kind.Element && ends[node] <= end) return true;
  }
  return false;
}

/** The spans within a node, inner ones first. A malformed tag has none, since its parts are not known. */
function partsOf(tree: Tree, node: NodeId): Span[] {
  const kind = tree.kind(node);
  if (tree.has(kind >= Kind.Attribute ? tree.parent(node) : node, Flag.Malformed)) return [];
  if (kind >= Kind.Attribute) return [attributeMarkup(tree, node).name, attributeMarkup(tree, node).value];
  if (kind !== Kind.Element) return partsOfLeaf(tree, trimmed(tree, tree.span(node)));
  const { name, startTag, content, endTag } = elementMarkup(tree, node);
  if (!content || !endTag) return [name];
  const nameAtEnd = { start: endTag.start + '</'.length, end: endTag.start + '</'.length + name.end - name.start };
  return [name, nameAtEnd, trimmed(tree, content), content, startTag, endTag];
}

function partsOfLeaf(tree: Tree, span: Span): Span[] {
  const holds = (offset: number, text: string): boolean => tree.source.slice(offset, offset + text.length) === text;
  const [opener, closer] = holds(span.start, '<!--') ? ['<!--', '-->'] : ['<![CDATA[', ']]>'];
  const [start, end] = [span.start + opener.length, span.end - closer.length];
  const isDelimited = start <= end && holds(span.start, opener) && holds(end, closer);
  return isDelimited ? [trimmed(tree, { start, end }), span] : [span];
}

function trimmed({ source }: Tree, { start, end }: Span): Span {
  const head = source.slice(start, Math.min(start + TRIM_REACH, end));
  const from = start + head.length - head.trimStart().length;
  const tail = source.slice(Math.max(end - TRIM_REACH, from), end);
  return { start: from, end: end - (tail.length - tail.trimEnd().length) };
}
