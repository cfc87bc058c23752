import type { Failure, Fallible, Range, TextEdit } from './common';
import type { Question } from './query';

export type Operation =
  /** With `ensure`, the steps of a simple path that are missing are created first. */
  | { kind: 'setValue'; value: string; ensure?: boolean }
  | { kind: 'setAttribute'; name: string; value: string; ensure?: boolean }
  /** Sets each match to what the expression gives from there. */
  | { kind: 'setFrom'; expression: string }
  | { kind: 'rename'; name: string }
  | { kind: 'remove' }
  | { kind: 'append' | 'insertBefore' | 'insertAfter' | 'replace'; xml: string }
  /** To the end of the one element that `to` finds. */
  | { kind: 'move'; to: string }
  /** In the whole document, if anything matches. The default namespace has the empty prefix. */
  | { kind: 'renamePrefix'; from: string; to: string }
  | { kind: 'create'; path: string };

export interface EditParams extends Question {
  operation: Operation;
  /** The client decodes and saves the file without regard to the encoding that it declares. */
  ignoresDeclaredEncoding?: boolean;
  /** The encoding that the client will save in. What that would write wrongly becomes a character reference. */
  savesAs?: string;
}

/** Asks whether an open document can be edited and saved without harm to what the edit leaves alone. */
export interface CheckFileParams {
  uri: string;
  /** The one that the client has read the file in. */
  encoding: string;
  isDirty: boolean;
}

export interface CheckFileResult {
  /** The same for all names of one file. */
  identity: string;
  /** The file has more than one kind of line end, and the client's text has not. */
  losesLineEnds?: boolean;
  /** The client's text is not what the file's bytes say. */
  error?: Failure;
}

/** The server returns edits and applies none. */
export interface FormatResult extends Fallible {
  edits: TextEdit[];
  /** Of the document that the edits are for; null for a file on disk. */
  version: number | null;
  /** What to tell the user if the edits are applied. */
  warnings?: string[];
}

export interface EditResult extends FormatResult {
  /** The nodes matched. */
  count: number;
  /** Those of them that the edits change. */
  changed?: number;
}

export interface FormatParams {
  uri: string;
  mode: 'pretty' | 'minify';
  /** Default: the whole document. */
  ranges?: Range[];
  /** One level. Default: two spaces. */
  indent?: string;
  /** A start tag with a longer line gets a line for each attribute; 0 is no limit. Default: the setting `format.width`. */
  width?: number;
  /** The columns of a tab, for `width`. Default: 4. */
  tabSize?: number;
  /** False leaves alone XML that a range selects inside other text, such as CDATA. For ranges that no user chose. */
  embedded?: boolean;
}

export interface ExtractParams {
  uri: string;
  /** An empty one is a cursor. */
  range: Range;
  /** One level. Default: two spaces. */
  indent?: string;
}

/** The XML at a place in a log, in a string of code or inside other XML, as a document of its own. */
export interface ExtractResult extends Fallible {
  /** Unescaped and formatted. */
  xml: string;
  warnings: string[];
}

export interface EscapeParams {
  texts: string[];
  mode: 'escape' | 'ascii' | 'unescape';
  /** With both, `unescape` keeps the references to characters that would not survive saving that document. */
  uri?: string;
  savesAs?: string;
}

export interface EscapeResult extends Fallible {
  texts: string[];
  warning?: string;
}

/** The elements of an XGen path. */
export interface GenerateResult extends Fallible {
  /** On one line. */
  xml: string;
  /** In LSP's snippet syntax. */
  snippet: string;
}
