// Comments, instructions and CDATA. Only these can hold a `<`, and so run past the end of the window.
import { Flag, Kind, NamelessId } from '../../kinds';
import { Byte } from '../byte';
import { at, expect, moveTo, offset, passName, passSection, passText, sees, seesSpace, skip } from './cursor';
import { giveUp, nameOfInstruction } from './host';
import { addRow, takeBackText } from './rows';
import { isOutsideRoot, parent } from './tags';

/** If the window ends first, it stays where it was and returns false. @noinline */
export function section(): bool {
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
