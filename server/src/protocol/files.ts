import type { Dialect, Failure, Fallible } from './common';
import type { Hints, Item, Messages, Question } from './query';

/** Globs to leave out, as in VS Code's `files.exclude`. With `when`, a file is left out only if it has that sibling. */
export type Exclusions = Record<string, boolean | { when: string }>;

/** The XML files below a folder on disk, hidden ones included. */
export interface FindFilesParams {
  /** Or a ZIP archive, to whose parts only `html` applies. */
  folder: string;
  /** The folder that `exclude` is relative to, and from which on ignore files count. Default: `folder`. */
  root?: string;
  /** Globs for files that are XML without having one of the usual extensions. They apply at any depth. */
  include?: string[];
  exclude?: Exclusions;
  /** Honours `.gitignore` and `.ignore`. */
  useIgnoreFiles?: boolean;
  followSymlinks?: boolean;
  /** Finds `.html` and `.htm` files instead. */
  html?: boolean;
}

export interface FindFilesResult {
  uris: string[];
  /** The folders or the archive that could not be listed, if there are any. A query on one of them says why. */
  unreadable?: string[];
}

/** One question for several documents. */
export interface FilesQuestion extends Omit<Question, 'uri'> {
  uris: string[];
}

export interface QueryFilesParams extends FilesQuestion {
  /** With it, the answers come in `$/progress` notifications, each a `FileAnswer[]`, and none in the result. */
  partialResultToken?: string | number;
}

export interface QueryFilesResult {
  /** One for each URI, in their order. */
  files: FileAnswer[];
  /** A fault in the expression, whatever the document. It ends the run. */
  error?: Failure;
}

/** It only counts the matches; `xen/query` gives them a page at a time. An empty result is explained only for a lone URI. */
export interface FileAnswer extends Hints {
  uri: string;
  total: number;
  /** The first match, if there is one. */
  items: Item[];
  dialect?: Dialect;
  /** Why the file has no answer. */
  error?: Failure;
  /** The first fault of XML that is not well-formed. The answer then comes from the recovered tree. */
  fault?: Failure;
  /** Then `fault` may be only the text between them. */
  messages?: Messages;
  /** The expression has a prefix that this document does not know. That is in `error` too. */
  lacksPrefix?: true;
  /** The URIs of the other files and folders that the query has read or looked for. */
  reads?: string[];
}

export const EXPORT_FORMATS = ['values', 'xml', 'paths', 'json', 'csv'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** For the editor's choice of a format. */
export const FORMAT_CHOICES: Record<ExportFormat, { label: string; extension: string; description: string }> = {
  values: { label: 'Values', extension: 'txt', description: 'the text of each match, one after another' },
  xml: { label: 'XML', extension: 'xml', description: 'each match with its markup' },
  paths: { label: 'Paths', extension: 'txt', description: 'one a line' },
  json: { label: 'JSON', extension: 'json', description: 'value, path, file and line of each match' },
  csv: { label: 'CSV', extension: 'csv', description: 'a row for each match, a column for each attribute and child' },
};

export interface ExportParams extends FilesQuestion {
  format: ExportFormat;
  /** What to call each of `uris` in the output. Default: its URI. */
  names?: string[];
  /** Whether CSV and paths name the file of each match. Default: if there are several `uris`. */
  namesFiles?: boolean;
  /** Writes numbers as they are shown, without the rounding errors of doubles. */
  rounded?: boolean;
  /**
   * Makes one formatted document. As XML, several matches get the root `<results>`. As JSON, the matches are written
   * themselves, without their places, and several make an array. One match stands alone.
   */
  indent?: string;
  /** A `file:` URI to write to. Without it, the result holds the text. */
  target?: string;
}

export interface ExportResult extends Fallible {
  text: string;
  count: number;
}
