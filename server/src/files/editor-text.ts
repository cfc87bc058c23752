// An editor decodes and saves a file by its own settings, whatever the file declares.
import type { Repertoire } from '../edits/escape';
import { normaliseLineEnds } from '../tree/characters';
import { XenError } from '../tree/errors';
import { decode, encodingLabelOf } from './decode';
import { encodingNamed, textDecoderName } from './encodings';
import { repertoireOf } from './repertoire';

export interface EditorText {
  text: string;
  encoding: string;
  isDirty: boolean;
  /** It is read as HTML. */
  html?: boolean;
}

const NON_ASCII = /[^\0-\x7F]/;

/** Throws if saving would garble the file's text. Otherwise says whether it would unify mixed line ends. */
export function compareWithFile(editor: EditorText, bytes: Uint8Array): { losesLineEnds: boolean } {
  const file = decode(bytes, { html: editor.html });
  if (normaliseLineEnds(file.text) === normaliseLineEnds(editor.text))
    return { losesLineEnds: file.text !== editor.text };
  const readsAlike = readAlike(file.encoding, editor.encoding) || !NON_ASCII.test(file.text);
  const isGarbled = editor.text.includes('\uFFFD') && !file.text.includes('\uFFFD');
  if (readsAlike && editor.isDirty && !isGarbled) return { losesLineEnds: false };
  if (!editor.isDirty && asciiOf(file.text) !== asciiOf(editor.text) && readsAlike) {
    throw new XenError('The file has changed on disk since the editor read it. Try again.');
  }
  throw misread(file.encoding);
}

/** For text whose bytes are out of reach. */
export function checkDeclaration({ text, encoding, html }: EditorText): void {
  const declared = encodingOf(text, html);
  if (NON_ASCII.test(text) && !readAlike(declared, encoding) && !areUnicode(declared, encoding))
    throw misread(declared);
}

/** The characters that read back as they were meant, once an editor has saved them in its encoding. */
export function repertoireWhenSaved(text: string, savesAs: string, html = false): Repertoire | undefined {
  const declared = encodingOf(text, html);
  if (areUnicode(declared, savesAs)) return undefined;
  if (!readAlike(declared, savesAs)) {
    const name = `The editor saves this ${declared.toUpperCase()} file as ${savesAs}, so it`;
    return { ...repertoireOf('us-ascii')!, name };
  }
  const [one, other] = [repertoireOf(declared), repertoireOf(standardName(savesAs)!)];
  return one && other && { name: one.name, has: (character) => one.has(character) && other.has(character) };
}

export function encodingOf(text: string, html = false): string {
  const label = encodingLabelOf(text, { html });
  return label ? (label.encoding ?? 'us-ascii') : 'utf-8';
}

export function misread(encoding: string): XenError {
  const fault = `The file is in ${encoding.toUpperCase()} but was opened in another encoding`;
  const advice = 'Use "Reopen with Encoding" first, or correct the setting files.encoding.';
  return new XenError(`${fault}, so saving would garble its text. ${advice}`);
}

/** Whether the encodings are the same, or one is Windows' wider version of the other. */
function readAlike(encoding: string, editors: string): boolean {
  const other = standardName(editors);
  return other !== undefined && (textDecoderName(encoding) ?? encoding) === (textDecoderName(other) ?? other);
}

/** A reader tells the Unicode encodings apart by the bytes, so it does not matter which is declared. */
function areUnicode(declared: string, editors: string): boolean {
  return declared.startsWith('utf-') && (standardName(editors)?.startsWith('utf-') ?? false);
}

function standardName(editors: string): string | undefined {
  return encodingNamed(editors.replace(/^utf8bom$/, 'utf8'));
}

function asciiOf(text: string): string {
  return text.replace(/[^!-~]+/g, '');
}
