import type { DocumentParams, Fallible, Range, TextEdit } from './common';

export type ConvertParams = ConvertOptions & ConvertSource;

export type ConvertSource =
  /** The range grows to whole nodes, and an empty one means the element there. Default: the whole document. */
  | (DocumentParams & { range?: Range })
  /** XML that is in no document, such as the clipboard's. It may be a fragment. */
  | { text: string; html?: boolean };

export interface ConvertOptions {
  target: string;
  form?: 'snippet' | 'program';
  /** A function that takes the values as data, or classes that also read the XML. Default: the XML as it is. */
  as?: 'function' | 'classes';
  /** Of that function. Default: after the root, such as `buildOrder`. */
  name?: string;
  /** Folds three or more like siblings into data and a loop. */
  loops?: boolean;
  /** One level of indentation. Default: the language's custom. */
  indent?: string;
  /** Assigns a snippet that would be a bare expression to a variable. */
  statement?: boolean;
  /** Asks for `ConvertResult.values`. */
  tabStops?: boolean;
  /** The file that a snippet goes into at `offset`, without what it replaces. The code keeps clear of its names. */
  destination?: { text: string; offset?: number; fileName?: string };
}

export interface ConvertResult extends Fallible {
  /** Its lines end in LF, and no string literal spans lines, so it is safe to indent. */
  code: string;
  language: string;
  /** Whole import statements. A program holds them already. */
  imports: string[];
  warnings: string[];
  /** What holds the XML once the code has run. A snippet that is a bare expression has none. */
  variable?: string;
  /** Where the XML's values lie in `code`, as start and end offsets. */
  values?: [number, number][];
}

/** Without `text` or `source`, the XML is that of the string literals at `range`, or the selected text itself. */
export interface InsertParams extends Pick<ConvertOptions, 'target' | 'as' | 'name' | 'loops' | 'tabStops'> {
  /** An open file of code. */
  uri: string;
  range: Range;
  text?: string;
  /** XML in another document. */
  source?: ConvertSource;
  /** One level of indentation. Default: the file's own. */
  indent?: string;
}

export interface InsertResult extends Fallible {
  /** To the file, in order. With `tabStops`, `values` are the offsets of the XML's values in `newText`. */
  edits: (TextEdit & { values?: [number, number][] })[];
  warnings: string[];
  /** The code with its imports, to show or to copy. It comes with an `error` too, if only the place is wrong. */
  code?: string;
  /** The version of the file that the edits are for. */
  version?: number;
}

/** Within a language, the most widely used library comes first. */
export const TARGETS = [
  { id: 'groovy-markup', language: 'groovy', library: 'MarkupBuilder', hasClasses: true },
  { id: 'groovy-streaming', language: 'groovy', library: 'StreamingMarkupBuilder' },
  { id: 'groovy-node', language: 'groovy', library: 'NodeBuilder' },
  { id: 'java-dom', language: 'java', library: 'DOM', hasClasses: true },
  { id: 'java-xmlbuilder', language: 'java', library: 'XMLBuilder' },
  { id: 'java-xmlbuilder2', language: 'java', library: 'XMLBuilder2' },
  { id: 'java-varargs', language: 'java', library: 'nested calls' },
  { id: 'java-fluent', language: 'java', library: 'fluent calls' },
  { id: 'java-stax', language: 'java', library: 'StAX XMLStreamWriter', hasClasses: true },
  { id: 'java-jatl', language: 'java', library: 'JATL' },
  { id: 'java-jlibs', language: 'java', library: 'JLibs XMLDocument' },
  { id: 'java-diffx', language: 'java', library: 'Diff-X XMLWriter' },
  { id: 'java-xgen', language: 'java', library: 'XGen' },
  { id: 'java-flapi', language: 'java', library: 'Flapi XHTML builder' },
  { id: 'ts-xmlbuilder2', language: 'typescript', library: 'xmlbuilder2', hasClasses: true },
  { id: 'ts-xen', language: 'typescript', library: 'xen-xml' },
  { id: 'python-etree', language: 'python', library: 'ElementTree', hasClasses: true },
  { id: 'python-lxml', language: 'python', library: 'lxml', hasClasses: true },
  { id: 'csharp-linq', language: 'csharp', library: 'LINQ to XML', hasClasses: true },
] as const satisfies { id: string; language: string; library: string; hasClasses?: true }[];
export type TargetInfo = (typeof TARGETS)[number];
export type TargetId = TargetInfo['id'];
export type CodeLanguage = TargetInfo['language'];

/** Decides which targets are offered first. A client may send it as `xen` in the parameters of `textDocument/codeAction`. */
export interface Preferences {
  /** The ids of targets, the last used first. */
  recent: string[];
  /** The languages that the user works in, the likeliest first. */
  languages: CodeLanguage[];
}

export const CONVERT_ACTION_KIND = 'refactor.xen.convert';
