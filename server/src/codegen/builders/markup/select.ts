// Which nodes of the tree to convert.
import { isBlank, isSpace } from '../../../tree/characters';
import { formatMegabytes, LIMITS, XenError } from '../../../tree/errors';
import { DOCUMENT, FRAGMENT_FAULTS, Kind, type NodeId, type Span, type XmlErrorCode } from '../../../tree/node';
import type { Tree } from '../../../tree/tree';

/** A `fragment` is the whole text too, but may have several roots and prefixes that it does not declare. */
export type Selection = 'document' | 'fragment' | Span | NodeId[];

export interface Selected {
  nodes: NodeId[];
  /** The span of the top level that is selected, which decides on the XML declaration and the doctype. */
  topLevel?: Span;
}

export function select(tree: Tree, selection: Selection): Selected {
  checkWellFormed(tree, selection === 'fragment' && !tree.dtd.doctype ? FRAGMENT_FAULTS : []);
  const chosen = typeof selection === 'string' ? [DOCUMENT] : selection;
  const selected = Array.isArray(chosen) ? selectNodes(tree, chosen) : selectSpan(tree, chosen);
  if (selected.nodes.length === 0) throw new XenError('The selection holds nothing to convert.');
  checkSize(selected.nodes.reduce((size, node) => size + tree.span(node).end - tree.span(node).start, 0));
  return selected;
}

export function checkSize(characters: number): void {
  if (characters <= LIMITS.convertCharacters) return;
  throw new XenError(`The XML is over the limit of ${formatMegabytes(LIMITS.convertCharacters)} for conversion.`);
}

export function checkWellFormed(tree: Tree, tolerated: XmlErrorCode[]): void {
  if (tree.limitError !== undefined) throw new XenError(tree.limitError);
  const error = tree.wellFormednessError(tolerated);
  if (!error) return;
  throw new XenError(`The XML is not well-formed. ${tree.lines.describe(error)}`).at(tree.lines.rangeOf(error));
}

function selectNodes(tree: Tree, nodes: NodeId[]): Selected {
  if (nodes.includes(DOCUMENT))
    return { nodes: tree.children(DOCUMENT), topLevel: { start: 0, end: tree.source.length } };
  if (nodes.some((node) => tree.kind(node) >= Kind.Attribute)) {
    throw new XenError('An attribute cannot be converted without its element. Select the element.');
  }
  return { nodes };
}

export function selectSpan(tree: Tree, { start, end }: Span): Selected {
  const text = tree.source.slice(start, end);
  if (isBlank(text)) return elementAround(tree, nodeAtCursor(tree, start));
  const offset = start;
  while (isSpace(text.charCodeAt(start - offset))) start++;
  while (isSpace(text.charCodeAt(end - 1 - offset))) end--;

  const [first, last] = [tree.nodeAt(start), tree.nodeAt(end - 1)];
  let holder = first;
  while (holder !== DOCUMENT && (last < holder || last >= tree.subtreeEnd(holder))) holder = tree.parent(holder);
  const kind = tree.kind(holder);
  if (kind === Kind.Comment || kind === Kind.ProcessingInstruction) return { nodes: [holder] };
  const inTag = (node: NodeId): boolean => (tree.kind(node) >= Kind.Attribute ? tree.parent(node) : node) === holder;
  if (holder !== DOCUMENT && (kind !== Kind.Element || inTag(first) || inTag(last))) return elementAround(tree, holder);
  const nodes = tree.children(holder).filter((child) => tree.span(child).end > start && tree.span(child).start < end);
  return { nodes, topLevel: holder === DOCUMENT ? { start, end } : undefined };
}

/** A cursor in the white space beside a tag on its line means that tag's element. */
function nodeAtCursor(tree: Tree, offset: number): NodeId {
  const node = tree.nodeAt(offset);
  if (tree.kind(node) !== Kind.Text || !isBlank(tree.sourceOf(node))) return node;
  const { start, end } = tree.span(node);
  if (!/[\r\n]/.test(tree.source.slice(offset, end))) return tree.nodeAt(end);
  return /[\r\n]/.test(tree.source.slice(start, offset)) ? node : tree.nodeAt(start - 1);
}

function elementAround(tree: Tree, node: NodeId): Selected {
  while (node !== DOCUMENT && tree.kind(node) !== Kind.Element) node = tree.parent(node);
  return selectNodes(tree, [node]);
}
