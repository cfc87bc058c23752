import type { Span, XmlErrorCode } from '../node';

export interface AttributeToken extends Span {
  name: string;
  /** The value holds a reference, a tab or a line end, or is not properly quoted. */
  encoded: boolean;
}

/** Empty if the `>` is still to be typed. */
export type TagEnd = '>' | '/>' | '';

/** Plain text has no `&`. */
export type TextForm = 'plain' | 'references' | 'cdata';

/** Receives the tokens of a text in order. Offsets are into that text. */
export interface TokenSink {
  text(start: number, end: number, form: TextForm): void;
  /** A processing instruction, or a comment, which has no target. */
  misc(target: string, start: number, end: number): void;
  startTag(name: string, attributes: AttributeToken[], start: number, end: number, how: TagEnd, faulty: boolean): void;
  endTag(name: string, start: number, end: number, faulty: boolean): void;
  xmlDeclaration(start: number, end: number): void;
  /** Reads the document type declaration, which saxes cannot, and returns its end. */
  doctype(start: number): number;
  error(code: XmlErrorCode, message: string, start: number, end: number): void;
}
