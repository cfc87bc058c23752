// The elements that make the rows of a table for a place in a document.
import type { NamespaceOptions } from '../query/namespaces';
import { pathsDownTo, type PathSummary, summarize, xpathsOf } from '../summary/summary';
import { XenError } from '../tree/errors';
import { DOCUMENT, Kind, type NodeId } from '../tree/node';
import type { Tree } from '../tree/tree';

/** The XPath of the nearest records around the node, or else of the most numerous ones inside it. */
export function recordsAt(tree: Tree, node: NodeId, options: NamespaceOptions): string {
  if (tree.roots.length === 0) throw new XenError(tree.limitError ?? 'The document has no elements.');
  const summary = summarize(tree, [DOCUMENT], { ...options, withoutValues: true });
  const { paths } = summary;
  const around = pathsDownTo(summary, tree, tree.kind(node) > Kind.Element ? tree.parent(node) : node);

  const childrenOf = ({ children }: PathSummary): PathSummary[] =>
    Array.from(children.values(), (id) => paths[id]).filter(({ name }) => name.kind === Kind.Element);
  const isBranch = (path: PathSummary): boolean => childrenOf(path).length > 0;
  const repeating = around.filter(({ max }) => max > 1);
  const start = around.findLast(isBranch)!;
  const [inside, pending] = [[] as PathSummary[], [start]];
  for (const path of pending) for (const child of childrenOf(path)) (child.max > 1 ? inside : pending).push(child);
  const [commonest] = inside.sort((a, b) => b.count - a.count);
  const records = repeating.findLast(isBranch) ?? repeating.at(-1) ?? commonest ?? (start.id ? start : paths[1]);
  return xpathsOf(summary)[records.id];
}
