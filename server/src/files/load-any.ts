import { readText } from '../tree/read';
import { Tree } from '../tree/tree';
import { decode, type Decoded, type HowToDecode } from './decode';

/** A wrong name for the encoding becomes a tolerated error of the tree. */
export function loadAny(bytes: Buffer, how: HowToDecode): Pick<Decoded, 'encoding' | 'bom'> & { tree: Tree } {
  const { text, encoding, bom, toleratedError } = decode(bytes, how);
  const tree = readText(text, how);
  if (toleratedError) tree.errors.unshift({ code: 'mislabelled', message: toleratedError, start: 0, end: 0 });
  return { tree, encoding, bom };
}

export { readText };
