/** A node is its index in the tree's columns, so document order is `<`. */
export type NodeId = number;

export const DOCUMENT: NodeId = 0;
export const NONE: NodeId = -1;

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

export enum Flag {
  /** The value differs from the source: references, CDATA, line ends or attribute normalisation. */
  Encoded = 1,
  /** Made, wholly or in part, by an entity that holds markup. The range covers the reference. */
  FromEntity = 2,
  /** An attribute that only the DTD supplies. The range is empty and lies in the start tag. */
  Defaulted = 4,
  /** An element with a faulty or missing tag, whose extent is a guess. */
  Damaged = 8,
  /** The value was decoded by other rules than the tree's: HTML's, or those of a later document's DTD. */
  Stored = 16,
  /** Supplied by HTML's parser, as `tbody` is. The range is that of its content. */
  Implied = 32,
  /** An element that ends without an end tag, and not with `/>`. */
  Unended = 64,
  /** White space that starts with a line break. Only the scanner marks it, since its text is dear to look into. */
  Indent = 128,
}

/** Whether a text or an attribute with these flags has the very value that the source shows. */
export function readsAsWritten(flags: number): boolean {
  return (flags & ~Flag.Indent) === 0;
}

/** Offsets into a text, in UTF-16 units; `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

export type XmlErrorCode =
  /** Slips: faults that have only one reading. */
  | 'mislabelled'
  | 'space-before-declaration'
  | 'html-entity'
  /** Faults that a well-formed document's fragment has once it is cut out. */
  | 'undeclared-prefix'
  | 'several-roots'
  | 'text-outside-root'
  | 'no-root'
  /** Tags that do not pair. */
  | 'unclosed-element'
  | 'stray-end-tag'
  /** A comment, CDATA section or processing instruction without its end. */
  | 'unterminated'
  | 'syntax';

export const SLIPS: XmlErrorCode[] = ['mislabelled', 'space-before-declaration', 'html-entity'];

/** A pasted fragment has these faults, and can be formatted or converted all the same. */
export const FRAGMENT_FAULTS: XmlErrorCode[] = ['undeclared-prefix', 'several-roots'];

export interface XmlError extends Span {
  code: XmlErrorCode;
  message: string;
}
