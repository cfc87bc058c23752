// An editor decodes and saves a file by its own settings, whatever the file declares.
import type { Repertoire } from '../edits/references';
import { normaliseLineEnds } from '../tree/characters';
import { XenError } from '../tree/xen-error';
import { declaredEncoding, decode } from './decode';
import { encodingNamed } from './encodings';
import { repertoireOf } from './repertoire';

export interface EditorText {
  text: string;
  encoding: string;
  isDirty: boolean;
}

const NON_ASCII = /[^\0-\x7F]/;

/** Throws unless saving the editor's text keeps the file's. Says whether it would still unify the file's line ends. */
export function compareWithFile(editor: EditorText, bytes: Uint8Array): { losesLineEnds: boolean } {
  const file = decode(bytes);
  if (normaliseLineEnds(file.text) === normaliseLineEnds(editor.text))
    return { losesLineEnds: file.text !== editor.text };
  const readsAlike = readAlike(file.encoding, editor.encoding) || !NON_ASCII.test(file.text);
  if (readsAlike && editor.isDirty && !isGarbled(editor.text, file.text)) return { losesLineEnds: false };
  if (!editor.isDirty && asciiOf(file.text) !== asciiOf(editor.text) && readsAlike) {
    throw new XenError('The file has changed on disk since the editor read it. Try again.');
  }
  throw misread(file.encoding);
}

/** For text whose bytes are out of reach. */
export function checkDeclaration({ text, encoding }: EditorText): void {
  const declared = encodingOf(text);
  if (NON_ASCII.test(text) && !readAlike(declared, encoding)) throw misread(declared);
}

/** The characters that read back as they were meant, once an editor has saved them in its encoding. */
export function repertoireWhenSaved(text: string, savesAs: string): Repertoire | undefined {
  const declared = encodingOf(text);
  const saved = standardName(savesAs);
  // UTF-16 shows itself, and so needs no declaration.
  if (saved?.startsWith('utf-16') && declared.startsWith('utf-')) return undefined;
  if (!readAlike(declared, savesAs)) {
    return {
      ...repertoireOf('us-ascii')!,
      name: `The editor saves this ${declared.toUpperCase()} file as ${savesAs}, so it`,
    };
  }
  const [one, other] = [repertoireOf(declared), repertoireOf(saved!)];
  return one && other && { name: one.name, has: (character) => one.has(character) && other.has(character) };
}

export function encodingOf(text: string): string {
  return encodingNamed(declaredEncoding(text.slice(0, 1024)) ?? 'utf-8') ?? 'us-ascii';
}

export function misread(encoding: string): XenError {
  return new XenError(
    `The file is in ${encoding.toUpperCase()} but was opened in another encoding, so saving would garble its text. ` +
      'Use "Reopen with Encoding" first, or correct the setting files.encoding.',
  );
}

/** One of them is the other, or Windows' wider version of it. */
function readAlike(encoding: string, editors: string): boolean {
  const other = standardName(editors);
  return other !== undefined && new TextDecoder(encoding).encoding === new TextDecoder(other).encoding;
}

/** VS Code writes the names without punctuation: `utf8bom`, `shiftjis`, `iso88592`. */
function standardName(name: string): string | undefined {
  const spelled = name
    .replace(/^utf8bom$/, 'utf8')
    .replace(/^(utf|windows|euc|koi8|shift|big5(?=h))(?=[a-z\d])/, '$1-')
    .replace('cp950', 'big5')
    .replace('macroman', 'macintosh');
  return encodingNamed(spelled);
}

function isGarbled(editors: string, files: string): boolean {
  return editors.includes('\uFFFD') && !files.includes('\uFFFD');
}

function asciiOf(text: string): string {
  return text.replace(/[^!-~]+/g, '');
}
