import { readText } from '../tree/read';
import type { Tree } from '../tree/tree';
import { decode, type Decoded, type HowToDecode } from './decode';

/** From bytes to a tree. A wrong name for the encoding becomes one of its slips. */
export function load(bytes: Uint8Array, how: HowToDecode): { tree: Tree; decoded: Decoded } {
  const decoded = decode(bytes, how);
  const tree = readText(decoded.text, how);
  if (decoded.slip) tree.errors.unshift({ code: 'mislabelled', message: decoded.slip, start: 0, end: 0 });
  return { tree, decoded };
}
