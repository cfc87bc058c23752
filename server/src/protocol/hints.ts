/** What a hint is about. A program goes by this, never by the hint's words. */
export type HintCode =
  /** Where and why the matches ran out. */
  | 'no-match'
  /** Follows a hint that suggests a correction: that makes further changes, or finds nothing either. */
  | 'correction'
  /** The expression is valid, but probably does not say what was meant. */
  | 'pitfall'
  /** Groovy itself would answer otherwise, or fail. */
  | 'groovy'
  /** The members of GPath's `childNodes()` lack what is asked of them. */
  | 'bare-node'
  /** A name without a prefix matched in a default namespace. This is advice for other tools, not a fault. */
  | 'default-namespace'
  | 'ambiguous-prefix'
  | 'rounding'
  | 'not-a-number'
  /** The document's first error. In a log, that is only the log's own text. */
  | 'not-well-formed'
  | 'tolerated-error'
  | 'entity'
  | 'dropped-elements';

export interface Hints {
  hints: string[];
  /** One for each of `hints`. */
  hintCodes: HintCode[];
}
