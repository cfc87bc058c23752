// The scanner's inner loop, in AssemblyScript. It knows bytes and nesting, and asks the host what names mean.
// `Exports` in ../instance.ts describes what this file exports.
import { Kind, NamelessId } from '../../kinds';
import { Byte } from '../byte';
import { Address } from '../memory-map';
import { at, isAtWindowEnd, offset, passTextNode, peek, sees, skipSpace } from './cursor';
import { giveUp } from './host';
import { addRow, clearRows } from './rows';
import { section } from './sections';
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
