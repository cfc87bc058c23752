// What a node is. The scanner's kernel shares this file, so it must stay valid AssemblyScript.

export enum Kind {
  Document,
  Element,
  Text,
  Comment,
  ProcessingInstruction,
  // The kinds from here on belong to an element without being its children.
  Attribute,
  /** An `xmlns` or `xmlns:p` attribute. Its name's `local` is the prefix that it binds, empty for the default. */
  Declaration,
  /** XPath's namespace node. It exists only inside the evaluation of a namespace axis. */
  Namespace,
}

/** The ids of the empty names, with which every table of names starts. */
export enum NamelessId {
  Document,
  Text,
  Comment,
}

export enum Flag {
  /** The value differs from the source: references, CDATA, line ends or attribute normalisation. */
  Encoded = 1,
  /** Made, wholly or in part, by an entity that holds markup. The range covers the reference. */
  FromEntity = 2,
  /** An attribute that only the DTD supplies. The range is empty and lies in the start tag. */
  Defaulted = 4,
  /** An element with a faulty or missing tag, whose extent is a guess. */
  Malformed = 8,
  /** The value was decoded by other rules than the tree's: HTML's, or those of a later document's DTD. */
  Stored = 16,
  /** Supplied by HTML's parser, as `tbody` is. The range is that of its content. */
  Implied = 32,
  /** An element that ends without an end tag, and not with `/>`. */
  Unended = 64,
  /** White space that starts with a line break. Only the scanner sets it, since its text is slow to read later. */
  Indent = 128,
}
