// Memory that lasts for one scan.
import { Address, Capacity } from '../memory-map';
import { giveUp } from './host';

let used = 0;

export function clearHeap(): void {
  used = 0;
}

/** The memory is not cleared, so it holds whatever an earlier scan left there. */
export function allocate(bytes: i32): usize {
  if (bytes > Capacity.HeapBytes - used) giveUp();
  const address = Address.Heap + used;
  used += (bytes + 7) & ~7;
  return address;
}
