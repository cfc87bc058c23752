// From a file's bytes to its tree.
import { counted } from '../shared/text';
import type { Columns } from '../tree/columns';
import { HEAD_LENGTH } from '../tree/html/signs';
import { runToEnd, scan, type Scanning, type ScanOptions } from '../tree/scanner/scanner';
import { onFirstUse } from '../tree/set-up';
import type { Tree } from '../tree/tree';
import { decode, type Decoded, encodingLabelOf, type HowToDecode, splitMark } from './decode';
import type { Content } from './read';

export interface Loaded extends Pick<Decoded, 'encoding' | 'bom'> {
  tree: Tree;
}

export function load({ bytes, trailing }: Content, how: HowToDecode, spare?: Columns): Loaded {
  const loaded = runToEnd(loadOrdinary(bytes, how, { spare })) ?? decodeAndParse(bytes, how);
  // Zeros are only padding.
  if (trailing?.some(Boolean)) {
    const message = `The compressed data is followed by ${counted(trailing.length, 'byte')} that Xen does not read.`;
    loaded.tree.errors.unshift({ code: 'bytes-after-gzip', message, start: 0, end: 0 });
  }
  return loaded;
}

/** Most runs of the command never need it. */
export const parser = onFirstUse(() => require('../tree/read') as typeof import('../tree/read'));

/** A wrong name for the encoding becomes a tolerated error of the tree. */
function decodeAndParse(bytes: Buffer, how: HowToDecode): Loaded {
  const { text, encoding, bom, toleratedError } = decode(bytes, how);
  const tree = parser().readText(text, how);
  if (toleratedError) tree.errors.unshift({ code: 'mislabelled', message: toleratedError, start: 0, end: 0 });
  return { tree, encoding, bom };
}

/** A step at a time, with the scanner. It gives nothing unless the file is sound and ordinary XML in UTF-8. */
export function* loadOrdinary(bytes: Buffer, how: HowToDecode, options?: ScanOptions): Scanning<Loaded> {
  const { marked, body } = splitMark(bytes);
  const label = how.encoding ? how : encodingLabelOf(body.toString('latin1', 0, HEAD_LENGTH), how);
  if (how.html || (marked && marked !== 'utf-8') || (label && label.encoding !== 'utf-8')) return undefined;
  const tree = yield* scan(body, options);
  return tree && { tree, encoding: 'utf-8', bom: marked !== undefined };
}
