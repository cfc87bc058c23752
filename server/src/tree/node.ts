import { Flag } from './kinds';

export { Flag, Kind, NamelessId } from './kinds';

/** A node is its index in the tree's columns, so document order is `<`. */
export type NodeId = number;

export const DOCUMENT: NodeId = 0;
export const NONE: NodeId = -1;

/** Whether a text or an attribute with these flags has the very value that the source shows. */
export function readsAsWritten(flags: number): boolean {
  return (flags & ~Flag.Indent) === 0;
}

/** Offsets into a text, in UTF-16 units; `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

/** Errors that leave no doubt about the meaning. */
const TOLERATED = ['mislabelled', 'space-before-declaration', 'html-entity', 'bytes-after-gzip'] as const;

export type XmlErrorCode =
  | (typeof TOLERATED)[number]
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

export const TOLERATED_ERRORS: readonly XmlErrorCode[] = TOLERATED;

/** A pasted fragment has these faults, and can be formatted or converted all the same. */
export const FRAGMENT_FAULTS: XmlErrorCode[] = ['undeclared-prefix', 'several-roots'];

export interface XmlError extends Span {
  code: XmlErrorCode;
  message: string;
}

/** The value inside a processing instruction as it is written, or inside a comment, which has no target. */
export function miscValue(written: string, target: string): string {
  if (!target) return written.slice('<!--'.length, -'-->'.length);
  return written.slice('<?'.length + target.length, -'?>'.length).replace(/^[ \t\r\n]+/, '');
}
