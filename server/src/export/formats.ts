// An export is a head, then a part for each document with a separator between them, then a tail.
import { PathWriter, styleFor } from '../paths/path-writer';
import type { ExportFormat } from '../protocol';
import { isNode, type Match, type Query, type Value } from '../query/engine';
import { nodeKindOf } from '../query/node-kind';
import { textOf, type Outcome } from '../query/run-query';
import type { NodeId } from '../tree/node';
import { Tree } from '../tree/tree';
import { checkColumnCount, csvRow, headingsOf } from './csv';
import { fieldsOf, FILE_COLUMN } from './fields';
import { xmlOf } from './xml';

export interface Layout {
  format: ExportFormat;
  /** A file must stand alone, which a clipboard need not. */
  isFile: boolean;
  namesFiles: boolean;
  /** For CSV: the columns of all documents. */
  columns: string[];
}

export interface Frame {
  head: string;
  separator: string;
  tail: string;
}

/** Without it, Excel reads UTF-8 as the system's code page. */
const BYTE_ORDER_MARK = '\uFEFF';
const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

export function frameOf({ format, isFile, namesFiles, columns }: Layout): Frame {
  if (format === 'json') return { head: '[\n', separator: ',\n', tail: '\n]\n' };
  if (format === 'csv') {
    checkColumnCount(columns.length);
    const headings = csvRow([...(namesFiles ? [FILE_COLUMN] : []), ...headingsOf(columns)]);
    return { head: (isFile ? BYTE_ORDER_MARK : '') + headings, separator: '', tail: '' };
  }
  if (format === 'xml' && isFile) {
    return { head: '<?xml version="1.0" encoding="UTF-8"?>\n<results>\n', separator: '\n', tail: '\n</results>\n' };
  }
  return { head: '', separator: '\n', tail: isFile ? '\n' : '' };
}

/** In order of first appearance. */
export function columnsOf({ tree }: Query, { matches }: Outcome): string[] {
  const columns = new Set<string>();
  for (let at = 0; at < matches.length; at++) {
    for (const column of fieldsOf(tree, matches[at]).keys()) columns.add(column);
    checkColumnCount(columns.size);
  }
  return [...columns];
}

/** The matches of one document, which the output calls `file`. */
export function partOf(query: Query, outcome: Outcome, layout: Layout, file: string): string {
  return Array.from(outcome.matches, writerFor(query, outcome, layout, file)).join(frameOf(layout).separator);
}

function writerFor(query: Query, { dialect }: Outcome, layout: Layout, file: string): (match: Match) => string {
  const { tree } = query;
  const [paths, style] = [new PathWriter(tree, query), styleFor(dialect, query.expression)];
  switch (layout.format) {
    case 'values':
      return (match) => textOf(tree, dialect, match);
    case 'xml':
      return (match) => xmlOf(tree, match, layout.isFile);
    case 'paths': {
      const lead = layout.namesFiles ? `${file}:` : '';
      return (match) => lead + (isNode(match) ? paths.writeOrXPath(match, style) : match.text);
    }
    case 'csv':
      return (match) => recordOf(fieldsOf(tree, match), layout, file);
    case 'json':
      return (match) => {
        if (!isNode(match)) return `  {"file":${JSON.stringify(file)},"kind":"${match.kind}","value":${jsonOf(match)}}`;
        const [value, path] = [textOf(tree, dialect, match), paths.writeOrXPath(match, style)];
        return `  ${nodeAsJson(tree, match, { file, value, path })}`;
      };
  }
}

export function recordOf(fields: Map<string, string>, { namesFiles, columns }: Layout, file: string): string {
  return csvRow([...(namesFiles ? [file] : []), ...columns.map((column) => fields.get(column) ?? '')]);
}

export function nodeAsJson(tree: Tree, node: NodeId, { file, value, path }: Record<string, string>): string {
  const { line, character } = tree.lines.locate(tree.span(node).start);
  return JSON.stringify({ file, kind: nodeKindOf(tree, node), value, line: line + 1, column: character + 1, path });
}

/** Written from the text, so that a long decimal keeps its digits. */
function jsonOf({ kind, text }: Value): string {
  const isJson = kind === 'number' ? JSON_NUMBER.test(text) : kind !== 'string' && kind !== 'namespace';
  return isJson ? text : JSON.stringify(text);
}
