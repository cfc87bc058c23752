import type { NodeKind } from '../protocol';
import { Kind, type NodeId } from '../tree/node';
import type { Tree } from '../tree/tree';

const NODE_KINDS: Record<Kind, NodeKind> = {
  [Kind.Document]: 'document',
  [Kind.Element]: 'element',
  [Kind.Text]: 'text',
  [Kind.Comment]: 'comment',
  [Kind.ProcessingInstruction]: 'pi',
  [Kind.Attribute]: 'attribute',
  [Kind.Declaration]: 'namespace',
  [Kind.Namespace]: 'namespace',
};

/** A node's kind as the protocol and the command line name it. */
export function nodeKindOf(tree: Tree, node: NodeId): NodeKind {
  return NODE_KINDS[tree.kind(node)];
}
