import * as vscode from 'vscode';
import type { Position, Question, Range } from '../../../server/src/protocol';
import type { TextChanges } from './watch';

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** Unpacks the answer to `xen/ranges`. */
export function toRanges(numbers: number[]): vscode.Range[] {
  const ranges: vscode.Range[] = [];
  for (let at = 0; at < numbers.length; at += 4) {
    ranges.push(new vscode.Range(numbers[at], numbers[at + 1], numbers[at + 2], numbers[at + 3]));
  }
  return ranges;
}

export function fromPosition({ line, character }: vscode.Position): Position {
  return { line, character };
}

/** VS Code's own ranges turn into arrays in JSON, so they cannot be sent as they are. */
export function fromRange({ start, end }: vscode.Range): Range {
  return { start: fromPosition(start), end: fromPosition(end) };
}

/** The query, with the places that it names moved along with the text. */
export function followingChanges<Query extends Partial<Question>>(query: Query, changes: TextChanges): Query {
  const context = query.context && changes.reduce(moved, query.context);
  const within = query.within && changes.reduce(movedRange, query.within);
  return { ...query, context, within };
}

/** What is added right after it, as to a log that grows, stays outside. */
function movedRange(range: Range, change: vscode.TextDocumentContentChangeEvent): Range {
  if (change.range.start.isAfterOrEqual(toRange(range).end)) return range;
  return { start: moved(range.start, change), end: moved(range.end, change) };
}

/** Where the character at a position is after a change. */
function moved({ line, character }: Position, { range, text }: vscode.TextDocumentContentChangeEvent): Position {
  const position = new vscode.Position(line, character);
  if (position.isBefore(range.start)) return { line, character };
  if (position.isBefore(range.end)) return fromPosition(range.start);
  const added = text.split(/\r\n?|\n/);
  const endOfAdded = (added.length > 1 ? 0 : range.start.character) + added.at(-1)!.length;
  return {
    line: line - range.end.line + range.start.line + added.length - 1,
    character: line === range.end.line ? endOfAdded + character - range.end.character : character,
  };
}
