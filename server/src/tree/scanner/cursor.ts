import { isSpace } from '../characters';
import { type Entities, problemInAttribute } from '../dtd/entities';
import { Flag } from '../node';
import {
  AMPERSAND,
  APOSTROPHE,
  CLOSING_BRACKET,
  IN_SECTION,
  IN_TEXT,
  IN_VALUE,
  LAST_BLOCK,
  LESS_THAN,
  LINE_FEED,
  QUOTE,
  RETURN,
  SEMICOLON,
  STOP,
  TAB,
  UNSURE,
} from './bytes';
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

  /** Moves to the next `<`, and returns the flags of that text. */
  passText(): number {
    let flags = 0;
    for (let byte; (byte = this.run(IN_TEXT)) !== LESS_THAN;) {
      if (byte === AMPERSAND || byte === RETURN) flags = Flag.Encoded;
      if (byte === AMPERSAND) this.passReference();
      else if (byte === RETURN || (byte === CLOSING_BRACKET && !this.sees(']]>'))) this.at++;
      else this.passLastBlock();
    }
    return flags;
  }

  /** Moves over a value with its quotes, and returns its flags. */
  passValue(): number {
    const quote = this.bytes[this.at++];
    if (quote !== QUOTE && quote !== APOSTROPHE) throw UNSURE;
    let flags = 0;
    for (let byte; (byte = this.run(IN_VALUE)) !== quote;) {
      const isBreak = byte === TAB || byte === LINE_FEED || byte === RETURN;
      if (byte === AMPERSAND || isBreak) flags = Flag.Encoded;
      if (byte === AMPERSAND) this.passReference();
      else if (isBreak || byte === QUOTE || byte === APOSTROPHE) this.at++;
      else this.passLastBlock();
    }
    this.at++;
    return flags;
  }

  /** Moves past the terminator of a comment, a CDATA section or an instruction. */
  passSection(terminator: string): void {
    const { bytes } = this;
    const end = bytes.indexOf(terminator, this.at, 'latin1');
    if (end < 0) throw UNSURE;
    while (this.at < end) {
      const entry = IN_SECTION[bytes[this.at]];
      if (entry === STOP) this.passLastBlock();
      else {
        this.at++;
        this.surplus += entry;
      }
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

  /** Of all that stops a run, only these characters are left that XML allows. */
  private passLastBlock(): void {
    const { bytes, at } = this;
    if (bytes[at] !== LAST_BLOCK || (bytes[at + 1] === 0xbf && bytes[at + 2] >= 0xbe)) throw UNSURE;
    this.at++;
  }

  private passReference(): void {
    const body = this.references.at(++this.at);
    this.pass(body);
    this.expect(SEMICOLON);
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
