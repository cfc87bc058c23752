// The formats in which matches leave Xen, for the command, the clipboard and files alike.
import { PathWriter, styleFor } from '../paths/path-writer';
import type { Dialect, ExportFormat, PathStyle } from '../protocol';
import { isBuilt, isNode, type Match, perFile, type Query, type Value } from '../query/engine';
import { nodeKindOf } from '../query/node-kind';
import { textOf } from '../query/run-query';
import type { NodeId } from '../tree/node';
import { BYTE_ORDER_MARK, csvHeadings, csvRecord } from './csv';
import { fieldsOf } from './fields';
import { sourceXmlOf, xmlOf } from './xml';

export interface OutputOptions {
  format: ExportFormat;
  /** A file must stand alone, which the others need not. */
  target: 'command' | 'clipboard' | 'file';
  namesFiles?: boolean;
  /** Default: the one that suits the dialect. */
  style?: PathStyle;
  /** The command then writes XML as the clipboard gets it, so that each match stands alone. */
  withNamespaces?: boolean;
  /** For a table: those of all documents. */
  columns?: string[];
  delimiter?: string;
  /** A file has the byte-order mark anyway. */
  bom?: boolean;
}

/** Where some matches come from. The output calls the document `file`. */
export interface Origin {
  query: Query;
  dialect: Dialect;
  /** Empty if several are asked together. */
  file: string;
}

/** The output is the head, then the matches with the separator between them, then the tail. */
export interface Frame {
  head: string;
  separator: string;
  tail: string;
}

export interface Format {
  /** The help for the command's flag. Only the default format has no flag. */
  help?: string;
  /** Makes it a table, whose columns have to be known before its head is written. */
  record?(fields: Map<string, string>, options: OutputOptions, file: string): string;
  /** Undefined for a match a line, which the command may start with the file and the place. */
  frame?(options: OutputOptions): Frame | undefined;
  writer(origin: Origin, options: OutputOptions): (match: Match) => string;
}

const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';
const XML_FILE = { head: `${XML_DECLARATION}\n<results>\n`, separator: '\n', tail: '\n</results>\n' };
const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

export const FORMATS: Record<ExportFormat, Format> = {
  values: {
    writer({ query, dialect }) {
      return (match) => textOf(query.tree, dialect, match);
    },
  },
  json: {
    help: 'print one JSON array, with the place and path of each match',
    frame: () => ({ head: '[\n', separator: ',\n', tail: '\n]\n' }),
    writer: jsonWriter,
  },
  xml: {
    help: 'print each node as it is written',
    frame: ({ target }) => (target === 'file' ? XML_FILE : undefined),
    writer({ query: { tree } }, { target, withNamespaces }) {
      if (target === 'command' && !withNamespaces) return (match) => sourceXmlOf(tree, match);
      return (match) => xmlOf(tree, match, target === 'file');
    },
  },
  csv: {
    help: 'print a table, with a row for each match',
    record: csvRecord,
    frame(options) {
      const mark = options.target === 'file' || options.bom ? BYTE_ORDER_MARK : '';
      return { head: mark + csvHeadings(options), separator: '', tail: '' };
    },
    writer({ query, file }, options) {
      return (match) => csvRecord(fieldsOf(query.tree, match), options, file);
    },
  },
  paths: {
    help: 'print the path of each node',
    writer(origin, options) {
      const pathOf = pathWriter(origin, options);
      const lead = options.namesFiles && origin.file && options.target !== 'command' ? `${origin.file}:` : '';
      return (match) => lead + (isNode(match) ? pathOf(match) : match.text);
    },
  },
};

/** Like the format's own writer, but a match in another file is written with that file's name, place and path. */
export function writerFor(origin: Origin, options: OutputOptions): (match: Match) => string {
  const { writer } = FORMATS[options.format];
  return perFile((other) => {
    if (!other) return writer(origin, options);
    const there = { ...origin, query: { ...origin.query, tree: other.tree }, file: other.name };
    // A path means nothing without its file.
    return writer(there, options.format === 'paths' ? { ...options, namesFiles: true } : options);
  });
}

export function frameOf(options: OutputOptions): Frame {
  const lines = { head: '', separator: '\n', tail: options.target === 'file' ? '\n' : '' };
  return FORMATS[options.format].frame?.(options) ?? lines;
}

function pathWriter({ query, dialect }: Origin, { style }: OutputOptions): (node: NodeId) => string {
  const [writer, chosen] = [new PathWriter(query.tree, query), style ?? styleFor(dialect, query.expression)];
  return (node) => writer.writeOrXPath(node, chosen);
}

function jsonWriter(origin: Origin, options: OutputOptions): (match: Match) => string {
  const { query, dialect, file } = origin;
  const { tree } = query;
  const pathOf = pathWriter(origin, options);
  return (match) => {
    if (!isNode(match)) {
      const { kind, text } = match;
      // The command gives every value as a string.
      const value = options.target === 'command' ? JSON.stringify(text) : jsonOf(match);
      // A built node has no place at which to look it up.
      const xml = isBuilt(match) ? `,"xml":${JSON.stringify(sourceXmlOf(tree, match))}` : '';
      return `  {${file && `"file":${JSON.stringify(file)},`}"kind":"${kind}","value":${value}${xml}}`;
    }
    const { line, character } = tree.lines.locate(tree.span(match).start);
    const [kind, value] = [nodeKindOf(tree, match), textOf(tree, dialect, match)];
    return `  ${JSON.stringify({ file, kind, value, line: line + 1, column: character + 1, path: pathOf(match) })}`;
  };
}

/** Written from the text, so that a long decimal keeps its digits. */
export function jsonOf({ kind, text }: Value): string {
  const isJson = kind === 'number' ? JSON_NUMBER.test(text) : ['boolean', 'array', 'map'].includes(kind);
  return isJson ? text : JSON.stringify(text);
}
