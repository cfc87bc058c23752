// The matches of one document, as `xen query` prints them.
import type { Position } from '../protocol';
import { fileOf, isNode, type Match, nodeIn } from '../query/engine';
import { withoutRoundingError } from '../query/rounding';
import { withVisibleControls } from './controls';
import { FORMATS, type Origin, type OutputOptions, writerFor } from './formats';
import { previewOf } from './preview';

export interface LineOptions extends OutputOptions {
  count?: boolean;
  filesWithMatches?: boolean;
  lineNumber?: boolean;
  /** False after --no-filename. */
  filename?: boolean;
  raw?: boolean;
  null?: boolean;
  /** Set when a person reads the output, rather than a program. */
  terminal?: 'plain' | 'colour';
}

export const inColour = (code: number) => (text: string) => `\x1b[${code}m${text}\x1b[0m`;
/** A file's name is magenta, as in grep. */
const COLOURS = { tag: inColour(36), separator: inColour(2), place: inColour(35) };

/** Lazy, so that the output for a large document is never all in memory. In a frame, each starts with the separator. */
export function* linesOf(origin: Origin, matches: ArrayLike<Match>, options: LineOptions): Generator<string> {
  const { query, file } = origin;
  const { tree } = query;
  const shown = (text: string): string => (isForReader(options) ? withVisibleControls(text) : text);
  const paint = options.terminal === 'colour' ? COLOURS : undefined;
  const leadOf = (place: string): string => `${paint?.place(shown(place)) ?? shown(place)}:`;
  const fileLead = options.namesFiles && file ? leadOf(file) : '';
  const end = options.null ? '\0' : '\n';
  if (options.count) return yield fileLead + matches.length + end;
  if (options.filesWithMatches) {
    const ownName = matches.length > 0 ? [file] : [];
    const names = file ? ownName : Array.from(matches, (match) => fileOf(match)?.name ?? []).flat();
    return yield* Array.from(new Set(names), (name) => shown(name) + end);
  }

  const [write, frame] = [writerFor(origin, options), FORMATS[options.format].frame?.(options)];
  const hasPreviews = showsPreviews(options);
  const describe = (match: Match): string => {
    const found = hasPreviews ? nodeIn(tree, withoutRoundingError(match)) : undefined;
    const preview = found && previewOf(found.tree, found.node, Infinity, paint);
    if (preview) return preview;
    const text = write(hasPreviews ? withoutRoundingError(match) : match);
    const isValue =
      options.format === 'values' ? !options.raw && !options.null : options.format === 'paths' && !hasPlace(match);
    return shown(isValue ? text.replace(/[\r\n]/g, (lineEnd) => (lineEnd === '\n' ? '\\n' : '\\r')) : text);
  };
  const namesOthers = options.namesFiles || (options.format === 'paths' && options.filename !== false);
  const leadFor = (match: Match): string => {
    const other = fileOf(match);
    const found = options.lineNumber && hasPlace(match) ? nodeIn(tree, match) : undefined;
    if (found) return leadOf(placeIn(other?.name ?? file, found.tree.lines.locate(found.tree.span(found.node).start)));
    return other && namesOthers ? leadOf(other.name) : fileLead;
  };
  for (let index = 0; index < matches.length; index++) {
    const match = matches[index];
    yield frame ? frame.separator + describe(match) : leadFor(match) + describe(match) + end;
  }
}

function hasPlace(match: Match): boolean {
  return isNode(match) || match.file !== undefined;
}

/** `file:line:column`, counted from 1. */
export function placeIn(name: string, { line, character }: Position): string {
  return `${name}:${line + 1}:${character + 1}`;
}

/** Then an element is shown on one line, and a number without its rounding error. */
export function showsPreviews(options: LineOptions): boolean {
  return isForReader(options) && options.format === 'values';
}

function isForReader(options: LineOptions): boolean {
  return options.terminal !== undefined && !options.raw && !options.null;
}
