// Every element has a namespace node for each prefix in scope. Few queries ask for them, so they exist only in a
// second tree that is built for such a query.
import { Columns } from '../../tree/columns';
import { DOCUMENT, Flag, Kind, type NodeId, NONE, XML_NAMESPACE } from '../../tree/node';
import { Tree } from '../../tree/tree';

/** `twins` leads from a node of the plain tree to its twin, in ascending order. */
export function withNamespaceNodes(plain: Tree): { tree: Tree; twins: Int32Array } {
  const { kinds, flags, nameIds, parents, subtreeEnds, starts, ends, storedValues, size } = plain.columns;
  const columns = new Columns(size * 2);
  const twins = new Int32Array(size + 1);
  const scopes = new Map<NodeId, Map<string, string>>([[DOCUMENT, new Map([['xml', XML_NAMESPACE]])]]);
  for (let node = 0; node < size; node++) {
    const parent = node === DOCUMENT ? NONE : twins[parents[node]];
    const twin = (twins[node] = columns.add(kinds[node], nameIds[node], parent, starts[node], ends[node], flags[node]));
    if (storedValues.has(node)) columns.storedValues.set(twin, storedValues.get(node)!);
    if (kinds[node] !== Kind.Element) continue;
    const scope = plain.declarations(node).length > 0 ? plain.namespacesInScope(node) : scopes.get(parents[node])!;
    scopes.set(node, scope);
    for (const [prefix, uri] of scope) {
      const { id } = plain.names.intern(Kind.Namespace, prefix, '');
      columns.storedValues.set(columns.add(Kind.Namespace, id, twin, starts[node], starts[node], Flag.FromEntity), uri);
    }
  }
  twins[size] = columns.size;
  for (let node = 0; node < size; node++) columns.subtreeEnds[twins[node]] = twins[subtreeEnds[node]];
  return { tree: new Tree(plain.source, { ...plain, columns }), twins };
}
