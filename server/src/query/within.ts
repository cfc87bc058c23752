// A query that is limited to the selected messages of a log.
import type { NodeId } from '../tree/node';
import { PartialTree, wholeElementsIn } from '../tree/part';
import { isNode, type Match, type Query } from './engine';

/** From matches of the limited query to those in the whole document. */
type InWhole = (matches: ArrayLike<Match>) => ArrayLike<Match>;

/** Empty where the query has no limit, or the document is an ordinary one. */
export function limitingElements({ tree, within }: Query): NodeId[] {
  return within && (tree.readAs === 'messages' || tree.roots.length > 1) ? wholeElementsIn(tree, within) : [];
}

export function limited<Asked extends Query>(asked: Asked): { query: Asked; inWhole: InWhole } {
  const elements = limitingElements(asked);
  if (elements.length === 0) return { query: asked, inWhole: (matches) => matches };
  const { tree, context } = asked;
  const part = new PartialTree(tree, elements);
  const inherited = [...tree.namespacesInScope(tree.parent(elements[0]))].filter(([prefix]) => prefix !== '');
  const namespaces = { ...Object.fromEntries(inherited), ...asked.namespaces };
  return {
    query: { ...asked, tree: part.tree, context: context && part.fromWhole(context), namespaces, within: undefined },
    inWhole: (matches) => Array.from(matches, (match) => (isNode(match) ? part.inWhole(match) : match)),
  };
}
