import { isDeepStrictEqual } from 'node:util';
import { COLUMN_NAMES } from '../../server/src/tree/columns';
import { Flag, Kind } from '../../server/src/tree/node';
import { parse } from '../../server/src/tree/parse';
import { scan } from '../../server/src/tree/scanner/scanner';

export function scanned(bytes, pieceBytes) {
  const scanning = scan(bytes, pieceBytes && { pieceBytes, windowBytes: 3 * pieceBytes - 2 });
  for (;;) {
    const { done, value } = scanning.next();
    if (done) return value;
  }
}

/** Undefined if the scanner gives the parser's tree, or none. */
export function differenceFromParser(bytes, pieceBytes) {
  const ours = scanned(bytes, pieceBytes);
  return ours && differenceOf(ours, bytes);
}

/** Undefined if this is the tree that the parser makes of the bytes. */
export function differenceOf(ours, bytes) {
  if (!ours) return 'no tree';
  const theirs = parse(bytes.toString());
  if (!theirs.wellFormed) return `missed: ${theirs.limitError ?? theirs.errors[0].message}`;
  for (let node = 1; node < theirs.size; node++) {
    const isIndent = theirs.kind(node) === Kind.Text && /^[\r\n][ \t\r\n]*$/.test(theirs.sourceOf(node));
    if (isIndent) theirs.columns.flags[node] |= Flag.Indent;
  }
  const parts = (tree) => ({
    ...Object.fromEntries(COLUMN_NAMES.map((column) => [column, tree.columns[column].subarray(0, tree.size)])),
    names: tree.names.all,
    doctype: tree.dtd.doctype,
    lines: tree.source.lineStarts(),
  });
  const [one, other] = [parts(ours), parts(theirs)];
  const part = Object.keys(one).find((key) => !isDeepStrictEqual(one[key], other[key]));
  if (part) return `other ${part}`;
  for (let node = 1; node < ours.size; node++) {
    if (ours.kind(node) > Kind.Element && ours.value(node) !== theirs.value(node))
      return `another value of node ${node}`;
  }
  return undefined;
}
