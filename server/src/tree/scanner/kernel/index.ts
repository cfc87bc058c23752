// The scanner's inner loop, in AssemblyScript. It knows bytes and nesting, and asks the host what names mean.
// `Exports` in ../instance.ts describes what this file exports.
import { Flag, Kind, NamelessId } from '../../kinds';
import { Byte } from '../byte';
import { Address } from '../memory-map';
import { at, expect, isAtWindowEnd, moveTo, offset, peek, sees, seesSpace, skip, skipSpace } from './cursor';
import { passName, passSection, passText, passTextNode } from './cursor';
import { giveUp, nameOfInstruction } from './host';
import { addRow, clearRows, takeBackText } from './rows';
import { forgetSpellings } from './spellings';
import { endTag, isOutsideRoot, openDocument, parent, startTag } from './tags';

export { enterWindow, offset } from './cursor';
export { dropCopiedRows, firstNode, size } from './rows';

assert(__heap_base <= (Address.Kinds as usize));

let hasRoot = false;

export function start(maxDepth: i32): void {
  hasRoot = false;
  clearRows();
  forgetSpellings();
  openDocument(maxDepth);
}

/** V8 switches to its optimised code only between two calls, so the host asks for a small piece at a time. */
export function scanTo(length: i32): i32 {
  const limit: usize = Address.Window + length;
  while (at < limit) {
    if (peek() !== Byte.LessThan) {
      text();
      if (at >= limit) break;
    }
    const second = peek(1);
    if (second === Byte.Slash) endTag();
    else if (second !== Byte.Bang && second !== Byte.QuestionMark) element();
    else if (isAtDoctype() || !section()) break;
  }
  return (at as i32) - Address.Window;
}

export function isAtDoctype(): bool {
  return !hasRoot && sees('<!DOCTYPE');
}

export function isPastRoot(): bool {
  return hasRoot && isOutsideRoot();
}

function element(): void {
  if (isPastRoot()) giveUp();
  hasRoot = true;
  startTag();
}

function text(): void {
  if (isOutsideRoot()) return spaceOutsideRoot();
  const start = offset();
  const flags = passTextNode();
  addRow(Kind.Text, NamelessId.Text, parent(), start, offset(), flags);
}

function spaceOutsideRoot(): void {
  skipSpace();
  if (peek() !== Byte.LessThan && !isAtWindowEnd()) giveUp();
}

/**
 * Only a comment, an instruction or CDATA can hold a `<`, and so run past the end of the window. The cursor then stays
 * where it was, and the result is false. @noinline
 */
function section(): bool {
  const address = at;
  const start = offset();
  const isWhole = sees('<!--') ? comment(start) : sees('<?') ? instruction(start) : cdata(start);
  if (!isWhole) moveTo(address, start);
  return isWhole;
}

function comment(start: i32): bool {
  skip('<!--'.length);
  if (!passSection('--')) return false;
  expect(Byte.GreaterThan);
  addRow(Kind.Comment, NamelessId.Comment, parent(), start, offset(), 0);
  return true;
}

function instruction(start: i32): bool {
  skip('<?'.length);
  const target = passName();
  if (!sees('?>') && !seesSpace()) giveUp();
  if (!passSection('?>')) return false;
  addRow(Kind.ProcessingInstruction, nameOfInstruction(target.id), parent(), start, offset(), 0);
  return true;
}

/** Scans a CDATA section and the text after it, and joins both to the text node before. */
function cdata(start: i32): bool {
  if (isOutsideRoot() || !sees('<![CDATA[')) giveUp();
  const isEmpty = sees('<![CDATA[]]>');
  if (!passSection(']]>')) return false;
  const textStart = takeBackText(start);
  if (isEmpty && textStart === start) return true;
  passText();
  addRow(Kind.Text, NamelessId.Text, parent(), textStart, offset(), Flag.Encoded);
  return true;
}
