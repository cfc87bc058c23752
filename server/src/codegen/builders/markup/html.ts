// HTML is converted as the XML that has the same elements.
import { htmlAsXml } from '../../../tree/html/as-xml';
import { parseHtml } from '../../../tree/html/parse';
import { mayBeHtml } from '../../../tree/html/signs';
import { DOCUMENT, Kind, type NodeId } from '../../../tree/node';
import { parse } from '../../../tree/parse';
import type { Tree } from '../../../tree/tree';
import { XenError } from '../../../tree/xen-error';
import type { Warn } from './model';
import type { Selected, Selection } from './select';

/** A piece of a table means nothing to the parser outside one. */
const TABLE_PART = /^\s*(?:<!--(?:[^-]|-(?!->))*-->\s*)*<(?:t[rdh]|tbody|thead|tfoot|caption|col|colgroup)[\s/>]/i;

/** A page, or a piece of one without the elements that the parser has put round it. */
export function wholeHtml(page: Tree): [Tree, Selection] {
  const text = page.source.toString();
  if (TABLE_PART.test(text)) {
    const table = parseHtml(`<table>${text}`);
    const written = outermostWritten(table, [table.rootElement]);
    return [
      table,
      written.flatMap((node) => (table.span(node).start === 0 ? outermostWritten(table, table.children(node)) : node)),
    ];
  }
  const isPage = page.isWritten(page.rootElement) || mayBeHtml(text);
  return [page, isPage ? 'document' : outermostWritten(page, [page.rootElement])];
}

function outermostWritten(page: Tree, nodes: NodeId[]): NodeId[] {
  const isWrapper = (node: NodeId): boolean =>
    !page.isWritten(node) && /^(html|head|body|tbody|tr|colgroup)$/.test(page.name(node).local);
  return nodes.flatMap((node) => (isWrapper(node) ? outermostWritten(page, page.children(node)) : node));
}

/** The whole page is rewritten, since what stands round the selection says which white space is content. */
export function asXml(page: Tree, { nodes }: Selected, warn: Warn): [Tree, Selected] {
  const isSelected = (node: NodeId): boolean => nodes.some((top) => top <= node && node < page.subtreeEnd(top));
  const tree = parse(htmlAsXml(page, DOCUMENT, (message, node) => void (isSelected(node) && warn(message))));
  if (tree.limitError !== undefined) throw new XenError(tree.limitError);
  const xmlNodes = rowsOfChildren(tree);
  const ranks = new Map(rowsOfChildren(page).map((node, rank) => [node, rank]));
  return [tree, { nodes: nodes.map((node) => xmlNodes[ranks.get(node)!]) }];
}

function rowsOfChildren(tree: Tree): NodeId[] {
  return Array.from({ length: tree.size }, (_, node) => node).filter((node) => tree.kind(node) < Kind.Attribute);
}
