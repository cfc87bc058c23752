// Between the live tree and a parse of it, which is what the engines read.
import { Kind, type NodeId } from '../tree/node';
import { bindRoot, parseAlone } from './documents';
import { elementAt, type LiveElement, type Origin } from './live-tree';
import { elementOf, type Target } from './walk';

/** The parse of the root's document, unless that has changed since. */
export function currentOrigin(root: LiveElement): Origin | undefined {
  const origin = root.place?.origin;
  return origin?.root === root ? origin : undefined;
}

/** Parses the document again if it has changed. */
export function freshOrigin(root: LiveElement): Origin {
  return currentOrigin(root) ?? bindRoot(root, parseAlone(root)).place!.origin;
}

/** The target's origin must be current. */
export function nodeOf(target: Target): NodeId {
  const { origin, node } = elementOf(target)!.place!;
  return target.kind === Kind.Attribute ? origin.tree.attribute(node, target.name) : node;
}

/** Undefined for a node that a caller cannot hold. */
export function targetAt(origin: Origin, node: NodeId): Target | undefined {
  const { tree } = origin;
  if (tree.kind(node) === Kind.Element) return elementAt(origin, node);
  if (tree.kind(node) !== Kind.Attribute) return undefined;
  return elementAt(origin, tree.parent(node)).parts.attributes.get(tree.name(node).qualified);
}
