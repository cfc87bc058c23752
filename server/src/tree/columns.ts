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

  constructor(capacity: number, Memory: new (bytes: number) => ArrayBufferLike = ArrayBuffer) {
    const words = (): Int32Array => new Int32Array(new Memory(capacity * Int32Array.BYTES_PER_ELEMENT));
    this.kinds = new Uint8Array(new Memory(capacity));
    this.flags = new Uint8Array(new Memory(capacity));
    this.nameIds = words();
    this.parents = words();
    this.subtreeEnds = words();
    this.starts = words();
    this.ends = words();
  }

  /** A first guess at the nodes of a text. Rows that are never written mostly take no memory. */
  static capacityFor(textLength: number): number {
    return Math.ceil(textLength / CHARACTERS_PER_NODE) + 8;
  }

  /** Empty, with room for the likely nodes of a text. */
  static forText(length: number, spare?: Columns): Columns {
    const capacity = Columns.capacityFor(length);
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
