import { isBlank, normaliseLineEnds } from '../characters';
import { Columns } from '../columns';
import type { Dtd } from '../dtd/dtd';
import type { NameTable } from '../names';
import { DOCUMENT, Flag, Kind, NONE, TOLERATED_ERRORS } from '../node';
import type { NodeId, Span, XmlError, XmlErrorCode } from '../node';

/** Past this many errors, only the first of each code is kept. */
export const MAX_ERRORS = 10_000;

/** Collects the nodes and errors of one parse. What comes from an entity's text is placed at its reference. */
export class NodeWriter {
  readonly columns: Columns;
  readonly errors: XmlError[] = [];
  /** The open element, which receives what is added. */
  parent: NodeId = DOCUMENT;
  /** The reference in the document whose entity is being read, if one is. */
  reference: Span | undefined;
  private readonly codes = new Set<XmlErrorCode>();

  constructor(
    /** The text being read: the document's, or an entity's. */
    public input: string,
    readonly names: NameTable,
    readonly dtd: Dtd,
  ) {
    this.columns = Columns.forText(input.length);
    this.columns.add(Kind.Document, 0, NONE, 0, input.length, 0);
  }

  add(kind: Kind, nameId: number, start: number, end: number, flags: number): NodeId {
    const { reference } = this;
    if (!reference) return this.columns.add(kind, nameId, this.parent, start, end, flags);
    return this.columns.add(kind, nameId, this.parent, reference.start, reference.end, flags | Flag.FromEntity);
  }

  /** The input with normalised line ends. An entity's text is normalised already, so a CR there stays. */
  read(start: number, end: number): string {
    const written = this.input.slice(start, end);
    return this.reference ? written : normaliseLineEnds(written);
  }

  /** Reports this part of the input, which lies outside the root element, unless it is white space. */
  checkTextOutsideRoot(start: number, end: number): void {
    const text = this.input.slice(start, end);
    if (isBlank(text)) return;
    const first = start + text.search(/[^ \t\r\n]/);
    const last = Math.max(first + 1, start + text.trimEnd().length);
    this.error('text-outside-root', 'Text cannot stand outside the root element.', first, last);
  }

  /** `start` is that of its start tag. */
  reportSecondRoot(name: string, start: number): void {
    const message = `A document has one root element, and <${name}> is a second.`;
    this.error('several-roots', message, start, start + 1 + name.length);
  }

  error(code: XmlErrorCode, message: string, start: number, end: number): void {
    if (this.errors.length >= MAX_ERRORS && this.codes.has(code)) return;
    this.codes.add(code);
    if (!this.reference) return void this.errors.push({ code, message, start, end });
    const outerCode = TOLERATED_ERRORS.includes(code) ? code : 'syntax';
    this.errors.push({ code: outerCode, message: `In this entity: ${message}`, ...this.reference });
  }
}
