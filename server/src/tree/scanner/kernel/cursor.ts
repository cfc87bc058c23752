// A place in valid UTF-8, which moves over XML's characters and gives up at any that may be a fault.
import { Flag } from '../../kinds';
import { Byte } from '../byte';
import { Address } from '../memory-map';
import * as chunks from './chunks';
import { costOfReference, giveUp, spend } from './host';
import { Spelling, spellingAt, UNKNOWN_COST } from './spellings';

export let at: usize = 0;
/** The address minus the UTF-16 offset. It grows with each character that has more bytes than units. */
let origin: i32 = 0;
/** A zero stands there, which stops every run. */
let windowEnd: usize = 0;

export function enterWindow(length: i32, firstOffset: i32): void {
  windowEnd = Address.Window + length;
  store<u8>(windowEnd, 0);
  moveTo(Address.Window, firstOffset);
}

export function moveTo(address: usize, offsetThere: i32): void {
  at = address;
  origin = (address as i32) - offsetThere;
}

/** In the decoded text, as the tree counts. */
export function offset(): i32 {
  return (at as i32) - origin;
}

export function isAtWindowEnd(): bool {
  return at === windowEnd;
}

export function peek(ahead: i32 = 0): i32 {
  return load<u8>(at + ahead);
}

export function skip(asciiBytes: i32): void {
  at += asciiBytes;
}

export function sees(ascii: string): bool {
  for (let n = 0; n < ascii.length; n++) if (peek(n) !== ascii.charCodeAt(n)) return false;
  return true;
}

export function seesSpace(): bool {
  return (chunks.spaces(v128.load(at)) & 1) !== 0;
}

export function expect(byte: i32): void {
  if (peek() !== byte) giveUp();
  at++;
}

export function expectAfterSpace(byte: i32): void {
  if (peek() !== byte) skipSpace();
  expect(byte);
}

/** @noinline */
export function skipSpace(): void {
  passSpace();
}

/** Returns the flags that it would have as text. */
function passSpace(): i32 {
  let flags = 0;
  for (let others = 0; others === 0;) {
    const chunk = v128.load(at);
    others = ~chunks.spaces(chunk) & 0xffff;
    if (chunks.returns(chunk) & chunks.before(others)) flags = Flag.Encoded;
    at += chunks.countBefore(others);
  }
  return flags;
}

export function pass(spelling: Spelling): Spelling {
  at += spelling.length;
  origin += spelling.surplus;
  return spelling;
}

export function passName(): Spelling {
  return pass(spellingAt(at));
}

/** Like `passText`, but it also flags indentation. */
export function passTextNode(): i32 {
  const first = peek();
  let flags = 0;
  if (first === Byte.LineFeed || first === Byte.Return) {
    if (first === Byte.LineFeed && peek(1) === Byte.LessThan) at++;
    else flags = passSpace();
    if (peek() === Byte.LessThan) return flags | Flag.Indent;
  }
  return flags | passText();
}

/** Moves to the next `<`, and returns the flags of that text. */
export function passText(): i32 {
  let flags = 0;
  for (;;) {
    if (!passUpTo(chunks.stopsInText(v128.load(at)))) continue;
    if (peek() === Byte.LessThan) break;
    flags |= passStop();
  }
  return flags;
}

/** Moves over a value with its quotes and any space before it, and returns its flags. */
export function passValue(): i32 {
  if (peek() !== Byte.Quote) skipSpace();
  const quote = peek();
  if (quote !== Byte.Quote && quote !== Byte.Apostrophe) giveUp();
  at++;
  let flags = 0;
  for (;;) {
    if (!passUpTo(chunks.stopsInValue(v128.load(at), quote))) continue;
    if (peek() === quote) break;
    flags |= passStop();
  }
  at++;
  return flags;
}

/** Moves past the terminator of a comment, a CDATA section or an instruction. False if the window ends first. @noinline */
export function passSection(terminator: string): bool {
  const closer = terminator.charCodeAt(0);
  for (;;) {
    if (!passUpTo(chunks.stopsInSection(v128.load(at), closer))) continue;
    if (isAtWindowEnd()) return false;
    if (sees(terminator)) break;
    if (peek() === closer) at++;
    else passStop();
  }
  at += terminator.length;
  return true;
}

/** Moves to the first of the stops among the next 16 bytes. If there is none, it passes them all and returns false. */
function passUpTo(stops: i32): bool {
  origin += popcnt(chunks.continuations(v128.load(at)) & chunks.before(stops));
  at += chunks.countBefore(stops);
  return stops !== 0;
}

/** Moves over a special character inside a text or a value, and returns the flag that it sets. @noinline */
function passStop(): i32 {
  const byte = peek();
  at++;
  switch (byte) {
    case Byte.Ampersand:
      passReference();
      return Flag.Encoded;
    case Byte.Tab:
    case Byte.LineFeed:
    case Byte.Return:
      return Flag.Encoded;
    case Byte.ClosingBracket:
      if (!sees(']>')) return 0;
      break;
    case Byte.LastBlock:
      if (peek() !== 0xbf || peek(1) < 0xbe) return 0;
  }
  if (byte < Byte.FirstOfFour) giveUp();
  origin--;
  return 0;
}

function passReference(): void {
  const body = passName();
  expect(Byte.Semicolon);
  if (body.cost === UNKNOWN_COST) body.cost = costOfReference(body.id);
  // At once, since the host expands the value of a namespace declaration.
  if (body.cost > 0) spend(body.cost);
}
