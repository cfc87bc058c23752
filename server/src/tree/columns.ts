import type { Kind, NodeId } from './node';

/** For a first guess at the number of nodes. Few documents are denser than this. */
const CHARACTERS_PER_NODE = 8;

/** The nodes of a tree in document order, one typed array per property. Only the first `size` rows count. */
export class Columns {
  size = 0;
  kinds: Uint8Array;
  flags: Uint8Array;
  nameIds: Int32Array;
  parents: Int32Array;
  /** The first node after the subtree, so that a subtree is a range of rows. */
  subtreeEnds: Int32Array;
  starts: Int32Array;
  ends: Int32Array;
  /** The values that cannot be read from the source: of nodes with the flag Stored or FromEntity. */
  storedValues = new Map<NodeId, string>();

  constructor(capacity: number) {
    this.kinds = new Uint8Array(capacity);
    this.flags = new Uint8Array(capacity);
    this.nameIds = new Int32Array(capacity);
    this.parents = new Int32Array(capacity);
    this.subtreeEnds = new Int32Array(capacity);
    this.starts = new Int32Array(capacity);
    this.ends = new Int32Array(capacity);
  }

  /** Empty, with room for a first guess at the nodes of a text. Rows that are never written mostly take no memory. */
  static forText(length: number, spare?: Columns): Columns {
    const capacity = Math.ceil(length / CHARACTERS_PER_NODE) + 8;
    return spare && spare.kinds.length >= capacity ? Object.assign(spare, { size: 0 }) : new Columns(capacity);
  }

  /** Appends a node without descendants. */
  add(kind: Kind, nameId: number, parent: NodeId, start: number, end: number, flags: number): NodeId {
    const node = this.size;
    if (node === this.kinds.length) this.reserve(node + 1);
    this.kinds[node] = kind;
    this.flags[node] = flags;
    this.nameIds[node] = nameId;
    this.parents[node] = parent;
    this.subtreeEnds[node] = node + 1;
    this.starts[node] = start;
    this.ends[node] = end;
    this.size = node + 1;
    return node;
  }

  reserve(capacity: number): void {
    if (capacity <= this.kinds.length) return;
    const larger = new Columns(Math.max(capacity, this.kinds.length * 2));
    for (const column of COLUMN_NAMES) larger[column].set(this[column].subarray(0, this.size));
    Object.assign(this, larger, { size: this.size, storedValues: this.storedValues });
  }
}

export const COLUMN_NAMES = ['kinds', 'flags', 'nameIds', 'parents', 'subtreeEnds', 'starts', 'ends'] as const;
