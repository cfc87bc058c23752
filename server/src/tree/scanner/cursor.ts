import { isSpace } from '../characters';
import { type Entities, problemInAttribute } from '../dtd/entities';
import { Flag } from '../node';
import { Byte, IN_SECTION, IN_TEXT, IN_VALUE, STOP, UNSURE } from './bytes';
import { type Spelling, Spellings } from './spellings';

/** A place in valid UTF-8, which moves over XML's characters and throws UNSURE at any that may be a fault. */
export class ByteCursor {
  at = 0;
  /** The bytes so far, less their UTF-16 units. */
  surplus = 0;
  readonly view: DataView;
  private readonly references: Spellings;
  /** What each reference that is known to give only text adds to it. */
  private readonly costs = new Map<Spelling, number>();

  constructor(
    readonly bytes: Buffer,
    private readonly entities: Entities,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.references = new Spellings(bytes, this.view);
  }

  /** In the decoded text, as the tree counts. */
  get offset(): number {
    return this.at - this.surplus;
  }

  sees(ascii: string): boolean {
    for (let n = 0; n < ascii.length; n++) if (this.bytes[this.at + n] !== ascii.charCodeAt(n)) return false;
    return true;
  }

  expect(byte: number): void {
    if (this.bytes[this.at++] !== byte) throw UNSURE;
  }

  expectAfterSpace(byte: number): void {
    if (this.bytes[this.at] !== byte) this.skipSpace();
    this.expect(byte);
  }

  /** Returns the byte after the space. */
  skipSpace(): number {
    const { bytes } = this;
    let { at } = this;
    while (isSpace(bytes[at])) at++;
    this.at = at;
    return bytes[at];
  }

  pass({ length, surplus }: Spelling): void {
    this.at += length;
    this.surplus += surplus;
  }

  /** Like `passText`, for text that starts with a line break and may be no more than indentation. */
  passLines(): number {
    const { bytes } = this;
    let { at } = this;
    let flags = 0;
    for (; isSpace(bytes[at]); at++) if (bytes[at] === Byte.Return) flags = Flag.Encoded;
    this.at = at;
    return flags | (bytes[at] === Byte.LessThan ? Flag.Indent : this.passText());
  }

  /** Moves to the next `<`, and returns the flags of that text. */
  passText(): number {
    let flags = 0;
    while (this.run(IN_TEXT) !== Byte.LessThan) flags |= this.passStop();
    return flags;
  }

  /** Moves over a value with its quotes and any space before it, and returns its flags. */
  passValue(): number {
    const quote = this.bytes[this.at] === Byte.Quote ? Byte.Quote : this.skipSpace();
    if (quote !== Byte.Quote && quote !== Byte.Apostrophe) throw UNSURE;
    this.at++;
    let flags = 0;
    while (this.run(IN_VALUE) !== quote) flags |= this.passStop();
    this.at++;
    return flags;
  }

  /** Moves past the terminator of a comment, a CDATA section or an instruction. */
  passSection(terminator: string): void {
    for (let byte = this.run(IN_SECTION); !this.sees(terminator); byte = this.run(IN_SECTION)) {
      // Here "]]>" is no fault.
      if (byte === Byte.ClosingBracket) this.at++;
      else this.passStop();
    }
    this.at += terminator.length;
  }

  /** Moves to the first byte at which the table stops, and returns it. */
  private run(table: Int8Array): number {
    const { bytes } = this;
    let { at, surplus } = this;
    for (let entry; (entry = table[bytes[at]]) < STOP; at++) surplus += entry;
    this.at = at;
    this.surplus = surplus;
    return bytes[at];
  }

  /** Moves over what has stopped a run without ending it, and returns the flag that this gives the value. */
  private passStop(): number {
    const { bytes, at } = this;
    switch (bytes[this.at++]) {
      case Byte.Ampersand:
        this.passReference();
        return Flag.Encoded;
      case Byte.Tab:
      case Byte.LineFeed:
      case Byte.Return:
        return Flag.Encoded;
      case Byte.Quote:
      case Byte.Apostrophe:
      case Byte.Hyphen:
      case Byte.QuestionMark:
        return 0;
      case Byte.ClosingBracket:
        if (bytes[at + 1] !== Byte.ClosingBracket || bytes[at + 2] !== Byte.GreaterThan) return 0;
        break;
      case Byte.LastBlock:
        if (bytes[at + 1] !== 0xbf || bytes[at + 2] < 0xbe) return 0;
    }
    throw UNSURE;
  }

  private passReference(): void {
    const body = this.references.at(this.at);
    this.pass(body);
    this.expect(Byte.Semicolon);
    this.entities.spend(this.costs.get(body) ?? this.costOf(body));
  }

  private costOf(body: Spelling): number {
    const reference = `&${body.text};`;
    this.entities.scan(reference, (expansion, _, end) => {
      const isText =
        end === reference.length && !problemInAttribute(expansion) && !expansion.slip && !expansion.isEmpty;
      if (!isText) throw UNSURE;
      this.costs.set(body, expansion.cost);
    });
    return this.costs.get(body)!;
  }
}
