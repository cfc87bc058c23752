// The scanner's inner loop, in AssemblyScript. It knows bytes and nesting, and asks the host what names mean.
// `Exports` in ../instance.ts describes what this file exports.
import { Flag, Kind, NamelessId } from '../../kinds';
import { Byte } from '../byte';
import { Address } from '../memory-map';
import * as cursor from './cursor';
import { giveUp, nameOfInstruction } from './host';
import { addRow, clearRows, takeBackText } from './rows';
import { forgetSpellings } from './spellings';
import { endTag, isOutsideRoot, openDocument, parent, startTag } from './tags';

export { enterWindow, offset } from './cursor';
export { dropCopiedRows, size } from './rows';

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
  while (cursor.at < limit) {
    if (cursor.peek() !== Byte.LessThan) {
      text();
      if (cursor.at >= limit) break;
    }
    const second = cursor.peek(1);
    if (second === Byte.Slash) endTag();
    else if (second !== Byte.Bang && second !== Byte.QuestionMark) element();
    else if (isAtDoctype() || !section()) break;
  }
  return (cursor.at as i32) - Address.Window;
}

export function isAtDoctype(): bool {
  return !hasRoot && cursor.sees('<!DOCTYPE');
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
  const start = cursor.offset();
  const flags = cursor.passTextNode();
  addRow(Kind.Text, NamelessId.Text, parent(), start, cursor.offset(), flags);
}

function spaceOutsideRoot(): void {
  cursor.skipSpace();
  if (cursor.peek() !== Byte.LessThan && !cursor.isAtWindowEnd()) giveUp();
}

/** Only a comment, an instruction or CDATA can hold a `<` and run past the window. Then it goes back and returns false. @noinline */
function section(): bool {
  const address = cursor.at;
  const start = cursor.offset();
  const isWhole = cursor.sees('<!--') ? comment(start) : cursor.sees('<?') ? instruction(start) : cdata(start);
  if (!isWhole) cursor.moveTo(address, start);
  return isWhole;
}

function comment(start: i32): bool {
  cursor.skip('<!--'.length);
  if (!cursor.passSection('--')) return false;
  cursor.expect(Byte.GreaterThan);
  addRow(Kind.Comment, NamelessId.Comment, parent(), start, cursor.offset(), 0);
  return true;
}

function instruction(start: i32): bool {
  cursor.skip('<?'.length);
  const target = cursor.passName();
  if (!cursor.sees('?>') && !cursor.seesSpace()) giveUp();
  if (!cursor.passSection('?>')) return false;
  addRow(Kind.ProcessingInstruction, nameOfInstruction(target.id), parent(), start, cursor.offset(), 0);
  return true;
}

/** Scans a CDATA section and the text after it, and joins both to the text node before. */
function cdata(start: i32): bool {
  if (isOutsideRoot() || !cursor.sees('<![CDATA[')) giveUp();
  const isEmpty = cursor.sees('<![CDATA[]]>');
  if (!cursor.passSection(']]>')) return false;
  const textStart = takeBackText(start);
  if (isEmpty && textStart === start) return true;
  cursor.passText();
  addRow(Kind.Text, NamelessId.Text, parent(), textStart, cursor.offset(), Flag.Encoded);
  return true;
}
