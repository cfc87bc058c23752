/** As in LSP: both count from 0, and characters are UTF-16 units. */
export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

/** Which document a request is about. */
export interface DocumentParams {
  uri: string;
  /** Reads it as HTML even if it is well-formed XML. */
  html?: boolean;
}

export type PositionParams = DocumentParams & { position: Position };

export interface TextEdit {
  range: Range;
  newText: string;
}

/** A failure that the user can mend. It comes back in the result, not as a JSON-RPC error. */
export interface Failure {
  message: string;
  /** Names the kind of fault, where a program may want to tell it from others. */
  code?: string;
  /** Offsets into the expression. */
  start?: number;
  end?: number;
  /** The place in the document, when the fault lies there. */
  range?: Range;
}

/** A result that may say why the request failed. */
export interface Fallible {
  error?: Failure;
}

/** The code of a prefix that neither the request nor the document binds. It is XPath's own. */
export const UNKNOWN_PREFIX = 'XPST0081';

export const DIALECTS = ['xpath', 'xpath31', 'xquery', 'xen', 'gpath'] as const;
export type Dialect = (typeof DIALECTS)[number];

export const DIALECT_LABELS: Record<Dialect, string> = {
  xpath: 'XPath 1.0',
  xpath31: 'XPath 3.1',
  xquery: 'XQuery',
  xen: 'Xen path',
  gpath: 'GPath',
};

export const PATH_STYLES = ['xenDot', 'xpath', 'xpathKeyed', 'xpathPortable', 'xenSlash', 'gpath'] as const;
export type PathStyle = (typeof PATH_STYLES)[number];

export const PATH_STYLE_LABELS: Record<PathStyle, string> = {
  xenDot: 'Dot path',
  xpath: 'XPath',
  xpathKeyed: 'Keyed XPath',
  xpathPortable: 'Portable XPath',
  xenSlash: 'Slash path',
  gpath: 'GPath',
};

/** The `xen` section of the settings: sent as `initializationOptions.settings` and in `didChangeConfiguration`, and asked for by folder. */
export interface ServerSettings {
  /** Without `html`, a document that is read as HTML has no hover. */
  hover?: { styles?: PathStyle[]; html?: boolean };
  /** In seconds. */
  query?: { timeLimit?: number };
  namespaces?: Record<string, string>;
  strictNamespaces?: boolean;
  diagnostics?: Switch;
  /** False keeps the rules of sheets from marking their violations. */
  checks?: boolean;
  formatting?: Switch;
  format?: { width?: number };
  /** The outline, folding and Expand Selection. */
  structure?: Switch;
  convert?: { loops?: boolean };
  /** The user does not trust the workspace, so sheets read nothing outside it, and queries no other file. */
  untrusted?: boolean;
}

/** To the server, `auto` is `on`. A client that knows of another provider sends `off` in its place. */
export type Switch = 'auto' | 'on' | 'off';

export interface InitializationOptions {
  settings?: ServerSettings;
  /** A client command that copies its one string argument. With it, hovers carry Copy links. */
  copyCommand?: string;
  /** A client command that inserts builder code. With it, code actions carry that command, and the server shows no code. */
  convertCommand?: string;
  /** Asks for every open document in the language `html` to be read as HTML, `.xhtml` files aside. */
  readsHtmlLanguage?: boolean;
}

/** The language id of the grammar for path expressions, which hovers name in their code blocks. */
export const PATH_LANGUAGE = 'xen-path';
export const SHEET_LANGUAGE = 'xen-sheet';
