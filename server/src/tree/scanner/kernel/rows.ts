// The rows of the nodes in the window, which the host copies to the tree's columns.
import { Kind } from '../../kinds';
import { Address, Capacity } from '../memory-map';
import { endEarlierElement, giveUp } from './host';

/** The node in the first row. */
let first = 0;
let count = 0;

export function clearRows(): void {
  first = count = 0;
}

/** The number of nodes in the whole tree so far. */
export function size(): i32 {
  return first + count;
}

/** Appends a node without descendants. */
export function addRow(kind: Kind, nameId: i32, parent: i32, start: i32, end: i32, flags: i32): i32 {
  const row = count;
  const node = first + row;
  if (row === Capacity.Rows) giveUp();
  store<u8>(row, kind, Address.Kinds);
  store<u8>(row, flags, Address.Flags);
  store<i32>(row * 4, nameId, Address.NameIds);
  store<i32>(row * 4, parent, Address.Parents);
  store<i32>(row * 4, node + 1, Address.SubtreeEnds);
  store<i32>(row * 4, start, Address.Starts);
  store<i32>(row * 4, end, Address.Ends);
  count = row + 1;
  return node;
}

export function rename(node: i32, kind: Kind, nameId: i32): void {
  store<u8>(node - first, kind, Address.Kinds);
  store<i32>((node - first) * 4, nameId, Address.NameIds);
}

export function endElement(element: i32, end: i32): void {
  if (element < first) return endEarlierElement(element, size(), end);
  store<i32>((element - first) * 4, size(), Address.SubtreeEnds);
  store<i32>((element - first) * 4, end, Address.Ends);
}

/** Removes the last node if it is text that ends at `offset`. Returns where it started, or else `offset`. */
export function takeBackText(offset: i32): i32 {
  const last = count - 1;
  if (load<u8>(last, Address.Kinds) !== Kind.Text || load<i32>(last * 4, Address.Ends) !== offset) return offset;
  count = last;
  return load<i32>(last * 4, Address.Starts);
}

/** Makes room for the next window. The last row stays, since CDATA may yet join it. */
export function dropCopiedRows(): void {
  const last = count - 1;
  for (let column: i32 = Address.Kinds; column <= Address.Flags; column += Capacity.Rows) {
    store<u8>(column, load<u8>(column + last));
  }
  for (let column: i32 = Address.NameIds; column <= Address.Ends; column += Capacity.Rows * 4) {
    store<i32>(column, load<i32>(column + last * 4));
  }
  first += last;
  count = 1;
}
