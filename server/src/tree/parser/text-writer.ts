import { normaliseLineEnds } from '../characters';
import { Flag, Kind, NamelessId } from '../node';
import type { NodeWriter } from './node-writer';
import type { TextForm } from './tokens';

const EMPTY_CDATA = '<![CDATA[]]>';

/** Turns character data, CDATA sections and references into text nodes, joining what is adjacent. */
export class TextWriter {
  private readonly source: string;
  private nextCarriageReturn = -1;

  constructor(
    private readonly writer: NodeWriter,
    private readonly expand: (markup: string, start: number, end: number) => void,
  ) {
    this.source = writer.input;
  }

  write(start: number, end: number, form: TextForm): void {
    if (form === 'plain') this.append(start, end, false, false);
    else if (form === 'cdata') this.append(start, end, true, end - start === EMPTY_CDATA.length);
    else this.withReferences(start, end);
  }

  private withReferences(start: number, end: number): void {
    const { writer } = this;
    const { entities } = writer.dtd;
    let pieceStart = start;
    let emptyLength = 0;
    const flush = (pieceEnd: number): void => {
      if (pieceEnd > pieceStart) this.append(pieceStart, pieceEnd, true, emptyLength === pieceEnd - pieceStart);
    };
    entities.scan(writer.input.slice(start, end), ({ problem, toleratedError, cost, markup, isEmpty }, from, to) => {
      if (problem) writer.error('syntax', problem, start + from, start + to);
      if (toleratedError) writer.error('html-entity', toleratedError, start + from, start + to);
      // The cost of the outermost reference covers those inside it.
      if (!writer.reference) entities.spend(cost);
      if (isEmpty) emptyLength += to - from;
      if (markup === undefined) return;
      flush(start + from);
      this.expand(markup, start + from, start + to);
      pieceStart = start + to;
      emptyLength = 0;
    });
    flush(end);
  }

  private append(start: number, end: number, encoded: boolean, isEmpty: boolean): void {
    const { writer } = this;
    const { columns, reference } = writer;
    const last = columns.size - 1;
    const continues =
      columns.kinds[last] === Kind.Text &&
      columns.parents[last] === writer.parent &&
      (reference !== undefined || columns.ends[last] === start || (columns.flags[last] & Flag.FromEntity) !== 0);
    if (isEmpty && !continues) return;
    if (reference || (continues && columns.flags[last] & Flag.FromEntity)) return this.store(start, end, continues);
    const flags = encoded || this.holdsCarriageReturn(start, end) ? Flag.Encoded : 0;
    if (continues) {
      columns.ends[last] = end;
      columns.flags[last] |= flags;
    } else {
      columns.add(Kind.Text, NamelessId.Text, writer.parent, start, end, flags);
    }
  }

  /** Text that touches an entity's markup cannot be decoded from the source later, so its value is kept. */
  private store(start: number, end: number, continues: boolean): void {
    const { writer } = this;
    const { columns } = writer;
    const { entities } = writer.dtd;
    const node = continues ? columns.size - 1 : writer.add(Kind.Text, NamelessId.Text, start, end, 0);
    let before = continues ? columns.storedValues.get(node) : '';
    before ??= entities.decodeText(normaliseLineEnds(this.source.slice(columns.starts[node], columns.ends[node])));
    columns.storedValues.set(node, before + entities.decodeText(writer.read(start, end)));
    columns.flags[node] |= Flag.FromEntity;
    columns.ends[node] = writer.reference?.end ?? end;
  }

  private holdsCarriageReturn(start: number, end: number): boolean {
    if (this.nextCarriageReturn < start) {
      const next = this.source.indexOf('\r', start);
      this.nextCarriageReturn = next < 0 ? this.source.length : next;
    }
    return this.nextCarriageReturn < end;
  }
}
