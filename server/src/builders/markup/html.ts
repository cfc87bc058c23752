// HTML is converted as the XML that has the same elements.
import { htmlAsXml } from '../../tree/html/as-xml';
import { DOCUMENT, Kind, type NodeId } from '../../tree/node';
import { parse } from '../../tree/parse';
import type { Tree } from '../../tree/tree';
import type { Warn } from './model';
import type { Selected } from './select';

/** The whole page is rewritten, since what stands round the selection says which white space is content. */
export function asXml(page: Tree, { nodes }: Selected, warn: Warn): [Tree, Selected] {
  const isSelected = (node: NodeId): boolean => nodes.some((top) => top <= node && node < page.subtreeEnd(top));
  const tree = parse(htmlAsXml(page, DOCUMENT, (message, node) => void (isSelected(node) && warn(message))));
  const twins = rowsOfChildren(tree);
  const ranks = new Map(rowsOfChildren(page).map((node, rank) => [node, rank]));
  return [tree, { nodes: nodes.map((node) => twins[ranks.get(node)!]) }];
}

function rowsOfChildren(tree: Tree): NodeId[] {
  return Array.from({ length: tree.size }, (_, node) => node).filter((node) => tree.kind(node) < Kind.Attribute);
}
