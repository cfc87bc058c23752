import { type NodeId, NONE } from '../../tree/node';

/** In document order, each node once. It may be a view of an index, so nobody changes one. */
export type NodeList = readonly NodeId[] | Int32Array;

/** A set of nodes, one bit each. */
export class NodeMarks {
  private readonly words: Int32Array;

  constructor(treeSize: number) {
    this.words = new Int32Array((treeSize >> 5) + 1);
  }

  has(node: NodeId): boolean {
    return (this.words[node >> 5] & (1 << node)) !== 0;
  }

  /** False if it was there already. */
  add(node: NodeId): boolean {
    if (this.has(node)) return false;
    this.words[node >> 5] |= 1 << node;
    return true;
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
    if (this.marks) return void this.marks.add(node);
    if (node === this.last) return;
    if (node < this.last) this.inOrder = false;
    this.nodes.push((this.last = node));
    if (this.inOrder || this.nodes.length < this.treeSize * DENSE + 16) return;
    this.marks = new NodeMarks(this.treeSize);
    for (const each of this.nodes) this.marks.add(each);
  }

  toList(): NodeList {
    if (this.marks) return this.marks.toList();
    return this.inOrder ? this.nodes : this.nodes.sort((a, b) => a - b).filter((node, n, all) => node !== all[n - 1]);
  }
}
