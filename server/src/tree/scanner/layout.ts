// The kernel's memory. The kernel shares this file, so it must stay valid AssemblyScript.

export enum Room {
  /** For the nodes of one window. A start tag with tens of thousands of attributes is left to the parser. */
  Rows = 0x10000,
  Cuts = 0x100,
  /** For open elements and distinct names, of which 70,000 short ones fit, or 40,000 of 40 bytes. */
  HeapBytes = 0x400000,
  Buckets = 0x1000,
  Claims = 0x800,
  /** The kernel reads 16 bytes at a time, and so past the end of what it looks at. */
  Overrun = 16,
}

/** Where each part starts. The kernel's few constants lie below the first. */
export enum Address {
  Repeats = 0x1000,
  Prefixes = Repeats + 0x100 * 16,
  Kinds = Prefixes + 0x20 * 16,
  Flags = Kinds + Room.Rows,
  NameIds = Flags + Room.Rows,
  Parents = NameIds + Room.Rows * 4,
  SubtreeEnds = Parents + Room.Rows * 4,
  Starts = SubtreeEnds + Room.Rows * 4,
  Ends = Starts + Room.Rows * 4,
  CutBytes = Ends + Room.Rows * 4,
  CutOffsets = CutBytes + Room.Cuts * 4,
  TagSpellings = CutOffsets + Room.Cuts * 4,
  Buckets = TagSpellings + Room.Rows * 4,
  Claims = Buckets + Room.Buckets * 4,
  Heap = Claims + Room.Claims * 4,
  /** The part of the text that is being scanned. It comes last, so that it can grow. */
  Window = Heap + Room.HeapBytes + Room.Overrun,
}
