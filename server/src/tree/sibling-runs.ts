// The smallest piece of a document that can be parsed on its own: a run of siblings.
import { lowerBound } from './collections';
import { unlessRefused } from './errors';
import { elementMarkup } from './markup';
import type { NameTable } from './names';
import { DOCUMENT, Flag, Kind, NONE, type NodeId, type Span } from './node';
import { parseContent, type ParsedContent } from './parse';
import { NamespaceScope } from './parser/scope';
import type { SourceText } from './source-text';
import type { Rows } from './splice';
import type { Tree } from './tree';

/** Adjacent siblings. The span is in the text before the edit, and reaches up to the siblings on both sides. */
export type SiblingRun = Rows & Span;

/** `before` is the text that the tree describes. Undefined for a region that reaches the root's tags. */
export function findSiblingRun(tree: Tree, before: SourceText, region: Span): SiblingRun | undefined {
  for (let parent = tree.nodeAt(region.start); parent !== DOCUMENT; parent = tree.parent(parent)) {
    const isSound = tree.kind(parent) === Kind.Element && !tree.has(parent, Flag.Malformed);
    if (!isSound || tree.span(parent).end <= region.end) continue;
    const { content } = elementMarkup(tree, parent, before);
    if (content && content.start <= region.start && region.end <= content.end)
      return runWithin(tree, parent, content, region);
  }
  return undefined;
}

function runWithin(tree: Tree, parent: NodeId, content: Span, region: Span): SiblingRun {
  const { starts, ends, parents } = tree.columns;
  const limit = tree.subtreeEnd(parent);
  /** Text may merge with what is reparsed, and a malformed tag may be completed by it. */
  const mustJoin = (node: NodeId): boolean =>
    tree.kind(node) === Kind.Text || tree.has(node, Flag.Malformed | Flag.FromEntity);
  const lastChildBefore = (offset: number): NodeId => {
    let node = lowerBound(starts, offset, parent + 1, limit) - 1;
    while (node !== parent && parents[node] !== parent) node = parents[node];
    return node === parent || tree.kind(node) >= Kind.Attribute ? NONE : node;
  };
  const after = (child: NodeId): NodeId => (child === NONE ? tree.firstChild(parent) : tree.nextSibling(child));

  let previous = lastChildBefore(region.start);
  while (previous !== NONE && (ends[previous] > region.start || mustJoin(previous)))
    previous = tree.previousSibling(previous);
  let next = after(lastChildBefore(region.end));
  while (next !== NONE && mustJoin(next)) next = tree.nextSibling(next);

  const first = after(previous);
  return {
    parent,
    firstRow: first === NONE ? limit : first,
    endRow: next === NONE ? limit : next,
    start: previous === NONE ? content.start : ends[previous],
    end: next === NONE ? content.end : starts[next],
  };
}

/** Parses text as content of the element, and adds its names to `names`. Undefined if it exceeds a limit. */
export function parseInside(tree: Tree, element: NodeId, text: string, names: NameTable): ParsedContent | undefined {
  const scope = new NamespaceScope(names, tree.namespacesInScope(element));
  return unlessRefused(() => parseContent(text, { scope, depth: tree.depthOf(element) }, names, () => tree.dtd));
}
