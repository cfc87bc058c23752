// Maps nodes between the live tree and a parsed tree of the same text, which is what the engines read.
import { Kind, type NodeId } from '../tree/node';
import { bindRoot, parseAlone } from './documents';
import { elementAt, type LiveElement, type SourceTree } from './live-tree';
import { elementOf, type NamedNode } from './walk';

/** The parse of the root's document, unless that has changed since. */
export function currentSourceTree(root: LiveElement): SourceTree | undefined {
  const sourceTree = root.parsedAt?.sourceTree;
  return sourceTree?.root === root ? sourceTree : undefined;
}

/** Parses the document again if it has changed. */
export function freshSourceTree(root: LiveElement): SourceTree {
  return currentSourceTree(root) ?? bindRoot(root, parseAlone(root)).parsedAt!.sourceTree;
}

/** The node's row. Its document must not have changed since it was last parsed. */
export function nodeOf(target: NamedNode): NodeId {
  const { sourceTree, node } = elementOf(target)!.parsedAt!;
  return target.kind === Kind.Attribute ? sourceTree.tree.attribute(node, target.name) : node;
}

/** The element or attribute in this row. Undefined for other kinds of node. */
export function targetAt(sourceTree: SourceTree, node: NodeId): NamedNode | undefined {
  const { tree } = sourceTree;
  if (tree.kind(node) === Kind.Element) return elementAt(sourceTree, node);
  if (tree.kind(node) !== Kind.Attribute) return undefined;
  return elementAt(sourceTree, tree.parent(node)).parts.attributes.get(tree.name(node).qualified);
}
