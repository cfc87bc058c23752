// The matches of one document, as `xen query` prints them.
import { escapeAttribute } from '../edits/escape';
import type { PathStyle } from '../protocol';
import { isNode, type Match, type Query } from '../query/engine';
import { type Outcome, textOf } from '../query/run-query';
import { gistOf, type Paint } from '../structure/gist';
import { withVisibleControls } from '../structure/visible';
import type { LineAndColumn } from '../tree/line-index';
import { Kind, type NodeId } from '../tree/node';
import { Tree } from '../tree/tree';

export interface Listing {
  json?: boolean;
  xml?: boolean;
  count?: boolean;
  paths?: boolean;
  style?: PathStyle;
  filesWithMatches?: boolean;
  lineNumber?: boolean;
  withFilename?: boolean;
  raw?: boolean;
  null?: boolean;
  /** Set when a person reads the output, rather than a program. */
  terminal?: 'plain' | 'colour';
}

/** Comes before each item of a JSON array. The command puts the opening bracket in place of the very first. */
export const JSON_COMMA = ',';

const inColour = (code: number) => (text: string) => `\x1b[${code}m${text}\x1b[0m`;
/** A file's name is magenta, as in grep. */
const COLOURS: Paint & { place(text: string): string } = {
  tag: inColour(36),
  separator: inColour(2),
  place: inColour(35),
};

/** Lazy, so that the output for a large document is never all in memory. */
export function* entriesOf(query: Query, outcome: Outcome, listing: Listing, name: string): Generator<string> {
  const [{ tree }, { matches }] = [query, outcome];
  const shown = (text: string): string => (isForReading(listing) ? withVisibleControls(text) : text);
  const paint = listing.terminal === 'colour' ? COLOURS : undefined;
  const leadOf = (place: string): string => `${paint?.place(shown(place)) ?? shown(place)}:`;
  const file = listing.withFilename ? leadOf(name) : '';
  const end = listing.null ? '\0' : '\n';
  if (listing.count) return yield file + matches.length + end;
  if (listing.filesWithMatches) return yield matches.length > 0 ? shown(name) + end : '';
  const plainly = describer(query, outcome, listing, name);
  const forReader = (match: Match): string | undefined =>
    isNode(match) ? gistOf(tree, match, Infinity, paint) : match.rounded && shown(onOneLine(match.rounded));
  const describe = (match: Match): string =>
    (showsForReader(listing) ? forReader(match) : undefined) ?? shown(plainly(match));
  for (let index = 0; index < matches.length; index++) {
    const match = matches[index];
    const hasPlace = listing.lineNumber && isNode(match);
    const lead = hasPlace ? leadOf(placeIn(name, tree.lines.locate(tree.span(match).start))) : file;
    yield listing.json ? `${JSON_COMMA}\n  ${describe(match)}` : lead + describe(match) + end;
  }
}

/** `file:line:column`, counted from 1. */
export function placeIn(name: string, { line, character }: LineAndColumn): string {
  return `${name}:${line + 1}:${character + 1}`;
}

/** Then an element is shown on one line, and a number without its rounding error. */
export function showsForReader(listing: Listing): boolean {
  return isForReading(listing) && !listing.xml && !listing.json && !listing.paths;
}

function isForReading(listing: Listing): boolean {
  return listing.terminal !== undefined && !listing.raw && !listing.null;
}

function describer(query: Query, { dialect }: Outcome, listing: Listing, file: string): (match: Match) => string {
  const { tree } = query;
  const value = (match: Match): string => textOf(tree, dialect, match);
  if (listing.xml) return (match) => (isNode(match) ? asWritten(tree, match) : match.text);
  if (!listing.json && !listing.paths) return listing.raw || listing.null ? value : (match) => onOneLine(value(match));
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { pathsOf } = require('./listing-paths') as typeof import('./listing-paths');
  const { pathOf, jsonOf } = pathsOf(query, dialect, listing.style);
  if (listing.paths) return (match) => (isNode(match) ? pathOf(match) : onOneLine(match.text));
  return (match) =>
    isNode(match) ? jsonOf(match, file, value(match)) : JSON.stringify({ file, kind: match.kind, value: match.text });
}

function asWritten(tree: Tree, node: NodeId): string {
  if (tree.isWritten(node) || tree.kind(node) !== Kind.Attribute) return tree.sourceOf(node);
  return `${tree.name(node).qualified}="${escapeAttribute(tree.value(node))}"`;
}

function onOneLine(value: string): string {
  return value.replace(/[\r\n]/g, (lineEnd) => (lineEnd === '\n' ? '\\n' : '\\r'));
}
