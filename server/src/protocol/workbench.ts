import type { Dialect, Failure, Position } from './common';
import type { Item, Question } from './query';

export interface WorkbenchRequests {
  'xen/queryFiles': { params: QueryFilesParams; result: QueryFilesResult };
  'xen/export': { params: ExportParams; result: ExportResult };
  'xen/example': { params: ExampleParams; result: ExampleResult };
  'xen/code': { params: CodeParams; result: CodeResult };
}

/** What a folder is searched for. */
export const XML_EXTENSIONS = (
  'atom axml bpmn config csproj dita ditamap docbook fsproj fxml gpx iml jmx kml ncx nuspec opf opml plist pom props ' +
  'rdf resx rng rss sch storyboard svg targets tmx vbproj vcxproj wsdl wxs xaml xhtml xib xlf xliff xml xsd xsl xslt'
).split(' ');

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

/** It only counts the matches; `xen/query` gives them a page at a time. */
export interface FileAnswer {
  uri: string;
  total: number;
  /** The first match, if there is one. */
  items: Item[];
  dialect?: Dialect;
  /** Empty results are explained only when there is one URI. */
  hints: string[];
  /** Why the file has no answer. */
  error?: Failure;
  /** The first fault of XML that is not well-formed. The answer then comes from the recovered tree. */
  fault?: Failure;
  /** The expression has a prefix that this document does not know. That is in `error` too. */
  lacksPrefix?: true;
}

export const EXPORT_FORMATS = ['values', 'xml', 'paths', 'json', 'csv'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export interface ExportParams extends FilesQuestion {
  format: ExportFormat;
  /** What to call each of `uris` in the output. Default: its URI. */
  names?: string[];
  /** A `file:` URI to write to. Without it, the result holds the text. */
  target?: string;
}

export interface ExportResult {
  text: string;
  count: number;
  error?: Failure;
}

export interface ExampleParams {
  uri: string;
  positions: Position[];
}

export interface ExampleResult {
  /** XPath 1.0. */
  expression: string;
  error?: Failure;
}

export const CODE_TARGETS = ['groovy', 'java', 'python', 'csharp', 'javascript', 'xmllint'] as const;
export type CodeTarget = (typeof CODE_TARGETS)[number];

/** Give either `expression` or `position`. */
export interface CodeParams extends Omit<Question, 'expression'> {
  target: CodeTarget;
  expression?: string;
  position?: Position;
  /** The path by which the code opens the document. Default: the last part of the URI. */
  file?: string;
}

export interface CodeResult {
  code: string;
  warnings: string[];
  error?: Failure;
}
