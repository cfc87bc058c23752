import { isBlank, normaliseLineEnds } from '../characters';
import { Columns } from '../columns';
import type { Dtd } from '../dtd/dtd';
import type { Expansion } from '../dtd/entities';
import type { NameTable } from '../names';
import { DOCUMENT, Flag, Kind, NamelessId, NONE, TOLERATED_ERRORS } from '../node';
import type { NodeId, Span, XmlError, XmlErrorCode } from '../node';
import type { TextForm } from './tokens';

/** Past this many errors, only the first of each code is kept. */
export const MAX_ERRORS = 10_000;

/** Parses the text of an entity that holds markup. */
export type Expand = (markup: string, reference: Span) => void;

/** Collects the nodes and errors of one parse. What comes from an entity's text is placed at its reference. */
export class NodeWriter {
  readonly columns: Columns;
  readonly errors: XmlError[] = [];
  /** The open element, which receives what is added. */
  parent: NodeId = DOCUMENT;
  /** The reference in the document whose entity is being read, if one is. */
  reference: Span | undefined;
  /** The text being read: the document's, or an entity's. */
  input: string;
  private readonly codes = new Set<XmlErrorCode>();
  private nextCarriageReturn = -1;

  constructor(
    private readonly source: string,
    readonly names: NameTable,
    readonly dtd: Dtd,
  ) {
    this.input = source;
    this.columns = Columns.forText(source.length);
    this.columns.add(Kind.Document, 0, NONE, 0, source.length, 0);
  }

  add(kind: Kind, nameId: number, start: number, end: number, flags: number): NodeId {
    const { reference } = this;
    if (!reference) return this.columns.add(kind, nameId, this.parent, start, end, flags);
    return this.columns.add(kind, nameId, this.parent, reference.start, reference.end, flags | Flag.FromEntity);
  }

  /** Adjacent text is joined. */
  addText(start: number, end: number, form: TextForm, expand: Expand): void {
    if (form === 'plain') return this.appendText(start, end, false, false);
    if (form === 'cdata') return this.appendText(start, end, true, end - start === '<![CDATA[]]>'.length);
    this.addTextWithReferences(start, end, expand);
  }

  private addTextWithReferences(start: number, end: number, expand: Expand): void {
    let [pieceStart, emptyLength] = [start, 0];
    const flush = (pieceEnd: number): void => {
      if (pieceEnd > pieceStart) this.appendText(pieceStart, pieceEnd, true, emptyLength === pieceEnd - pieceStart);
    };
    this.dtd.entities.scan(this.input.slice(start, end), (expansion, from, to) => {
      this.checkReference(expansion, expansion.problem, start + from, start + to);
      if (expansion.isEmpty) emptyLength += to - from;
      if (expansion.markup === undefined) return;
      flush(start + from);
      expand(expansion.markup, { start: start + from, end: start + to });
      [pieceStart, emptyLength] = [start + to, 0];
    });
    flush(end);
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

  checkReference({ toleratedError, cost }: Expansion, problem: string | undefined, start: number, end: number): void {
    if (toleratedError) this.error('html-entity', toleratedError, start, end);
    if (problem) this.error('syntax', problem, start, end);
    // The cost of the outermost reference covers those inside it.
    else if (!this.reference) this.dtd.entities.spend(cost);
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

  private appendText(start: number, end: number, encoded: boolean, isEmpty: boolean): void {
    const { columns, reference } = this;
    const last = columns.size - 1;
    const continues =
      columns.kinds[last] === Kind.Text &&
      columns.parents[last] === this.parent &&
      (reference !== undefined || columns.ends[last] === start || (columns.flags[last] & Flag.FromEntity) !== 0);
    if (isEmpty && !continues) return;
    if (reference || (continues && columns.flags[last] & Flag.FromEntity)) return this.storeText(start, end, continues);
    const flags = encoded || this.holdsCarriageReturn(start, end) ? Flag.Encoded : 0;
    if (continues) {
      columns.ends[last] = end;
      columns.flags[last] |= flags;
    } else {
      columns.add(Kind.Text, NamelessId.Text, this.parent, start, end, flags);
    }
  }

  /** Text that touches an entity's markup cannot be decoded from the source later, so its value is kept. */
  private storeText(start: number, end: number, continues: boolean): void {
    const { columns } = this;
    const { entities } = this.dtd;
    const node = continues ? columns.size - 1 : this.add(Kind.Text, NamelessId.Text, start, end, 0);
    let before = continues ? columns.storedValues.get(node) : '';
    before ??= entities.decodeText(normaliseLineEnds(this.source.slice(columns.starts[node], columns.ends[node])));
    columns.storedValues.set(node, before + entities.decodeText(this.read(start, end)));
    columns.flags[node] |= Flag.FromEntity;
    columns.ends[node] = this.reference?.end ?? end;
  }

  private holdsCarriageReturn(start: number, end: number): boolean {
    if (this.nextCarriageReturn < start) {
      const next = this.source.indexOf('\r', start);
      this.nextCarriageReturn = next < 0 ? this.source.length : next;
    }
    return this.nextCarriageReturn < end;
  }
}
