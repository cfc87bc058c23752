// Looks at a document's file, for the program that is to read it.
import { basename } from 'node:path';
import type { Input } from '../codegen/query-code/program';
import { normaliseLineEnds } from '../tree/characters';
import { unlessRefused } from '../tree/errors';
import { partAt } from './archives';
import { decode, type Decoded, encodingLabelOf, type HowToDecode } from './decode';
import { readContent, statsOf } from './read';

/** `given` is the path by which the caller wants the program to open it. `openText` is the editor's. */
export function inputOf(path: string | undefined, asRead: HowToDecode, given?: string, openText?: string): Input {
  if (!path) return { file: given };
  // No parser opens a part of an archive by its path.
  if (partAt(path)) return {};
  const file = given ?? basename(path);
  if (!statsOf(path)?.size)
    return { file, warnings: [`The code reads ${file}, which is missing or empty. Save the document first.`] };

  const { bytes, packed } = readContent(path);
  const how = { ...asRead, fileName: path };
  const shown = openText && normaliseLineEnds(openText);
  const isShown = (decoded?: Decoded): boolean => decoded !== undefined && normaliseLineEnds(decoded.text) === shown;
  const tryDecode = (told: HowToDecode): Decoded | undefined => unlessRefused(() => decode(bytes, told));
  // Where the file's label is wrong or missing, the editor's text tells which encoding is meant.
  const decoded = tryDecode(how) ?? [{ encoding: 'utf-8' }, { encoding: 'windows-1252' }].map(tryDecode).find(isShown);
  const isGzip = packed !== undefined;
  if (!decoded) {
    const fault = 'The file does not declare the encoding that it is in, so the code cannot read it.';
    return { file, isGzip, warnings: [`${fault} Correct its XML declaration.`] };
  }

  const { text, encoding, bom } = decoded;
  const warnings: string[] = [];
  if (shown !== undefined && !isShown(decoded)) {
    const differs = 'The code reads the file, which differs from the text in the editor. Save your changes first.';
    const reopen = `If the text is garbled, reopen it as ${encoding.toUpperCase()} instead.`;
    warnings.push(encoding === 'utf-8' ? differs : `${differs} ${reopen}`);
  }
  // An ordinary gzip file ends with the length of all its content.
  if (packed && packed.readUInt32LE(packed.length - 4) !== bytes.length)
    warnings.push('The gzip file has several parts, or bytes after its end. If the code fails, compress it again.');
  const label = encodingLabelOf(text, how)?.written.toLowerCase();
  const isUtf16 = encoding.startsWith('utf-16');
  const isEvident = isUtf16 ? bom && (label ?? 'utf-16') === 'utf-16' : (label ?? 'utf-8') === encoding;
  return { file, isGzip, encoding, bom, namesEncoding: !isEvident, warnings };
}
