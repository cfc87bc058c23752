import { NONE, type NodeId } from '../node';
import type { Scope } from '../parser/scope';
import { ENDS_NAME, UNSURE } from './bytes';

const FIRST_SLOTS = 256;
/** Names that are made to collide would take quadratic time. */
const MAX_PROBES = 200;

/** The last element that had an attribute. Spellings that mean one attribute share it. */
export interface Claim {
  element: NodeId;
}

/** A name as its bytes, with what it meant when it was last met. */
export class Spelling {
  readonly text: string;
  /** Its bytes less its UTF-16 units. */
  readonly surplus: number;
  /** Where `nameId` and `claim` hold. */
  scope: Scope | undefined = undefined;
  nameId = 0;
  claim: Claim = { element: NONE };
  /** What came after it the last time, which mostly does again. */
  next: Spelling = this;

  /** `start` is where it first stood. */
  constructor(
    bytes: Buffer,
    readonly start: number,
    readonly length: number,
    readonly hash: number,
  ) {
    this.text = bytes.toString('utf8', start, start + length);
    this.surplus = length - this.text.length;
  }
}

/** Finds the one Spelling for the bytes at a place, without making a string. */
export class Spellings {
  private slots = new Array<Spelling | undefined>(FIRST_SLOTS).fill(undefined);
  private count = 0;
  private last: Spelling;

  constructor(
    private readonly bytes: Buffer,
    private readonly view: DataView,
  ) {
    this.last = new Spelling(bytes, 0, 0, 0);
  }

  at(start: number): Spelling {
    const { last } = this;
    const isExpected = this.standsAt(last.next, start) && ENDS_NAME[this.bytes[start + last.next.length]] === 1;
    if (!isExpected) last.next = this.lookUp(start);
    return (this.last = last.next);
  }

  /** Whether the bytes at `start` begin with it. */
  standsAt({ start: first, length }: Spelling, start: number): boolean {
    const { bytes, view } = this;
    if (start + length >= bytes.length) return false;
    if (length < 4) {
      for (let at = 0; at < length; at++) if (bytes[start + at] !== bytes[first + at]) return false;
      return true;
    }
    // Four bytes at a time. The last four may overlap those before.
    const last = length - 4;
    for (let at = 0; at < last; at += 4)
      if (view.getInt32(start + at, true) !== view.getInt32(first + at, true)) return false;
    return view.getInt32(start + last, true) === view.getInt32(first + last, true);
  }

  private lookUp(start: number): Spelling {
    const { bytes, slots } = this;
    let hash = 0;
    let end = start;
    for (; ENDS_NAME[bytes[end]] === 0; end++) hash = (Math.imul(hash, 31) + bytes[end]) | 0;
    hash = Math.imul(hash, 0x9e3779b1) >>> 4;
    for (let probe = 0; probe < MAX_PROBES; probe++) {
      const known = slots[(hash + probe) & (slots.length - 1)];
      if (!known) return this.add(new Spelling(bytes, start, end - start, hash));
      if (known.hash === hash && known.length === end - start && this.standsAt(known, start)) return known;
    }
    throw UNSURE;
  }

  private add(spelling: Spelling): Spelling {
    if (++this.count * 4 > this.slots.length) {
      const known = this.slots;
      this.slots = new Array<Spelling | undefined>(known.length * 4).fill(undefined);
      for (const each of known) if (each) this.place(each);
    }
    this.place(spelling);
    return spelling;
  }

  private place(spelling: Spelling): void {
    const { slots } = this;
    let slot = spelling.hash;
    while (slots[slot & (slots.length - 1)]) slot++;
    slots[slot & (slots.length - 1)] = spelling;
  }
}
