import { type NodeId, NONE } from '../../tree/node';

/** In document order, each node once. It may be a view of an index, so nobody changes one. */
export type NodeList = readonly NodeId[] | Int32Array;

/** A set of nodes, one bit each. */
export class NodeMarks {
  private readonly words: Int32Array;

  constructor(treeSize: number, nodes: NodeList = []) {
    this.words = new Int32Array((treeSize >> 5) + 1);
    for (let n = 0; n < nodes.length; n++) this.add(nodes[n]);
  }

  has(node: NodeId): boolean {
    return (this.words[node >> 5] & (1 << node)) !== 0;
  }

  add(node: NodeId): void {
    this.words[node >> 5] |= 1 << node;
  }

  toList(): NodeId[] {
    const nodes: NodeId[] = [];
    for (let word = 0; word < this.words.length; word++) {
      for (let bits = this.words[word]; bits !== 0; bits &= bits - 1)
        nodes.push(word * 32 + 31 - Math.clz32(bits & -bits));
    }
    return nodes;
  }
}

/** From this many nodes for each row of the tree, marking them costs less than sorting them. */
export const DENSE = 1 / 1024;

/** Gathers nodes in any order into a NodeList. They mostly arrive in order, and then nothing is sorted. */
export class NodeCollector {
  private readonly nodes: NodeId[] = [];
  private last = NONE;
  private inOrder = true;
  private marks: NodeMarks | undefined;

  constructor(private readonly treeSize: number) {}

  add(node: NodeId): void {
    if (this.marks) return this.marks.add(node);
    if (node === this.last) return;
    if (node < this.last) this.inOrder = false;
    this.nodes.push((this.last = node));
    if (!this.inOrder && this.nodes.length >= this.treeSize * DENSE + 16)
      this.marks = new NodeMarks(this.treeSize, this.nodes);
  }

  toList(): NodeList {
    if (this.marks) return this.marks.toList();
    return this.inOrder ? this.nodes : this.nodes.sort((a, b) => a - b).filter((node, n, all) => node !== all[n - 1]);
  }
}
