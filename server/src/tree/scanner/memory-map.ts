// The kernel's memory. The kernel shares this file, so it must stay valid AssemblyScript.

export enum Capacity {
  /** For the nodes of one window. A start tag with tens of thousands of attributes is left to the parser. */
  Rows = 0x10000,
  OpenElementBytes = 0x20000,
  /** For distinct names, of which 70,000 short ones fit, or 40,000 of 40 bytes. */
  SpellingBytes = 0x400000,
  Buckets = 0x1000,
  Claims = 0x800,
  /** The kernel reads 16 bytes at a time, and so past the end of what it looks at. */
  Overrun = 16,
}

/** Where each part starts. The kernel's few constants lie below the columns, which come in the order of `COLUMN_NAMES`. */
export enum Address {
  Kinds = 0x1000,
  Flags = Kinds + Capacity.Rows,
  NameIds = Flags + Capacity.Rows,
  Parents = NameIds + Capacity.Rows * 4,
  SubtreeEnds = Parents + Capacity.Rows * 4,
  Starts = SubtreeEnds + Capacity.Rows * 4,
  Ends = Starts + Capacity.Rows * 4,
  TagSpellings = Ends + Capacity.Rows * 4,
  Buckets = TagSpellings + Capacity.Rows * 4,
  Claims = Buckets + Capacity.Buckets * 4,
  OpenElements = Claims + Capacity.Claims * 4,
  Spellings = OpenElements + Capacity.OpenElementBytes,
  /** The part of the text that is being scanned. It comes last, so that it can grow. */
  Window = Spellings + Capacity.SpellingBytes + Capacity.Overrun,
}
