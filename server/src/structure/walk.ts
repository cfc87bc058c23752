import { type NodeId, NONE } from '../tree/node';
import type { Tree } from '../tree/tree';

/** Work that pauses often, so that whoever drives it can let other work in. The tree must not change meanwhile. */
export type Stepwise<Result> = Generator<void, Result>;

/** Without what an entity made, which has no place of its own in the text. */
export function* writtenChildren(tree: Tree, parent: NodeId): Generator<NodeId> {
  for (let child = tree.firstChild(parent); child !== NONE; child = tree.nextSibling(child)) {
    if (tree.isWritten(child)) yield child;
  }
}
